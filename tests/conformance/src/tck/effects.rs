//! Side effects, which the kit defines as the difference that a query makes to the rows of four others.

use std::collections::BTreeMap;

use ogo::{Changes, ResultSet, Store, Value, cypher};
use serde::{Deserialize, Serialize};

use crate::datum::Datum;
use crate::rows::{Row, without};

const METRICS: [&str; 4] = ["nodes", "relationships", "properties", "labels"];

/// The counts that are not zero, under names such as `+nodes`.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Effects(BTreeMap<String, usize>);

/// The rows for each of [`METRICS`].
pub struct Observation([Vec<Row>; 4]);

impl Effects {
    pub fn from_counts(counts: Vec<(String, Datum)>) -> Result<Self, String> {
        let count = |(name, count): (String, Datum)| match (name.strip_prefix(['+', '-']), &count) {
            (Some(metric), &Datum::Integer(count @ 0..)) if METRICS.contains(&metric) => Ok((name, count as usize)),
            _ => Err(format!("`{name}` of {count:?} is not a side effect")),
        };
        counts.into_iter().map(count).collect::<Result<Vec<_>, _>>().map(Self::new)
    }

    fn new(counts: impl IntoIterator<Item = (String, usize)>) -> Self {
        Self(counts.into_iter().filter(|&(_, count)| count > 0).collect())
    }

    /// How many were added and removed, for each of [`METRICS`].
    fn of_metrics(counts: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let named = |(metric, (added, removed))| [(format!("+{metric}"), added), (format!("-{metric}"), removed)];
        Self::new(METRICS.into_iter().zip(counts).flat_map(named))
    }
}

impl From<Changes> for Effects {
    fn from(changes: Changes) -> Self {
        Self::of_metrics([
            (changes.nodes_added, changes.nodes_removed),
            (changes.relationships_added, changes.relationships_removed),
            (changes.properties_added, changes.properties_removed),
            (changes.labels_added, changes.labels_removed),
        ])
    }
}

impl Observation {
    /// An id tells entities apart, since no query is given the id of one that it has deleted.
    pub fn of(store: &Store) -> Self {
        Self([
            rows(cypher!("MATCH (n) RETURN id(n)", dyn store)),
            rows(cypher!("MATCH ()-[r]->() RETURN id(r)", dyn store)),
            rows(cypher!(
                "MATCH (n) UNWIND keys(n) AS key RETURN ['node', id(n), key, n[key]] AS property
                 UNION ALL
                 MATCH ()-[r]->() UNWIND keys(r) AS key RETURN ['relationship', id(r), key, r[key]] AS property",
                dyn store
            )),
            rows(cypher!("MATCH (n) UNWIND labels(n) AS label RETURN DISTINCT label", dyn store)),
        ])
    }

    pub fn effects_since(&self, earlier: &Self) -> Effects {
        let pairs = self.0.iter().zip(&earlier.0);
        Effects::of_metrics(pairs.map(|(now, then)| (without(now, then).len(), without(then, now).len())))
    }
}

fn rows<'g>(found: ResultSet<impl Into<Value<'g>>>) -> Vec<Row> {
    found.into_iter().map(|row| vec![row.into().into_owned().into()]).collect()
}
