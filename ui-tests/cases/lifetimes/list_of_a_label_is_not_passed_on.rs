#[derive(ogo::Queryable)]
struct Names<'a>(Vec<&'a str>);

#[derive(ogo::Queryable)]
struct Keeper(u8);

impl Keeper {
    fn keep(&self, _: &[&'static str]) {}
}

fn smuggle(names: &Names<'_>) {
    ogo::cypher!("MATCH (n:Names), (k {$2}) RETURN k.keep(n.`0`)", names, Keeper(0));
}

fn main() {}
