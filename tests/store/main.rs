//! `Store`, and queries under `dyn`.

#![cfg(feature = "store")]

/// Asserts the rows of a query that reads, each printed as Cypher literals. They are sorted unless the query orders them.
macro_rules! assert_rows {
    ($root:expr, $query:literal $(, $name:ident = $value:expr)* => $expected:expr) => {
        assert_eq!($crate::printed($query, ogo::cypher!($query, dyn $root $(, $name = $value)*).into_values()), $expected)
    };
}

/// Runs a query that writes, and asserts its changes, as in `+n1 -p2`.
macro_rules! assert_changes {
    ($store:expr, $query:literal => $expected:expr) => {
        assert_eq!($crate::summary(ogo::cypher!($query, dyn &mut $store).changes()), $expected, "{}", $query)
    };
}

/// Asserts that a query that writes fails, and leaves the store as it was.
macro_rules! assert_fails {
    ($store:expr, $query:literal => $kind:ident) => {
        let before = $crate::contents(&$store);
        assert_eq!(ogo::try_cypher!($query, dyn &mut $store).err().map(|error| error.kind()), Some(ogo::ErrorKind::$kind));
        assert_eq!($crate::contents(&$store), before, "{}", $query);
    };
}

mod memory;
mod model;
mod objects;
mod paths;
mod reads;
mod results;
mod writes;

use ogo::{Changes, Store, Value, cypher};

fn printed(query: &str, rows: Vec<Vec<Value<'_>>>) -> String {
    let print = |row: &Vec<Value<'_>>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    let mut rows: Vec<_> = rows.iter().map(print).collect();
    if !query.contains("ORDER BY") {
        rows.sort();
    }
    rows.join("; ")
}

fn summary(changes: Changes) -> String {
    let counts = [
        ("+n", changes.nodes_added),
        ("-n", changes.nodes_removed),
        ("+r", changes.relationships_added),
        ("-r", changes.relationships_removed),
        ("+p", changes.properties_added),
        ("-p", changes.properties_removed),
        ("+l", changes.labels_added),
        ("-l", changes.labels_removed),
    ];
    let counts = counts.iter().filter(|(_, count)| *count > 0).map(|(name, count)| format!("{name}{count}"));
    counts.collect::<Vec<_>>().join(" ")
}

/// Every node, with the relationships on both its sides.
fn contents(store: &Store) -> String {
    printed("", cypher!("MATCH (n) OPTIONAL MATCH p = (n)--() RETURN id(n), n, p", dyn store).into_values())
}

/// Ann, Bob and Cy know each other in a ring, and two of them live in Oslo.
fn friends() -> Store {
    let mut store = Store::new();
    cypher!(
        "CREATE (ann:Person {name: 'Ann', age: 30}), (bob:Person:Admin {name: 'Bob', age: 25.5}),
                (cy:Person {name: 'Cy', tags: ['a', 'b']}), (oslo:City {name: 'Oslo'}),
                (ann)-[:KNOWS {since: 2001}]->(bob)-[:KNOWS]->(cy)-[:KNOWS]->(ann),
                (ann)-[:LIVES_IN]->(oslo)<-[:LIVES_IN]-(bob)",
        dyn &mut store
    );
    store
}
