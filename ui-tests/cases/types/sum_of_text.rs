use ogo::{Queryable, cypher};

#[derive(Queryable)]
struct Node {
    key: i64,
    name: String,
    children: Vec<Node>,
}

fn main() {
    let root = Node { key: 0, name: String::new(), children: vec![] };
    cypher!("MATCH (n:Node) RETURN sum(n.name)", root);
}
