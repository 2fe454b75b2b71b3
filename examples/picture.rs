//! Draws a search tree with one key on the wrong side.
//!
//! `cargo run --example picture | dot -Tsvg -Grankdir=LR -o docs/pictures/violation.svg`

use ogo::{Invariant, Queryable, ogo_invariant};

#[derive(Queryable)]
#[ogo_invariant(
    name = "ordered",
    never = "MATCH (n:Node)-[:left]->()-[:left|right*0..]->(d) WHERE d.key >= n.key RETURN n, d"
)]
struct Tree {
    root: Option<Box<Node>>,
}

#[derive(Queryable)]
struct Node {
    key: i64,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

fn node(key: i64, left: Option<Box<Node>>, right: Option<Box<Node>>) -> Option<Box<Node>> {
    Some(Box::new(Node { key, left, right }))
}

fn main() {
    let leaf = |key| node(key, None, None);
    let tree = Tree { root: node(20, leaf(10), node(50, node(30, leaf(25), leaf(55)), leaf(70))) };
    let violation = tree.check_invariants().expect_err("55 is to the left of 50");
    eprintln!("{violation}");
    print!("{}", violation.to_dot());
}
