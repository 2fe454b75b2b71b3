//! Pipelines. A step asks the steps before it for rows, so its state is a local variable of that call.

use ogo_plan::plan::{self, Branch, Expr, ExprKind, Pipeline, Variable};
use ogo_plan::span::Span;
use ogo_runtime::context::{Flow, Outcome, until_stopped};
use ogo_runtime::term::{self, Term};
use ogo_runtime::value::{Small, Val};

use super::expression::Expression;
use super::lists::with_items;
use super::logic::Test;
use super::{Compiled, Compiler, unsupported};
use crate::machine::{Next, Row, Saved, with_stack};

/// Is given the row that its pipeline starts with, the steps before it, and what takes its rows.
pub struct Step(pub Box<Run>);

type Run = dyn for<'q> Fn(Row<'_, 'q>, &[Step], Next<'_, 'q>) -> Flow + Send + Sync;

/// How many steps may rely on the stack that a run starts with.
const UNGUARDED_STEPS: usize = 24;

/// A step that keeps state from row to row.
pub fn stateful(
    step: impl for<'q> Fn(Row<'_, 'q>, &[Step], Next<'_, 'q>) -> Flow + Send + Sync + 'static,
) -> Compiled<Step> {
    Ok(Step(Box::new(step)))
}

/// A step that deals with each row as it comes.
pub fn streaming(step: impl for<'q> Fn(Row<'_, 'q>, Next<'_, 'q>) -> Flow + Send + Sync + 'static) -> Compiled<Step> {
    stateful(move |first, earlier, next| first.each(earlier, |row| step(row, next)))
}

/// As [`streaming`], for a step that makes no value, and so has no memory to account for.
pub fn frugal(step: impl for<'q> Fn(Row<'_, 'q>, Next<'_, 'q>) -> Flow + Send + Sync + 'static) -> Compiled<Step> {
    stateful(move |first, earlier, next| {
        let step = &step;
        first.through(earlier, &mut move |row| {
            row.meter.spend(1)?;
            step(row, next)
        })
    })
}

#[inline(never)]
fn filter_in_full<'q>(row: Row<'_, 'q>, test: &Test, next: Next<'_, 'q>) -> Flow {
    if row.meter.passing_through(|| test(row))?.holds() { next(row) } else { Ok(()) }
}

#[inline(never)]
fn bind_in_full<'q>(row: Row<'_, 'q>, variable: Variable, value: &Expression, next: Next<'_, 'q>) -> Flow {
    row.meter.passing_through(|| {
        row.set(variable, value.in_full(row)?);
        row.clearing(variable, next(row))
    })
}

/// A step that keeps the rows that pass a test.
pub fn only_if(test: impl Fn(Row<'_, '_>) -> Outcome<bool> + Send + Sync + 'static) -> Compiled<Step> {
    streaming(move |row, next| if test(row)? { next(row) } else { Ok(()) })
}

/// A branch of a union or a merge.
pub struct Arm {
    steps: Vec<Step>,
    values: Vec<Expression>,
}

impl Arm {
    /// Gives its rows, with its values in `outputs`.
    pub fn run<'q>(&self, first: Row<'_, 'q>, outputs: &[Variable], next: Next<'_, 'q>) -> Flow {
        first.each(&self.steps, |row| {
            row.restore(outputs, self.values.iter().map(|value| value.value(row)).collect::<Outcome<Saved<'q>>>()?);
            next(row)
        })
    }
}

/// The count after `SKIP` or `LIMIT`.
pub struct RowCount(Expression, Span);

impl RowCount {
    pub fn get(&self, row: Row<'_, '_>) -> Outcome<usize> {
        row.blaming(self.1, term::functions::row_count(row.cx, Term::dynamic(self.0.value(row)?)))
    }
}

impl Compiler {
    pub(super) fn pipeline(&mut self, pipeline: &[plan::Step]) -> Compiled<Vec<Step>> {
        let (mut steps, mut starts) = (Vec::new(), Vec::new());
        for (position, step) in pipeline.iter().enumerate() {
            starts.push(steps.len());
            self.steps += 1;
            let is_guarded = self.steps > UNGUARDED_STEPS;
            if is_guarded {
                steps.push(stack_guard()?);
            }
            let compiled = match step {
                plan::Step::Scan { .. } if self.is_totalled(&pipeline[position..]) => continue,
                plan::Step::Aggregate(aggregation)
                    if let [.., plan::Step::Scan { node, label }] = &pipeline[..position]
                        && self.is_totalled(&pipeline[position - 1..]) =>
                {
                    self.totals_of_scan(*node, label.as_ref(), aggregation)?
                }
                plan::Step::Aggregate(aggregation) => {
                    let first_steady = starts[(starts.len() - 1).saturating_sub(aggregation.steady_steps)];
                    self.aggregate(aggregation, steps.len() - first_steady)?
                }
                step => match self.step_among_objects(step, &pipeline[position + 1..]) {
                    Some(step) => step?,
                    None => self.step(step)?,
                },
            };
            steps.push(compiled);
        }
        Ok(steps)
    }

    fn step(&mut self, step: &plan::Step) -> Compiled<Step> {
        use plan::Step as S;
        match step {
            S::Scan { node, label } => self.scan(*node, label.as_ref()),
            S::Seek { node, label, property, value } => self.seek(*node, label.as_ref(), property, value),
            S::Objects { node, objects } => self.objects(*node, *objects),
            S::Narrow { node, label } => self.narrow(*node, label.as_ref()),
            S::Expand(expand) => self.expand(expand),
            S::Walk(walk) => self.walk(walk, None),
            S::OffTrail { relationship, trail } => super::hops::off_trail(*relationship, trail.variable),
            S::Join(join) => self.join(join),
            S::Filter(predicate) => self.filter(predicate),
            S::Let(variable, value) => self.bind(*variable, value),
            S::Unwind(variable, list) => self.unwind(*variable, list),
            S::Optional { body, outputs } => self.optional(body, outputs.clone()),
            S::Union { branches, outputs } => self.union(branches, outputs.clone()),
            S::Aggregate(aggregation) => self.aggregate(aggregation, 0),
            S::Distinct(variables) => super::tables::distinct(variables.clone()),
            S::Sort(sort) => self.sort(sort),
            S::Skip(count) => self.skip(count),
            S::Limit(count) => self.limit(count),
            S::Eager { outputs } => super::tables::eager(outputs.clone()),
            S::Write(write) => self.write(write),
            S::Merge(merge) => self.merge(merge),
            S::Effect(body) => self.effect(body),
            S::OnCycle { node, hop } => self.on_cycle(*node, &hop.names),
            S::PointedAt { node, names } => self.pointed_at(*node, names),
            S::Match(_) => Err(unsupported(Span::default(), "this pattern has not been planned")),
        }
    }

    fn filter(&mut self, predicate: &Expr) -> Compiled<Step> {
        let (Some(shortcut), ExprKind::Compare(operator, left, right)) =
            (self.comparison_shortcut(predicate), &predicate.kind)
        else {
            let test = self.test(predicate)?;
            return only_if(move |row| test(row).map(Term::holds));
        };
        let whole = self.comparison(*operator, [left, right], predicate.span)?;
        frugal(move |row, next| match shortcut.decide(&row) {
            Some(true) => next(row),
            Some(false) => Ok(()),
            None => filter_in_full(row, &whole, next),
        })
    }

    fn bind(&mut self, variable: Variable, value: &Expr) -> Compiled<Step> {
        let value = self.expression(value)?;
        frugal(move |row, next| match value.small(row) {
            Small::Integer(integer) => {
                row.set_integer(variable, integer);
                next(row)
            }
            _ => bind_in_full(row, variable, &value, next),
        })
    }

    fn unwind(&mut self, variable: Variable, list: &Expr) -> Compiled<Step> {
        let items = self.items(list)?;
        streaming(move |row, next| {
            let flow = with_items!(items, row, |list| term::unwind(row.cx, list, |item| {
                row.set(variable, item.into_val(row.cx)?);
                next(row)
            }));
            row.clearing(variable, flow)
        })
    }

    fn optional(&mut self, body: &Pipeline, outputs: Vec<Variable>) -> Compiled<Step> {
        let body = self.pipeline(body)?;
        streaming(move |row, next| {
            let mut has_row = false;
            row.through(&body, &mut |row| {
                has_row = true;
                next(row)
            })?;
            if has_row {
                return Ok(());
            }
            row.restore(&outputs, std::iter::repeat(Val::Null));
            next(row)
        })
    }

    pub(super) fn arm(&mut self, branch: &Branch) -> Compiled<Arm> {
        Ok(Arm { steps: self.pipeline(&branch.body)?, values: self.expressions(&branch.values)? })
    }

    fn union(&mut self, branches: &[Branch], outputs: Vec<Variable>) -> Compiled<Step> {
        let arms = branches.iter().map(|branch| self.arm(branch)).collect::<Compiled<Vec<_>>>()?;
        streaming(move |row, next| arms.iter().try_for_each(|arm| arm.run(row, &outputs, next)))
    }

    pub(super) fn row_count(&mut self, count: &Expr) -> Compiled<RowCount> {
        Ok(RowCount(self.expression(count)?, count.span))
    }

    fn skip(&mut self, count: &Expr) -> Compiled<Step> {
        let count = self.row_count(count)?;
        stateful(move |first, earlier, next| {
            let mut left = count.get(first)?;
            first.each(earlier, |row| {
                let Some(fewer) = left.checked_sub(1) else { return next(row) };
                left = fewer;
                Ok(())
            })
        })
    }

    fn limit(&mut self, count: &Expr) -> Compiled<Step> {
        // Earlier writes stand behind a barrier, and happen even if no row is wanted.
        let (count, follows_writes) = (self.row_count(count)?, self.first_write.is_some());
        stateful(move |first, earlier, next| {
            let mut left = count.get(first)?;
            if left == 0 && !follows_writes {
                return Ok(());
            }
            until_stopped(|stop| {
                first.each(earlier, |row| {
                    if left > 0 {
                        next(row)?;
                        left -= 1;
                    }
                    if left == 0 { stop.now() } else { Ok(()) }
                })
            })
            .map(drop)
        })
    }
}

/// Passes rows on, and makes sure of the stack both on the way to the earlier steps and on the way back.
fn stack_guard() -> Compiled<Step> {
    stateful(|first, earlier, next| with_stack(|| first.each(earlier, |row| with_stack(|| next(row)))))
}
