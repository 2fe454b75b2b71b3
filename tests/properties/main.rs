//! Compiled queries against naive Rust, and against themselves with a planner rule left out, on seeded random data.

mod graphs;
mod multigraph;
mod rules;
mod trees;

use fastrand::Rng;
use ogo::Value;

/// Runs `case` for each seed. It gives its number of rows, so that a query that never has any is noticed.
fn for_each_seed(mut case: impl FnMut(u64, &mut Rng) -> usize) {
    let rows: usize = (0..100).map(|seed| case(seed, &mut Rng::with_seed(seed))).sum();
    assert!(rows > 0, "no seed gives a row");
}

/// The rows as Cypher literals. They are sorted unless `query` ends in an order of its own.
fn printed<'g>(query: &str, rows: impl IntoIterator<Item: Into<Value<'g>>>) -> Vec<String> {
    let mut rows: Vec<_> = rows.into_iter().map(|row| row.into().to_string()).collect();
    if !query.rsplit("RETURN").next().is_some_and(|last| last.contains("ORDER BY")) {
        rows.sort();
    }
    rows
}

fn count(items: impl IntoIterator) -> i64 {
    items.into_iter().map(|_| 1).sum()
}

fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    Vec::from_iter(std::collections::BTreeSet::from_iter(items))
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

fn pairs<A: Clone, B: Clone>(left: &[A], right: &[B]) -> Vec<(A, B)> {
    left.iter().flat_map(|a| right.iter().map(|b| (a.clone(), b.clone()))).collect()
}

/// What `OPTIONAL MATCH` makes of its matches.
fn or_null<T>(matches: impl IntoIterator<Item = T>) -> Vec<Option<T>> {
    let rows = Vec::from_iter(matches.into_iter().map(Some));
    if rows.is_empty() { vec![None] } else { rows }
}
