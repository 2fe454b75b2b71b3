#[derive(ogo::Queryable)]
struct List {
    entries: Vec<Entry>,
}

#[derive(ogo::Queryable)]
struct Entry {
    #[ogo(index = List::entries)]
    next: Option<usize>,
}

fn main() {}
