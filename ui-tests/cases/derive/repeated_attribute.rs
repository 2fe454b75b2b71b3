#[derive(ogo::Queryable)]
struct Server {
    #[ogo(rename = "a")]
    #[ogo(rename = "b")]
    port: u16,
}

fn main() {}
