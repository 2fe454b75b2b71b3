use std::cell::Cell;
use std::marker::PhantomData;

#[derive(ogo::Queryable)]
struct Text<'a> {
    #[ogo(arena)]
    words: Vec<Word<'a>>,
    cursor: Cursor<'a>,
}

#[derive(ogo::Queryable)]
struct Word<'a>(Cell<&'a str>);

#[derive(ogo::Queryable)]
struct Cursor<'a>(#[ogo(index = Text::words)] usize, PhantomData<&'a ()>);

fn smuggle<'s>(text: &'s Text<'static>, short: &'s str) {
    let word: ogo::NodeRef<Word<'s>> = ogo::cypher!("MATCH ({$1})-[:cursor]->()-[:`0`]->(w) RETURN w", text).single();
    word.0.set(short);
}

fn main() {}
