#[derive(ogo::Queryable)]
struct Slot<K>(#[ogo(opaque)] K);

fn keep<'a>(slots: &Vec<Slot<&'a String>>) -> ogo::NodeRef<'static, Slot<&'static String>> {
    ogo::cypher!("MATCH (s:Slot<&'static String>) RETURN s", slots).single()
}

fn main() {}
