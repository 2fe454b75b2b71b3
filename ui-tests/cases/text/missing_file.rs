fn main() {
    ogo::cypher_file!("no/such/query.cypher");
}
