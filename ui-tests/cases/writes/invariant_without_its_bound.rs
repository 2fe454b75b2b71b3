use ogo::{Queryable, Writable, cypher, ogo_invariant};

#[derive(Queryable, Writable)]
#[ogo_invariant(bound = "V: PartialOrd", holds = "RETURN $1.low <= $1.high")]
struct Span<V> {
    low: V,
    high: V,
}

fn flip<V: Queryable + Writable>(span: &mut Box<Span<V>>) {
    cypher!("MATCH (s {$1}) WITH s, s.low AS low SET s.low = s.high, s.high = low", &mut *span);
}

fn main() {
    flip(&mut Box::new(Span { low: 1, high: 2 }));
}
