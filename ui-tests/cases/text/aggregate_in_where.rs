fn main() {
    ogo::cypher!("UNWIND [1] AS n WITH n WHERE count(n) > 1 RETURN n");
}
