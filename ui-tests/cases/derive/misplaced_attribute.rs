#[derive(ogo::Queryable)]
#[ogo(skip)]
struct Server {
    port: u16,
}

fn main() {}
