//! Places the predicates and paths of a pattern among its steps.

use std::collections::BTreeMap;

use super::steps::Matched;
use crate::plan::{Expr, Pipeline, Step, Variable, Visit};

/// Puts each predicate as early as its variables allow, but one that can fail after all that are written before it:
/// they may be its guard, as in `n.x <> 0 AND 1 / n.x > 0`. A path is put together when it is first read, or last.
/// A predicate that draws a random number does so once for each whole match.
pub(super) fn interleave(matched: Matched, paths: Vec<(Variable, Expr)>, predicates: Vec<Expr>) -> Pipeline {
    let Matched { steps, mut ready, late_conditions, looked_up } = matched;
    let untested = predicates.into_iter().enumerate().filter(|(position, _)| !looked_up.contains(position));
    for (variable, path) in &paths {
        ready.insert(*variable, earliest(path, &ready));
    }
    let mut filters = vec![Vec::new(); steps.len() + 1];
    let mut latest = 0;
    for predicate in late_conditions.into_iter().chain(untested.map(|(_, predicate)| predicate)) {
        let position = if predicate.is_volatile() { steps.len() } else { earliest(&predicate, &ready) };
        latest = latest.max(position);
        filters[if predicate.can_fail() { latest } else { position }].push(predicate);
    }

    let mut paths: BTreeMap<_, _> = paths.into_iter().collect();
    let (mut pipeline, mut steps) = (Vec::new(), steps.into_iter());
    for predicates in filters {
        for predicate in predicates {
            let needed = predicate.reads().into_iter().filter_map(|variable| paths.remove_entry(&variable));
            pipeline.extend(needed.map(|(variable, path)| Step::Let(variable, path)));
            pipeline.push(Step::Filter(predicate));
        }
        pipeline.extend(steps.next());
    }
    pipeline.extend(paths.into_iter().map(|(variable, path)| Step::Let(variable, path)));
    pipeline
}

fn earliest(expr: &Expr, ready: &BTreeMap<Variable, usize>) -> usize {
    expr.reads().iter().filter_map(|variable| ready.get(variable)).copied().max().unwrap_or(0)
}
