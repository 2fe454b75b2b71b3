#![forbid(unsafe_code)]
#![deny(warnings)]

#[derive(ogo::Queryable)]
struct Item(u8);

fn main() {
    assert_eq!(ogo::cypher!("MATCH (i:Item) RETURN i.`0`", Item(1)).single(), 1);
}
