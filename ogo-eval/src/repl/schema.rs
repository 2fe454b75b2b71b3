//! The labels, fields and relationships that a graph has now.

use std::collections::BTreeSet;

use ogo_runtime::result::Value;

use super::Explore;
use crate::{Error, Query, Rows};

/// Makes one list of the lists in `keys`, with each key once.
const ALL_KEYS: &str = "reduce(seen = [], some IN keys | seen + [key IN some WHERE NOT key IN seen])";

/// A table of the kinds of node, and one of the kinds of relationship. Each is made from at most `sample` of them.
pub fn tables<'g>(graph: &dyn Explore<'g>, sample: i64) -> Result<[Rows<'g>; 2], Error> {
    let nodes = format!(
        "MATCH (n) WITH n LIMIT {sample}
         WITH labels(n) AS labels, count(*) AS nodes, collect(DISTINCT keys(n)) AS keys
         RETURN labels, nodes, {ALL_KEYS} AS properties ORDER BY labels"
    );
    let relationships = format!(
        "MATCH (a)-[r]->(b) WITH a, r, b LIMIT {sample}
         WITH labels(a) AS from, type(r) AS type, labels(b) AS to, count(*) AS count, collect(DISTINCT keys(r)) AS keys
         RETURN from, type, to, count AS relationships, {ALL_KEYS} AS properties ORDER BY from, type, to"
    );
    Ok([graph.run(&Query::prepare(&nodes)?)?, graph.run(&Query::prepare(&relationships)?)?])
}

#[derive(Default)]
pub struct Names {
    pub labels: BTreeSet<String>,
    pub types: BTreeSet<String>,
    pub keys: BTreeSet<String>,
}

impl Names {
    /// Few enough that the first press of Tab answers at once.
    const SAMPLE: i64 = 200_000;

    pub fn of(graph: &dyn Explore<'_>) -> Result<Self, Error> {
        let [nodes, relationships] = tables(graph, Self::SAMPLE)?;
        Ok(Self {
            labels: texts(&nodes, "labels").collect(),
            types: texts(&relationships, "type").collect(),
            keys: texts(&nodes, "properties").chain(texts(&relationships, "properties")).collect(),
        })
    }
}

/// The texts in a column, or in its lists.
fn texts(rows: &Rows<'_>, column: &str) -> impl Iterator<Item = String> {
    let position = rows.columns().iter().position(|name| name == column);
    let cells = rows.iter().filter_map(move |row| row.get(position?));
    cells
        .flat_map(|cell| cell.as_list().unwrap_or(std::slice::from_ref(cell)))
        .filter_map(Value::as_str)
        .map(String::from)
}
