#[derive(ogo::Queryable)]
struct List<K>(Vec<K>);

struct Plain;

fn main() {
    ogo::cypher!("MATCH (n) RETURN count(n)", List(vec![Plain]));
}
