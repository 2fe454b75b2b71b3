//! Runs cases through the evaluator.

use std::error::Error as _;
use std::panic::{self, AssertUnwindSafe};
use std::time::Instant;

use ogo::Store;
use ogo::eval::{self, ErrorKind, Options};
use ogo_plan::GraphKind;
use ogo_plan::diagnostic::{self, Diagnostic};
use ogo_plan::span::Span;

use crate::case::{Case, Verdict};
use crate::compiled::front_end;
use crate::engine::{Answer, Engine, Failure, Query};
use crate::ldbc::LoadedGraph;

/// A verdict for each case.
pub fn run(cases: &[Case]) -> Vec<Verdict> {
    let mut graph = LoadedGraph::default();
    let judge = |case: &Case| {
        let verdict = panic::catch_unwind(AssertUnwindSafe(|| case.check(&Evaluator, &mut graph)));
        verdict.unwrap_or_else(|_| Err("it panicked".to_owned()))
    };
    cases.iter().map(judge).collect()
}

struct Evaluator;

impl Engine for Evaluator {
    fn accepts(&self, text: &str) -> Result<(), Failure> {
        eval::Query::prepare(text).map(drop).map_err(|error| failure(&error, text))
    }

    fn run(&self, query: &Query, store: &mut Store) -> Result<Answer, Failure> {
        let renamed = without_parameter_zero(query);
        let query = renamed.as_ref().unwrap_or(query);
        let prepared = eval::Query::prepare(&query.text).map_err(|error| failure(&error, &query.text))?;
        let mut options = Options::new();
        for (name, value) in &query.parameters {
            let value =
                value.to_argument().ok_or_else(|| Failure::Broken(format!("`${name}` holds a part of a graph")));
            options = options.parameter(name, value?);
        }
        let start = Instant::now();
        let rows =
            if prepared.writes() { prepared.run_with(store, &options) } else { prepared.run_with(&*store, &options) };
        let (elapsed, rows) = (start.elapsed(), rows.map_err(|error| failure(&error, &query.text))?);
        let (columns, changes) = (rows.columns().to_vec(), rows.changes());
        let rows = rows.into_iter().map(|row| row.into_iter().map(|value| value.into_owned().into()).collect());
        Ok(Answer { columns, rows: rows.collect(), changes, elapsed })
    }
}

/// The query with its parameters renamed, if it mentions `$0`.
fn without_parameter_zero(query: &Query) -> Option<Query> {
    let call = query.text.contains("$0").then(|| front_end::prepare(&query.text))?.ok()?;
    let given =
        call.parameters.into_iter().filter_map(|it| Some((it.identifier, query.parameters.get(&it.name)?.clone())));
    Some(Query { text: call.text, parameters: given.collect() })
}

/// The evaluator's errors do not have the kit's names, so those of a mistake are asked of the front end.
fn failure(error: &eval::Error, text: &str) -> Failure {
    if let Some(cause) = error.source().and_then(|cause| cause.downcast_ref::<ogo::Error>()) {
        return Failure::Raised(cause.clone());
    }
    let options = ogo_plan::Options { graph: GraphKind::Store, ..Default::default() };
    match (error.kind(), ogo_plan::compile(text, &options)) {
        (ErrorKind::InvalidQuery, Err(mistakes)) => Failure::Rejected(mistakes),
        (ErrorKind::MissingParameter, _) => {
            let kind = diagnostic::ErrorKind::MissingParameter;
            Failure::Rejected(vec![Diagnostic::new(kind, Span::default(), error.message())])
        }
        _ => Failure::Broken(error.to_string()),
    }
}
