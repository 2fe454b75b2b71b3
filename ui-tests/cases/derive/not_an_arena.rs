#[derive(ogo::Queryable)]
struct List {
    #[ogo(arena)]
    entries: Option<u8>,
}

fn main() {}
