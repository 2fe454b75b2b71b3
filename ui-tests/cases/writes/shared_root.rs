include!("../../fixtures/item.rs");

fn main() {
    let item = Item { id: 1, price: 2 };
    ogo::cypher!("MATCH (i:Item) SET i.price = 3", &item);
}
