#[derive(ogo::Queryable)]
struct Item(u8);

fn main() {
    let cell = std::cell::RefCell::new(Item(1));
    let found = ogo::cypher!("MATCH (i:Item) RETURN i", cell).single();
    let inside: &Item = &found;
    drop(found);
    println!("{}", inside.0);
}
