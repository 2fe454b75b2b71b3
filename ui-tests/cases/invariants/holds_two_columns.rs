#[derive(ogo::Queryable)]
#[ogo::ogo_invariant(holds = "RETURN $1.len > 0, $1.len < 9")]
struct Stack {
    len: usize,
}

fn main() {
    let _ = ogo::Invariant::check_invariants(&Stack { len: 0 });
}
