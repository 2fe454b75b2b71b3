trait Keep {
    fn keep(&self) -> bool;
}

impl Keep for &'static str {
    fn keep(&self) -> bool {
        true
    }
}

#[derive(ogo::Queryable)]
struct Item<K> {
    #[ogo(with = Keep::keep, bound = "K: Keep")]
    key: K,
}

fn smuggle<K>(root: &Item<K>) {
    ogo::cypher!("MATCH (n:Item<&str>) RETURN count(n.key)", root);
}

fn main() {}
