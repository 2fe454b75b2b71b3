//! The queries of LDBC's Social Network Benchmark, Interactive workload.

mod cases;
mod graph;

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::case::{Case, Content, Verdict};
use crate::datum::Datum;
use crate::engine::{Engine, Query};
use crate::rows::{Row, same_bag, same_columns, same_sequence};
pub use cases::read;
pub use graph::LoadedGraph;

/// How often a case is timed, after the run that is checked.
const TIMED_RUNS: usize = 5;

/// A query with one set of parameters, and its answer.
#[derive(Serialize, Deserialize)]
pub struct Read {
    pub query: Query,
    /// The name of the query's file.
    title: String,
    graph: PathBuf,
    columns: Vec<String>,
    rows: Vec<Row>,
    /// The columns in whose order the rows must come.
    ordered_by: Vec<usize>,
    /// The columns that hold lists whose order is free.
    unordered_lists: Vec<usize>,
}

impl Read {
    pub fn check(&self, engine: &dyn Engine, graph: &mut LoadedGraph) -> Verdict {
        let store = graph.get(&self.graph)?;
        let mut run = || engine.run(&self.query, store).map_err(|failure| failure.to_string());
        let answer = run()?;
        same_columns(&self.columns, &answer.columns)?;
        let (expected, found) = (self.comparable(self.rows.clone()), self.comparable(answer.rows));
        same_bag(&expected, &found)?;
        same_sequence(&self.sort_keys(&expected), &self.sort_keys(&found))?;
        (0..TIMED_RUNS).map(|_| run().map(|answer| answer.elapsed)).collect()
    }

    fn comparable(&self, mut rows: Vec<Row>) -> Vec<Row> {
        for row in &mut rows {
            for &column in &self.unordered_lists {
                if let Some(Datum::List(items)) = row.get_mut(column) {
                    items.sort();
                }
            }
        }
        rows
    }

    fn sort_keys(&self, rows: &[Row]) -> Vec<Row> {
        rows.iter().map(|row| self.ordered_by.iter().filter_map(|&column| row.get(column).cloned()).collect()).collect()
    }
}

/// For each query, the median over all timed runs of the cases that passed.
pub fn median_times<'c>(cases: &'c [Case], verdicts: &[Verdict]) -> Vec<(&'c str, Duration)> {
    let timed = cases.iter().zip(verdicts).filter_map(|(case, verdict)| match (&case.content, verdict) {
        (Content::Read(read), Ok(times)) => Some((read.title.as_str(), times)),
        _ => None,
    });
    let median = |runs: &[(&'c str, &Vec<Duration>)]| {
        let mut times: Vec<_> = runs.iter().flat_map(|(_, times)| *times).collect();
        times.sort();
        (runs[0].0, *times[times.len() / 2])
    };
    timed.collect::<Vec<_>>().chunk_by(|a, b| a.0 == b.0).map(median).collect()
}
