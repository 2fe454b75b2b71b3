#[derive(ogo::Queryable)]
struct Pair<A, B> {
    first: A,
    swapped: Option<Box<Pair<B, A>>>,
}

fn firsts<A, B>(pair: &Pair<A, B>) -> usize {
    ogo::cypher!("MATCH (p:Pair<A, B>) RETURN p.first", pair).len()
}

fn main() {
    firsts(&Pair::<&str, &str> { first: "", swapped: None });
}
