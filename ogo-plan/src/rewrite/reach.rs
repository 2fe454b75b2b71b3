//! Replaces the listing of trails, of which there can be exponentially many, with a linear search for their ends.
//!
//! It fires where [`only_ends_matter`] and duplicates change nothing, as trails to one end then make equal rows. It must
//! not for `count(*)`, before a `LIMIT`, or where a later hop has to avoid the trail.
//!
//! A search gives each end once. So if it is given one row, a `DISTINCT` over its end has nothing left to do.

use super::Demand;
use super::duplicates::{each_step_with_idle_duplicates, only_ends_matter};
use super::rows::{Rows, each_pipeline, multiplies};
use crate::plan::{Expr, Head, Pipeline, Plan, Search, Step, Variable, Walk};

pub(super) fn apply(plan: &mut Plan, demand: Demand) {
    each_step_with_idle_duplicates(plan, demand, &mut |step| {
        if let Step::Walk(walk) = step
            && only_ends_matter(walk)
        {
            walk.search = Search::Reach;
        }
    });
    each_pipeline(plan, drop_idle_distinct);
}

fn drop_idle_distinct(pipeline: &mut Pipeline) {
    let mut rows = Rows::AtMostOne;
    // Variables that no two rows have the same value of.
    let mut unique: Vec<Variable> = Vec::new();
    pipeline.retain_mut(|step| {
        let is_unique = |value: &Expr| value.as_variable().is_some_and(|variable| unique.contains(&variable));
        match step {
            Step::Walk(Walk { search: Search::Reach, to: Head::Bind(end), .. }) if rows == Rows::AtMostOne => {
                unique = vec![*end];
            }
            Step::Let(alias, value) if is_unique(value) => unique.push(*alias),
            Step::Distinct(variables) if variables.iter().any(|variable| unique.contains(variable)) => return false,
            Step::Aggregate(aggregation) => {
                for (_, aggregate) in &mut aggregation.aggregates {
                    aggregate.distinct &= !aggregate.arguments.first().is_some_and(is_unique);
                }
                unique.clear();
            }
            _ if multiplies(step) => unique.clear(),
            _ => {}
        }
        rows = rows.after(step);
        true
    });
}
