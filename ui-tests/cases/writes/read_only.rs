#[derive(ogo::Queryable, ogo::Writable)]
struct Item {
    #[ogo(read_only)]
    id: u8,
    price: u8,
}

fn main() {
    let mut item = Item { id: 1, price: 2 };
    ogo::cypher!("MATCH (i:Item) SET i.id = 3", &mut item);
}
