//! What a suite asks of a way to run queries.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use ogo::{Changes, Store};
use ogo_plan::diagnostic::Diagnostic;
use serde::{Deserialize, Serialize};

use crate::datum::Datum;

pub trait Engine {
    /// Whether the text is a query that it can run, given parameters.
    fn accepts(&self, text: &str) -> Result<(), Failure>;

    fn run(&self, query: &Query, store: &mut Store) -> Result<Answer, Failure>;
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Query {
    pub text: String,
    pub parameters: BTreeMap<String, Datum>,
}

impl Query {
    pub fn without_parameters(text: &str) -> Self {
        Self { text: text.to_owned(), parameters: BTreeMap::new() }
    }
}

pub struct Answer {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Datum>>,
    pub changes: Changes,
    /// Of the query alone, without the conversion of its parameters and rows.
    pub elapsed: Duration,
}

pub enum Failure {
    /// Mistakes that were found before the query ran.
    Rejected(Vec<Diagnostic>),
    Raised(ogo::Error),
    /// A fault of the engine, which no case expects.
    Broken(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(mistakes) => {
                let describe = |mistake: &Diagnostic| format!("{:?} {:?}: {mistake}", mistake.class, mistake.kind);
                write!(f, "at compile time, {}", mistakes.iter().map(describe).collect::<Vec<_>>().join("; "))
            }
            Self::Raised(error) => write!(f, "at run time, {error:?}"),
            Self::Broken(why) => f.write_str(why),
        }
    }
}
