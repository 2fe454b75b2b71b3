//! How much of a count's value a query looks at.

use std::collections::BTreeMap;

use crate::plan::{Aggregate, AggregateFunction, ComparisonOperator, Part, Plan, Step, Variable, Visit};

/// For each variable that is read, the value above which all values give the same answer, if there is one.
pub(super) struct Counts(BTreeMap<Variable, Option<u64>>);

impl Counts {
    pub(super) fn of(plan: &Plan) -> Self {
        let mut counts = Self(BTreeMap::new());
        counts.parts(plan);
        counts
    }

    /// How far an aggregate must count, if it is a `count` that is only compared with integer literals.
    pub(super) fn enough(&self, variable: Variable, aggregate: &Aggregate) -> Option<u64> {
        self.limit(variable).filter(|_| aggregate.function == AggregateFunction::Count)
    }

    fn limit(&self, variable: Variable) -> Option<u64> {
        self.0.get(&variable).copied().unwrap_or(Some(1))
    }

    fn note(&mut self, variable: Variable, limit: Option<u64>) {
        self.0.insert(variable, self.limit(variable).zip(limit).map(|(earlier, limit)| earlier.max(limit)));
    }

    /// Goes from last to first, so that all reads of an alias are seen before the `Let` that makes it.
    fn parts(&mut self, parent: &dyn Visit) {
        let mut parts = Vec::new();
        parent.parts(&mut |part| parts.push(part));
        for part in parts.into_iter().rev() {
            match part {
                Part::Pipeline(steps) => steps.iter().rev().for_each(|step| self.step(step)),
                Part::Expr(expr) => {
                    if let Some((count, operator, bound)) = expr.as_bound()
                        && let Some(count) = count.as_variable()
                    {
                        self.note(count, Some(settled_at(operator, bound)));
                    } else {
                        self.parts(expr);
                    }
                }
                Part::Variable(role, &variable) if role.is_read() => self.note(variable, None),
                Part::Variable(..) => {}
            }
        }
    }

    fn step(&mut self, step: &Step) {
        if let Step::Let(alias, value) = step
            && let Some(variable) = value.as_variable()
        {
            self.note(variable, self.limit(*alias));
        } else {
            self.parts(step);
        }
    }
}

/// The count from which on the comparison no longer changes.
fn settled_at(operator: ComparisonOperator, bound: i64) -> u64 {
    let bound = u64::try_from(bound).unwrap_or(0);
    if matches!(operator, ComparisonOperator::Less | ComparisonOperator::GreaterOrEqual) { bound } else { bound + 1 }
}
