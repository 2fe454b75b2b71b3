#[derive(ogo::Queryable)]
#[ogo::ogo_invariant(never = "MATCH (s:Stack) SET s.len = 0")]
struct Stack {
    len: usize,
}

fn main() {
    let _ = ogo::Invariant::check_invariants(&Stack { len: 0 });
}
