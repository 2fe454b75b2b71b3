#[derive(ogo::Queryable, ogo::Writable)]
struct Item {
    #[ogo(read_only)]
    id: u8,
    price: u8,
}

fn main() {
    let item = Item { id: 1, price: 2 };
    ogo::cypher!("MATCH (i:Item) SET i.price = 3", &item);
}
