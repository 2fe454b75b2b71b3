//! A query that is ready to run.

use std::fmt;

use ogo_plan::diagnostic::{Diagnostic, ErrorKind};
use ogo_plan::span::Span;
use ogo_plan::{GraphKind, Rule};

use crate::compile::{self, Program};
use crate::run::Run;
use crate::{Error, Graph, Options, Rows};

/// Enough to parse and plan a query that nests as deep as it may, in a debug build.
const PLANNING_STACK: usize = 6 << 20;

/// A query that has been parsed, checked and planned. It can be run many times, over any graph, from any thread.
pub struct Query {
    pub(crate) text: String,
    plan: String,
    /// It can run over any graph.
    general: Program,
    /// It follows fields along their arrows, which is the only cheap hop among objects.
    for_objects: Option<Program>,
}

impl Query {
    /// The most bytes that the text of a query may have.
    pub const MAX_LENGTH: usize = 1 << 16;

    /// Parses, checks and plans one query.
    ///
    /// # Errors
    ///
    /// The first mistake in the text.
    pub fn prepare(text: &str) -> Result<Self, Error> {
        Self::planned_without(text, &[])
    }

    /// As [`Self::prepare`], with none of the rewrites that only make a query faster.
    #[doc(hidden)]
    pub fn __prepare_without_rewrites(text: &str) -> Result<Self, Error> {
        Self::planned_without(text, &Rule::ALL)
    }

    fn planned_without(text: &str, rules: &[Rule]) -> Result<Self, Error> {
        if text.len() > Self::MAX_LENGTH {
            let (end, message) =
                (Self::MAX_LENGTH as u32, format!("the query is over {} bytes long", Self::MAX_LENGTH));
            let mistake = Diagnostic::new(ErrorKind::TooComplex, Span::new(end, end), message);
            let start = &text[..text.floor_char_boundary(Self::MAX_LENGTH)];
            return Err(Error::mistake(mistake.with_help("pass large values as parameters"), start));
        }
        let prepared = stacker::maybe_grow(PLANNING_STACK, PLANNING_STACK, || {
            let (general, mut plan) = planned(text, GraphKind::Store, rules)?;
            let for_objects = general.first_write.is_none().then(|| planned(text, GraphKind::NamedObjects, rules));
            let (for_objects, other_plan) = for_objects.and_then(Result::ok).unzip();
            if let Some(other_plan) = other_plan.filter(|other_plan| *other_plan != plan) {
                plan = format!("On objects:\n{other_plan}\n\nOn a store:\n{plan}");
            }
            Ok(Self { text: text.into(), plan, general, for_objects })
        });
        prepared.map_err(|mistake| Error::mistake(mistake, text))
    }

    pub(crate) fn program(&self, is_store: bool) -> &Program {
        self.for_objects.as_ref().filter(|_| !is_store).unwrap_or(&self.general)
    }

    /// Runs the query with no parameters and no limits.
    ///
    /// # Errors
    ///
    /// As [`Self::run_with`].
    pub fn run<'g, Kind>(&self, graph: impl Graph<'g, Kind>) -> Result<Rows<'g>, Error> {
        self.run_with(graph, &Options::new())
    }

    /// Runs the query over `&root`, `ogo::heap()`, `&store` or `&mut store`. Only the last can be written to.
    ///
    /// # Errors
    ///
    /// Whatever fails a compiled query, a missing parameter, or a limit. A store is then left as it was.
    pub fn run_with<'g, Kind>(
        &self,
        mut graph: impl Graph<'g, Kind>,
        options: &Options<'g>,
    ) -> Result<Rows<'g>, Error> {
        graph.__open(Run { query: self, options })
    }

    /// The names of the columns that it returns.
    pub fn columns(&self) -> &[String] {
        &self.general.column_names
    }

    /// Whether it has a clause that changes the graph.
    pub fn writes(&self) -> bool {
        self.general.first_write.is_some()
    }

    /// The plan, one step a line, for people to read. Where objects and stores have different plans, it shows both.
    pub fn explain(&self) -> &str {
        &self.plan
    }
}

/// The program for one kind of graph, and its plan as text.
fn planned(text: &str, graph: GraphKind, without: &[Rule]) -> Result<(Program, String), Diagnostic> {
    let options = ogo_plan::Options { graph, without: without.into(), refuses_large: true, ..Default::default() };
    let plan = ogo_plan::compile(text, &options).map_err(|mut mistakes| mistakes.swap_remove(0))?;
    Ok((compile::program(&plan, graph)?, plan.to_string()))
}

impl fmt::Debug for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Query").field(&self.text).finish()
    }
}
