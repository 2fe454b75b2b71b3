include!("../../fixtures/item.rs");

fn main() {
    let mut item = Item { id: 1, price: 2 };
    ogo::cypher!("MATCH (i:Item) SET i.price = 'low'", &mut item);
}
