//! Where it makes no difference how often a row occurs, so long as it occurs.

use super::Demand;
use super::counts::Counts;
use crate::plan::{AggregateFunction, Direction, Expr, ExprKind, PartMut, Plan, Search, Step, Visit, Walk};

/// Gives each step whose rows could lose their duplicates with no change to the answer.
pub(super) fn each_step_with_idle_duplicates(plan: &mut Plan, demand: Demand, visit: &mut dyn FnMut(&mut Step)) {
    let mut search = Duplicates { counts: Counts::of(plan), visit };
    search.parts(plan, demand);
}

/// Whether the ends of the walk are exactly the nodes that a search reaches, and nothing asks how it got there.
///
/// A shortest way to a node is a trail, so only the minimum length can stand between the two. With a minimum of 1 the
/// start must be reached again: along arrows the shortest way round is a trail, but with no direction it could go out
/// and back over one relationship.
pub(super) fn only_ends_matter(walk: &Walk) -> bool {
    let longest_minimum = u64::from(walk.hop.direction != Direction::Either);
    walk.search == Search::Trails
        && walk.length.min <= longest_minimum
        && walk.relationships.is_none()
        && walk.depth.is_none()
        && walk.trail.is_none()
}

struct Duplicates<'a> {
    counts: Counts,
    visit: &'a mut dyn FnMut(&mut Step),
}

impl Duplicates<'_> {
    /// `demand` is what is wanted of the pipelines that stand directly in the parent.
    fn parts(&mut self, parent: &mut dyn Visit, demand: Demand) {
        parent.parts_mut(&mut |part| match part {
            PartMut::Pipeline(steps) => self.pipeline(steps, demand),
            PartMut::Expr(expr) => self.expr(expr),
            PartMut::Variable(..) => {}
        });
    }

    fn expr(&mut self, expr: &mut Expr) {
        let demand = if matches!(expr.kind, ExprKind::Exists(_)) { Demand::Existence } else { Demand::Rows };
        self.parts(expr, demand);
    }

    fn pipeline(&mut self, steps: &mut [Step], mut demand: Demand) {
        for step in steps.iter_mut().rev() {
            if demand == Demand::Existence {
                (self.visit)(step);
            }
            let inside = if matches!(step, Step::Effect(_) | Step::Merge(_)) { Demand::Rows } else { demand };
            self.parts(step, inside);
            demand = self.demand_before(step, demand);
        }
    }

    fn demand_before(&self, step: &Step, after: Demand) -> Demand {
        match step {
            _ if step.must_run_for_each_row() => Demand::Rows,
            Step::Distinct(_) => Demand::Existence,
            Step::Skip(_) | Step::Limit(_) => Demand::Rows,
            Step::Aggregate(aggregation) => {
                let ignores_duplicates = aggregation.aggregates.iter().all(|(variable, aggregate)| {
                    aggregate.distinct
                        || matches!(aggregate.function, AggregateFunction::Min | AggregateFunction::Max)
                        || self.counts.enough(*variable, aggregate) == Some(1)
                });
                if ignores_duplicates { Demand::Existence } else { Demand::Rows }
            }
            _ => after,
        }
    }
}
