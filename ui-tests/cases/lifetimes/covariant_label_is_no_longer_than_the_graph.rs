#[derive(ogo::Queryable)]
#[ogo(covariant)]
struct Word<'a>(&'a str);

fn keep(words: &Vec<Word<'_>>) -> &'static str {
    ogo::cypher!("MATCH (w:Word) RETURN w", words).single().0
}

fn main() {}
