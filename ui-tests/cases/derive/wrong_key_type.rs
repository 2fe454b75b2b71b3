#[derive(ogo::Queryable)]
struct List {
    #[ogo(arena)]
    entries: Vec<Entry>,
}

#[derive(ogo::Queryable)]
struct Entry {
    #[ogo(index = List::entries)]
    next: Option<String>,
}

fn main() {}
