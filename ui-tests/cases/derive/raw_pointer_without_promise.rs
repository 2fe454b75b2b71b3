#[derive(ogo::Queryable)]
struct Entry {
    next: Option<std::ptr::NonNull<Entry>>,
}

fn main() {}
