#[derive(ogo::Queryable)]
#[ogo::ogo_invariant(holds = "MATCH (s:Stack)")]
struct Stack {
    len: usize,
}

fn main() {
    let _ = ogo::Invariant::check_invariants(&Stack { len: 0 });
}
