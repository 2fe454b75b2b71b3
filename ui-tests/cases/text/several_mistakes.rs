fn main() {
    ogo::cypher!("UNWIND [1] AS total RETURN totl, toUpperCase('a')");
}
