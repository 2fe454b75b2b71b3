//! Queries that are prepared at run time.

#![cfg(feature = "eval")]

mod graphs;
mod limits;
mod mistakes;
mod objects;
#[cfg(feature = "repl")]
mod prompt;
mod untrusted;

use ogo::eval::{Error, Graph, Options, Query, Rows};
use ogo::{Queryable, Store};

#[derive(Queryable)]
struct Node {
    key: i64,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

/// A balanced search tree of the keys from `low` to `high`.
fn tree(low: i64, high: i64) -> Option<Box<Node>> {
    let key = low.midpoint(high);
    (low <= high).then(|| Box::new(Node { key, left: tree(low, key - 1), right: tree(key + 1, high) }))
}

/// `size` nodes, each of which points at all the others.
fn clique(size: i64) -> Store {
    let (mut store, options) = (Store::new(), Options::new().parameter("size", size));
    let text = "UNWIND range(1, $size) AS id CREATE (:N {id: id})
                WITH count(*) AS made MATCH (a:N), (b:N) WHERE a <> b CREATE (a)-[:R]->(b)";
    run(text, &mut store, &options).unwrap();
    store
}

fn run<'g, Kind>(text: &str, graph: impl Graph<'g, Kind>, options: &Options<'g>) -> Result<Rows<'g>, Error> {
    Query::prepare(text)?.run_with(graph, options)
}

/// The rows as literals, with `; ` between rows.
fn shown(rows: &Rows<'_>) -> String {
    let row = |row: &Vec<_>| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    rows.iter().map(row).collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn answer<'g, Kind>(text: &str, graph: impl Graph<'g, Kind>) -> String {
    shown(&run(text, graph, &Options::new()).unwrap())
}
