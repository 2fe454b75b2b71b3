fn main() {
    ogo::cypher!(
        "UNWIND [1, 2] AS number
         WITH number * 2 AS double
         RETURN number"
    );
}
