use ogo::{NodeRef, Queryable, cypher};

#[derive(Queryable)]
struct Text<'a> {
    #[ogo(arena)]
    words: Vec<Word<'a>>,
    cursor: Cursor,
}

#[derive(Queryable)]
struct Word<'a>(&'a str);

#[derive(Queryable)]
struct Cursor {
    #[ogo(index = Text<'static>::words)]
    at: usize,
}

fn launder(text: &Text<'_>) -> &'static str {
    let word: NodeRef<Word<'static>> = cypher!("MATCH ({$1})-[:cursor]->()-[:at]->(w) RETURN w", text).single();
    word.0
}

fn main() {}
