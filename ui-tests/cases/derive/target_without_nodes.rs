#[derive(ogo::Queryable)]
#[ogo(relationship)]
struct Road {
    #[ogo(target)]
    to: usize,
}

fn main() {}
