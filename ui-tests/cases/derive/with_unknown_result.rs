#[derive(Clone)]
struct Format;

#[derive(ogo::Queryable)]
struct Log {
    #[ogo(with = Clone::clone)]
    format: Format,
}

fn main() {}
