fn main() {
    ogo::cypher!("");
}
