use ogo::{Queryable, cypher};

#[derive(Queryable)]
struct Node {
    key: i64,
    name: String,
    children: Vec<Node>,
}

#[derive(Queryable)]
struct Other(u8);

fn main() {
    let root = Node { key: 0, name: String::new(), children: vec![] };
    cypher!("MATCH (o:Other) RETURN count(o)", root);
}
