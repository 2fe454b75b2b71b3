#[derive(ogo::Queryable)]
#[ogo(covariant)]
struct Word<'a> {
    text: std::cell::Cell<&'a str>,
}

fn main() {}
