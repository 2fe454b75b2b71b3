#[derive(ogo::Queryable)]
#[ogo(relationship)]
struct Road {
    to: usize,
}

fn main() {}
