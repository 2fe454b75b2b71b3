//! Looks a group up once for all the rows that share its key, as for each `c` in
//! `MATCH (c)-[:orders]->(o) RETURN c.city, sum(o.cents)`.
//!
//! Steps that neither bind nor retype a variable of the keys leave the keys as they are. The rule fires where such
//! steps stand just before the aggregation and make many rows of one. A key that can fail is left alone: it must only
//! be computed for rows that arrive.

use std::collections::BTreeSet;

use super::rows::{each_pipeline, multiplies};
use crate::plan::{Aggregation, Plan, Step, Visit};

pub(super) fn apply(plan: &mut Plan) {
    each_pipeline(plan, |pipeline| {
        for end in 0..pipeline.len() {
            if let [earlier @ .., Step::Aggregate(aggregation)] = &mut pipeline[..=end] {
                aggregation.steady_steps = steady_steps(earlier, aggregation);
            }
        }
    });
}

fn steady_steps(earlier: &[Step], Aggregation { keys, .. }: &Aggregation) -> usize {
    if keys.is_empty() || keys.iter().any(|(_, key)| key.can_fail()) {
        return 0;
    }
    let read: BTreeSet<_> = keys.iter().flat_map(|(_, key)| key.reads()).collect();
    let is_steady = |step: &&Step| {
        !matches!(step, Step::Aggregate(_) | Step::Distinct(_) | Step::Sort(_) | Step::Skip(_) | Step::Limit(_))
            && !matches!(step, Step::Eager { .. })
            && !step.writes()
            && !step.binds().iter().chain(&step.retypes()).any(|variable| read.contains(variable))
    };
    let steady = earlier.iter().rev().take_while(is_steady).zip(1..);
    steady.filter(|(step, _)| multiplies(step)).last().map_or(0, |(_, count)| count)
}
