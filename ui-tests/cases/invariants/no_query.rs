#[derive(ogo::Queryable)]
#[ogo::ogo_invariant(name = "empty")]
struct Stack {
    len: usize,
}

fn main() {
    let _ = ogo::Invariant::check_invariants(&Stack { len: 0 });
}
