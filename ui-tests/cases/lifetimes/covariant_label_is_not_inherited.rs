use ogo::{Queryable, cypher};

const N: usize = 1;

#[derive(Queryable)]
#[ogo(covariant)]
struct Tree<'a> {
    leaves: Vec<Leaf<'a, N>>,
}

#[derive(Queryable)]
#[ogo(covariant)]
struct Leaf<'a, const M: usize> {
    text: &'a str,
}

fn steal(tree: &Tree<'_>) -> &'static str {
    cypher!("MATCH (l:Leaf<N>) RETURN l", tree).single().text
}

fn main() {
    steal(&Tree { leaves: vec![Leaf { text: "" }] });
}
