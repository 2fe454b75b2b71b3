#[derive(ogo::Queryable)]
struct Item(u8);

fn send(_: impl Send) {}

fn main() {
    send(ogo::cypher!("MATCH (i:Item) RETURN i", Item(1)).single());
}
