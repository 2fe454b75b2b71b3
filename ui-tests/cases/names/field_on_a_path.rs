use ogo::{Queryable, assert_never};

#[derive(Queryable)]
struct Tree {
    key: u8,
    children: Vec<Tree>,
}

fn main() {
    let tree = Tree { key: 0, children: Vec::new() };
    assert_never!("MATCH p = (:Tree)-[:children*]->() WHERE any(n IN nodes(p) WHERE n.kye > 1)", tree);
    assert_never!("MATCH (:Tree)-[r:children]->() WHERE endNode(r).kee > 1", tree);
}
