#[derive(ogo::Queryable)]
struct Entry {
    #[ogo(unsafe(deref))]
    next: Option<usize>,
}

fn main() {}
