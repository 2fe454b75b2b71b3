#[derive(ogo::Queryable)]
struct Server {
    #[ogo(skip, opaque)]
    port: u16,
}

fn main() {}
