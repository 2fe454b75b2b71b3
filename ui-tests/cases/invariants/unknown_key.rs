#[derive(ogo::Queryable)]
#[ogo::ogo_invariant(hold = "RETURN true")]
struct Stack {
    len: usize,
}

fn main() {
    let _ = ogo::Invariant::check_invariants(&Stack { len: 0 });
}
