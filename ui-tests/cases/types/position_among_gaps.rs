use ogo::{Queryable, assert_never};

#[derive(Queryable)]
struct Tree {
    key: u8,
    child: [Option<Box<Tree>>; 2],
}

fn main() {
    let tree = Tree { key: 0, child: [None, None] };
    assert_never!("MATCH (t:Tree) WHERE t.child[0].key > t.key", tree);
}
