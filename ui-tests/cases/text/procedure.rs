fn main() {
    ogo::cypher!("CALL db.labels()");
}
