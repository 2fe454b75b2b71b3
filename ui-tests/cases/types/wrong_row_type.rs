use ogo::{Queryable, cypher};

#[derive(Queryable)]
struct Node {
    key: i64,
    name: String,
    children: Vec<Node>,
}

fn main() {
    let root = Node { key: 0, name: String::new(), children: vec![] };
    let _: Vec<i32> = cypher!("MATCH (n:Node) RETURN n.key", root).into_vec();
}
