#[derive(ogo::Queryable)]
#[ogo::ogo_invariant(holds = "RETURN $1.len")]
struct Stack {
    len: usize,
}

fn main() {
    let _ = ogo::Invariant::check_invariants(&Stack { len: 0 });
}
