fn main() {
    ogo::cypher!(String::from("RETURN 1"));
}
