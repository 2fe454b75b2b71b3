fn main() {
    ogo::cypher!("UNWIND [1, 2] AS n WITH n WHERE n != 1 RETURN n");
}
