//! What a generated program runs.

use std::io;
use std::time::{Duration, Instant};

use ogo::{Changes, ResultSet, Store, Value};
use ogo_plan::diagnostic::{Diagnostic, ErrorKind};
use serde::Deserialize;

use super::front_end::{self, Parameter};
use crate::case::Case;
use crate::engine::{Answer, Engine, Failure, Query};
use crate::ldbc::LoadedGraph;

pub type Outcome = Result<Answer, ogo::Error>;

type Function = fn(&mut Store, &[Value<'static>]) -> Outcome;

/// The text of a query, and what the macro made of it.
pub type Entry = (&'static str, Function);

struct Compiled(&'static [Entry]);

/// Reads a case from each line of the input, and writes a verdict on a line of the output.
pub fn serve(queries: &'static [Entry]) {
    let mut graph = LoadedGraph::default();
    for line in io::stdin().lines() {
        let line = line.expect("the input is text");
        let mut json = serde_json::Deserializer::from_str(&line);
        json.disable_recursion_limit();
        let case = Case::deserialize(&mut json).expect("each line is a case");
        let verdict = case.check(&Compiled(queries), &mut graph);
        println!("{}", serde_json::to_string(&verdict).expect("a verdict is plain data"));
    }
}

/// This is built once for each type of row, so it does little.
pub fn answer<'g, Row: Into<Value<'g>>>(start: Instant, result: Result<ResultSet<Row>, ogo::Error>) -> Outcome {
    let elapsed = start.elapsed();
    let rows = result?;
    Ok(plain_answer(rows.columns(), rows.changes(), rows.into_values(), elapsed))
}

fn plain_answer(columns: &[&str], changes: Changes, rows: Vec<Vec<Value<'_>>>, elapsed: Duration) -> Answer {
    let rows = rows.into_iter().map(|row| row.into_iter().map(|value| value.into_owned().into()).collect());
    Answer { columns: columns.iter().map(|&name| name.to_owned()).collect(), rows: rows.collect(), changes, elapsed }
}

impl Compiled {
    fn find(&self, text: &str) -> Result<(Function, Vec<Parameter>), Failure> {
        let call = front_end::prepare(text).map_err(Failure::Rejected)?;
        let entry = self.0.iter().find(|&&(own, _)| own == text);
        let &(_, function) = entry.ok_or_else(|| Failure::Broken("the query is not in the program".to_owned()))?;
        Ok((function, call.parameters))
    }
}

impl Engine for Compiled {
    fn accepts(&self, text: &str) -> Result<(), Failure> {
        self.find(text).map(drop)
    }

    fn run(&self, query: &Query, store: &mut Store) -> Result<Answer, Failure> {
        let (function, parameters) = self.find(&query.text)?;
        let given = parameters.iter().map(|parameter| argument(query, parameter)).collect::<Result<Vec<_>, _>>()?;
        function(store, &given).map_err(Failure::Raised)
    }
}

/// A call that lacks an argument would not build.
fn argument(query: &Query, Parameter { name, span, .. }: &Parameter) -> Result<Value<'static>, Failure> {
    let missing = || Diagnostic::new(ErrorKind::MissingParameter, *span, format!("`${name}` is not given"));
    let value = query.parameters.get(name).ok_or_else(|| Failure::Rejected(vec![missing()]))?;
    value.to_argument().ok_or_else(|| Failure::Broken(format!("`${name}` holds a part of a graph")))
}
