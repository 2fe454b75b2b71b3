#[derive(ogo::Queryable)]
struct Item(u8);

fn main() {
    let found = {
        let item = Item(1);
        ogo::cypher!("MATCH (i:Item) RETURN i", item).single()
    };
    println!("{}", found.0);
}
