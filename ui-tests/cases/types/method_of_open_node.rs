use ogo::{Queryable, cypher};

#[derive(Queryable)]
struct Node {
    key: i64,
    name: String,
    children: Vec<Node>,
}

impl Node {
    fn is_leaf(&self) -> bool {
        self.children.is_empty()
    }
}

fn main() {
    let root = Node { key: 0, name: String::new(), children: vec![] };
    cypher!("MATCH (n) WHERE n.is_leaf() RETURN n", root);
}
