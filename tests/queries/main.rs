//! Read queries over owned structs, as a user writes them.

/// Asserts the rows of a query, each printed as Cypher literals. They are sorted unless the query orders them.
macro_rules! assert_rows {
    ($query:literal $(, $argument:expr)* => $expected:expr) => {
        let mut rows = $crate::printed(ogo::cypher!($query $(, $argument)*).into_values());
        if !$query.contains("ORDER BY") {
            rows.sort();
        }
        assert_eq!(rows.join("; "), $expected, "{}", $query);
    };
}

/// Asserts the value of an expression.
macro_rules! assert_values {
    ($($query:literal => $expected:literal),+ $(,)?) => {
        $(assert_rows!($query => $expected);)+
    };
}

mod arguments;
mod clauses;
mod company;
mod expressions;
mod generics;
mod hidden_nodes;
mod hygiene;
mod lifetimes;
mod methods;
mod patterns;
mod types;

fn printed(rows: Vec<Vec<ogo::Value<'_>>>) -> Vec<String> {
    rows.iter().map(|row| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")).collect()
}
