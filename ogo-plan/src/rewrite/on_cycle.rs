//! Replaces a search from each node back to itself, `(n)-[:a*]->(n)`, with one pass that finds every cycle.
//!
//! A node has a trail back to itself exactly if it lies on a cycle. The rule fires where only that fact matters, and
//! where every row searches the same graph: with no bound on the length, no condition and nothing to avoid.

use super::Demand;
use super::duplicates::{each_step_with_idle_duplicates, only_ends_matter};
use crate::plan::{Direction, Head, Length, Plan, Step};

pub(super) fn apply(plan: &mut Plan, demand: Demand) {
    each_step_with_idle_duplicates(plan, demand, &mut |step| {
        if let Step::Walk(walk) = step
            && only_ends_matter(walk)
            && walk.to == Head::Check(walk.from)
            && walk.hop.direction == Direction::Outgoing
            && walk.length == (Length { min: 1, max: None })
            && walk.condition.is_none()
            && walk.avoid.is_empty()
        {
            *step = Step::OnCycle { node: walk.from, hop: walk.hop.clone() };
        }
    });
}
