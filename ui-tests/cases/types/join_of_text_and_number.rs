use ogo::{Queryable, cypher};

#[derive(Queryable)]
struct Node {
    key: i64,
    name: String,
    children: Vec<Node>,
}

fn main() {
    let root = Node { key: 0, name: String::new(), children: vec![] };
    cypher!("MATCH (a:Node), (b:Node) WHERE a.name = b.key RETURN count(*)", root);
}
