#[derive(ogo::Queryable)]
struct Server {
    port: u16,
    #[ogo(rename = "port")]
    backup: u16,
}

fn main() {}
