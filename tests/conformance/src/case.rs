//! One thing that passes or fails.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::engine::{Engine, Query};
use crate::{ldbc, tck};

/// A scenario, a row of an outline, or a query with one set of parameters.
#[derive(Serialize, Deserialize)]
pub struct Case {
    pub name: String,
    pub content: Content,
}

#[derive(Serialize, Deserialize)]
pub enum Content {
    Scenario(Vec<tck::Step>),
    Read(ldbc::Read),
    /// A query with no expected answer, which only has to build.
    Unanswered(Query),
    /// It fails for this reason without being run.
    Unusable(String),
}

/// The times of the runs, if the case is timed; or why it failed.
pub type Verdict = Result<Vec<Duration>, String>;

impl Case {
    /// Whether it counts when it passes.
    pub fn has_expectation(&self) -> bool {
        !matches!(self.content, Content::Unanswered(_))
    }

    /// All that it may ask an engine to run.
    pub fn queries(&self) -> Vec<&Query> {
        match &self.content {
            Content::Scenario(steps) => steps.iter().filter_map(tck::Step::query).collect(),
            Content::Read(read) => vec![&read.query],
            Content::Unanswered(query) => vec![query],
            Content::Unusable(_) => Vec::new(),
        }
    }

    pub fn check(&self, engine: &dyn Engine, graph: &mut ldbc::LoadedGraph) -> Verdict {
        match &self.content {
            Content::Scenario(steps) => tck::check(steps, engine).map(|()| Vec::new()),
            Content::Read(read) => read.check(engine, graph),
            Content::Unanswered(query) => {
                engine.accepts(&query.text).map(|()| Vec::new()).map_err(|why| why.to_string())
            }
            Content::Unusable(why) => Err(why.clone()),
        }
    }
}
