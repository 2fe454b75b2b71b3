#[derive(ogo::Queryable)]
struct Word<'a>(&'a str);

fn keep<'a>(words: &Vec<Word<'a>>) -> &'static str {
    ogo::cypher!("MATCH (w:Word) RETURN w", words).single().0
}

fn main() {}
