//! What a check notes while its query runs. Until something is wrong, that is nothing.

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::mem;

use super::show::{nodes_in, show};
use super::sketch::sketch;
use super::violation::{Fault, Finding};
use super::ways::Ways;
use crate::context::{Context, Flow, Halt, Outcome};
use crate::graph::{Graph, Handle, Roots};
use crate::memory::Exit;
use crate::term::{Operand, Term};
use crate::value::Val;

/// How many witnesses a violation shows.
const MOST_WITNESSES: usize = 5;

/// The rows of a check.
#[derive(Default)]
pub struct Evidence<'q> {
    has_row: bool,
    fault: Option<Fault>,
    rows: Vec<Vec<Noted<'q>>>,
    row: Vec<Noted<'q>>,
}

struct Noted<'q> {
    name: &'static str,
    value: Val<'q>,
    /// Stands in for an opaque value.
    debugged: Option<String>,
}

impl<'q> Evidence<'q> {
    /// Adds a value to the row that shows what is wrong.
    #[cold]
    #[inline(never)]
    pub fn note<T: Operand<'q>, Null>(
        &mut self,
        cx: &'q Context,
        name: &'static str,
        debugged: Option<String>,
        term: Term<T, Null>,
    ) -> Flow {
        self.row.push(Noted { name, value: term.into_val(cx)?, debugged });
        Ok(())
    }

    /// Ends a row of a query that must have none, and halts once there are enough.
    #[cold]
    #[inline(never)]
    pub fn witness(&mut self) -> Flow {
        let has_more = self.rows.len() == MOST_WITNESSES;
        self.fault = Some(Fault::Matched { has_more });
        if has_more {
            return Err(Halt);
        }
        self.rows.push(mem::take(&mut self.row));
        Ok(())
    }

    /// Takes a row of a query that must have one, and tells whether it is true. A second row halts.
    #[inline(always)]
    pub fn answer<Null>(&mut self, truth: Term<bool, Null>) -> Outcome<bool> {
        if mem::replace(&mut self.has_row, true) {
            self.fault = Some(Fault::SeveralRows);
            return Err(Halt);
        }
        match truth.0 {
            Some(true) => return Ok(true),
            Some(false) => self.fault = Some(Fault::False),
            None => self.fault = Some(Fault::Null),
        }
        Ok(false)
    }

    /// What is wrong, once a query that must have no row has ended with `flow`.
    #[inline(always)]
    pub fn never(
        self,
        flow: Flow,
        exit: Exit<'q, '_>,
        graph: Graph<'q, impl Roots<'q>>,
    ) -> Outcome<Option<Box<Finding>>> {
        match self.fault {
            None => flow.map(|()| None),
            // A witness says more than an error that the search for further ones met.
            Some(fault) => Ok(Some(explain(fault, &self.rows, exit, graph))),
        }
    }

    /// What is wrong, once a query that must give `true` has ended with `flow`.
    #[inline(always)]
    pub fn holds(
        self,
        flow: Flow,
        exit: Exit<'q, '_>,
        graph: Graph<'q, impl Roots<'q>>,
    ) -> Outcome<Option<Box<Finding>>> {
        Ok(match (self.fault, flow) {
            (Some(Fault::SeveralRows), _) => Some(explain(Fault::SeveralRows, &[], exit, graph)),
            (_, Err(halt)) => return Err(halt),
            (Some(fault), _) => Some(explain(fault, &[self.row], exit, graph)),
            (None, _) if self.has_row => None,
            (None, _) => Some(explain(Fault::NoRow, &[], exit, graph)),
        })
    }
}

#[cold]
#[inline(never)]
fn explain<'q>(
    fault: Fault,
    rows: &[Vec<Noted<'q>>],
    exit: Exit<'q, '_>,
    graph: Graph<'q, impl Roots<'q>>,
) -> Box<Finding> {
    let wanted = rows.iter().flatten().flat_map(|noted| nodes_in(&noted.value)).map(Handle::id);
    let ways = Ways::search(graph, wanted.collect());
    let picture = sketch(rows.iter().flatten().map(|noted| (noted.name, &noted.value)), &ways, exit);
    Box::new(Finding { fault, rows: describe(rows, &ways, exit), picture })
}

/// The lines of each distinct row.
fn describe<'q>(rows: &[Vec<Noted<'q>>], ways: &Ways<'q>, exit: Exit<'q, '_>) -> Vec<Vec<String>> {
    let mut described = Vec::new();
    for row in rows {
        let lines: Vec<_> = row.iter().map(|noted| noted.line(ways, exit)).collect();
        if !described.contains(&lines) {
            described.push(lines);
        }
    }
    described
}

impl<'q> Noted<'q> {
    fn line(&self, ways: &Ways<'q>, exit: Exit<'q, '_>) -> String {
        let value = self.debugged.clone().unwrap_or_else(|| show(&self.value, exit));
        let places: Vec<_> = nodes_in(&self.value).into_iter().filter_map(|node| ways.to(node.id())).collect();
        let at = if places.is_empty() { "" } else { " at " };
        format!("{} = {value}{at}{}", self.name, places.join(", "))
    }
}
