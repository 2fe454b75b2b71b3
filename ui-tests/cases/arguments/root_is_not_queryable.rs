struct Plain;

fn main() {
    ogo::cypher!("MATCH (n)-->(m) RETURN count(m)", Plain);
}
