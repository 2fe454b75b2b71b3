fn main() {
    ogo::cypher!("MATCH (n:Node RETURN n", ());
}
