//! Aggregation.

mod of_scan;

use ogo_plan::plan::{self, AggregateFunction, Variable};
use ogo_plan::span::Span;
use ogo_runtime::context::{Context, Flow, Outcome, until_stopped};
use ogo_runtime::rows::{Avg, Collect, Count, Deviation, Extreme, Percentile, Sum};
use ogo_runtime::term::{AnyTerm, Term};
use ogo_runtime::value::{Small, Val};

use super::expression::Expression;
use super::keys::Keys;
use super::steps::{Step, stateful};
use super::tables::ROW_OVERHEAD;
use super::{Compiled, Compiler};
use crate::machine::{Next, Row};
use crate::meter::Account;

/// The state of one aggregate in one group.
enum Total<'q> {
    Count(Count),
    Sum(Sum<Val<'q>>),
    Avg(Avg<Val<'q>>),
    Min(Extreme<Val<'q>, false>),
    Max(Extreme<Val<'q>, true>),
    Collect(Collect<Val<'q>>),
    StDev(Deviation<true>),
    StDevP(Deviation<false>),
    PercentileCont(Percentile<Val<'q>>),
    PercentileDisc(Percentile<Val<'q>>),
}

impl<'q> Total<'q> {
    fn new(function: AggregateFunction) -> Self {
        match function {
            AggregateFunction::Count => Self::Count(Count::default()),
            AggregateFunction::Sum => Self::Sum(Sum::default()),
            AggregateFunction::Avg => Self::Avg(Avg::default()),
            AggregateFunction::Min => Self::Min(Extreme::default()),
            AggregateFunction::Max => Self::Max(Extreme::default()),
            AggregateFunction::Collect => Self::Collect(Collect::default()),
            AggregateFunction::StDev => Self::StDev(Deviation::default()),
            AggregateFunction::StDevP => Self::StDevP(Deviation::default()),
            AggregateFunction::PercentileCont => Self::PercentileCont(Percentile::default()),
            AggregateFunction::PercentileDisc => Self::PercentileDisc(Percentile::default()),
        }
    }

    #[inline]
    fn add(&mut self, cx: &'q Context, value: AnyTerm<'q>, percentile: impl FnOnce() -> Outcome<Val<'q>>) -> Flow {
        match self {
            Self::Count(total) => total.add(cx, value),
            Self::Sum(total) => total.add(cx, value),
            Self::Avg(total) => total.add(cx, value),
            Self::Min(total) => total.add(cx, value),
            Self::Max(total) => total.add(cx, value),
            Self::Collect(total) => total.add(cx, value),
            Self::StDev(total) => total.add(cx, value),
            Self::StDevP(total) => total.add(cx, value),
            Self::PercentileCont(total) | Self::PercentileDisc(total) => {
                total.add(cx, value, Term::dynamic(percentile()?))
            }
        }
    }

    fn finish(self, cx: &'q Context) -> Outcome<Val<'q>> {
        match self {
            Self::Count(total) => total.finish(cx)?.into_val(cx),
            Self::Sum(total) => total.finish(cx)?.into_val(cx),
            Self::Avg(total) => total.finish_any(cx)?.into_val(cx),
            Self::Min(total) => total.finish(cx)?.into_val(cx),
            Self::Max(total) => total.finish(cx)?.into_val(cx),
            Self::Collect(total) => total.finish(cx)?.into_val(cx),
            Self::StDev(total) => total.finish(cx)?.into_val(cx),
            Self::StDevP(total) => total.finish(cx)?.into_val(cx),
            Self::PercentileCont(total) => total.continuous(cx)?.into_val(cx),
            Self::PercentileDisc(total) => total.discrete(cx)?.into_val(cx),
        }
    }
}

struct State<'q> {
    total: Total<'q>,
    /// For `DISTINCT`.
    seen: Option<Box<Keys<'q>>>,
    /// The least or the greatest integer, which `total` is given at the end.
    extreme: Option<i64>,
    /// The size of the largest value that `min` or `max` may have kept.
    largest: usize,
}

struct Aggregate {
    variable: Variable,
    function: AggregateFunction,
    distinct: bool,
    arguments: Vec<Expression>,
    span: Option<Span>,
}

impl Aggregate {
    #[inline(always)]
    fn add<'q>(&self, row: Row<'_, 'q>, state: &mut State<'q>, account: &mut Account<'_, 'q>) -> Flow {
        let small = match (&self.arguments[..], self.distinct) {
            ([], _) => Small::True,
            ([Expression::Slot(slot)], false) if self.function == AggregateFunction::Count => {
                if matches!(*row.slot(*slot), Val::Null) { Small::Null } else { Small::True }
            }
            ([value], false) => value.small(row),
            _ => Small::Other,
        };
        self.add_small(row, small, state)
            .unwrap_or_else(|| self.blaming(row, self.add_value(row, small, state, account)))
    }

    /// `None` if the value must be added in full.
    #[inline(always)]
    fn add_small(&self, row: Row<'_, '_>, small: Small, state: &mut State<'_>) -> Option<Flow> {
        let mut fold = |new: i64, fold: fn(i64, i64) -> i64| {
            state.extreme = Some(state.extreme.map_or(new, |old| fold(old, new)));
        };
        match (small, &mut state.total) {
            (Small::Null, _) => {}
            (_, Total::Sum(sum)) if let Some(number) = small.number() => {
                return Some(self.blaming(row, sum.add_number(row.cx, number)));
            }
            (_, Total::Avg(mean)) if let Some(number) = small.number() => {
                return Some(self.blaming(row, mean.add_number(row.cx, number)));
            }
            (Small::Integer(integer), Total::Min(_)) => fold(integer, i64::min),
            (Small::Integer(integer), Total::Max(_)) => fold(integer, i64::max),
            (Small::False | Small::True | Small::Integer(_) | Small::Float(_), Total::Count(count)) => {
                count.add_if(true)
            }
            _ => return None,
        }
        Some(Ok(()))
    }

    #[inline(never)]
    fn add_value<'q>(
        &self,
        row: Row<'_, 'q>,
        small: Small,
        state: &mut State<'q>,
        account: &mut Account<'_, 'q>,
    ) -> Flow {
        let Some((value, others)) = self.arguments.split_first() else { return Ok(()) };
        let value = if self.distinct {
            let seen = state.seen.get_or_insert_with(|| Box::new(Keys::new(1)));
            let new = seen.len();
            if seen.find_or_add(row, &self.arguments[..1])? != new {
                return Ok(());
            }
            account.add(ROW_OVERHEAD, seen.get(new))?;
            seen.get(new)[0].clone()
        } else {
            small.or_else(|| value.in_full(row))?
        };
        if self.function != AggregateFunction::Count {
            row.meter.read(&value)?;
        }
        let value = Term::dynamic(value);
        match (&state.total, &value.0) {
            (Total::Collect(_), value) => account.add_copy(0, value.as_ref()).map(drop)?,
            (Total::PercentileCont(_) | Total::PercentileDisc(_), value) => account.add(ROW_OVERHEAD / 2, value)?,
            (Total::Min(_) | Total::Max(_), value) => {
                state.largest += account.add_copy(state.largest, value.as_ref())?
            }
            _ => {}
        }
        state.total.add(row.cx, value, || others.first().map_or(Ok(Val::Null), |percentile| percentile.value(row)))
    }

    fn finish<'q>(&self, row: Row<'_, 'q>, State { mut total, extreme, .. }: State<'q>) -> Outcome<Val<'q>> {
        let added =
            extreme.map_or(Ok(()), |integer| total.add(row.cx, Term::dynamic(integer.into()), || Ok(Val::Null)));
        self.blaming(row, added.and_then(|()| total.finish(row.cx)))
    }

    fn blaming<T>(&self, row: Row<'_, '_>, outcome: Outcome<T>) -> Outcome<T> {
        match self.span {
            Some(span) => row.blaming(span, outcome),
            None => outcome,
        }
    }
}

/// See [`plan::Aggregation`].
struct Aggregation {
    key_variables: Vec<Variable>,
    keys: Vec<Expression>,
    aggregates: Vec<Aggregate>,
    enough: Option<u64>,
    steady_steps: usize,
}

impl Aggregation {
    fn start<'q>(&self) -> impl Iterator<Item = State<'q>> {
        let start = |aggregate: &Aggregate| State {
            total: Total::new(aggregate.function),
            seen: None,
            extreme: None,
            largest: 0,
        };
        self.aggregates.iter().map(start)
    }

    #[inline(always)]
    fn add<'q>(&self, row: Row<'_, 'q>, states: &mut [State<'q>], account: &mut Account<'_, 'q>) -> Flow {
        for (aggregate, state) in self.aggregates.iter().zip(states) {
            aggregate.add(row, state, account)?;
        }
        Ok(())
    }

    fn finish<'q>(&self, row: Row<'_, 'q>, states: &mut impl Iterator<Item = State<'q>>, next: Next<'_, 'q>) -> Flow {
        for (aggregate, state) in self.aggregates.iter().zip(states) {
            row.set(aggregate.variable, aggregate.finish(row, state)?);
        }
        self.aggregates.iter().fold(next(row), |flow, aggregate| row.clearing(aggregate.variable, flow))
    }

    fn one_group<'q>(&self, first: Row<'_, 'q>, earlier: &[Step], next: Next<'_, 'q>) -> Flow {
        let (mut states, mut account) = (Vec::from_iter(self.start()), first.meter.account());
        until_stopped(|stop| {
            first.each(earlier, |row| {
                self.add(row, &mut states, &mut account)?;
                match (self.enough, &states[..]) {
                    (Some(enough), [State { total: Total::Count(count), .. }]) if count.0 as u64 >= enough => {
                        stop.now()
                    }
                    _ => Ok(()),
                }
            })
        })?;
        self.finish(first, &mut states.into_iter(), next)
    }

    fn groups<'q>(&self, first: Row<'_, 'q>, earlier: &[Step], next: Next<'_, 'q>) -> Flow {
        let mut groups =
            Groups { keys: Keys::new(self.keys.len()), states: Vec::new(), account: first.meter.account() };
        let (earlier, steady) = earlier.split_at(earlier.len() - self.steady_steps);
        first.through(earlier, &mut |row| {
            let mut group = None;
            row.each(steady, |row| {
                let start = match group {
                    Some(start) => start,
                    None => *group.insert(self.find(row, &mut groups)?),
                };
                self.add(row, &mut groups.states[start..], &mut groups.account)
            })
        })?;
        let mut states = groups.states.into_iter();
        (0..groups.keys.len()).try_for_each(|group| {
            first.restore(&self.key_variables, groups.keys.get(group).iter().cloned());
            self.finish(first, &mut states, next)
        })
    }

    /// Where the states of the row's group start.
    #[inline(never)]
    fn find<'q>(&self, row: Row<'_, 'q>, groups: &mut Groups<'_, 'q>) -> Outcome<usize> {
        let new = groups.keys.len();
        let group = groups.keys.find_or_add(row, &self.keys)?;
        if group == new {
            groups.states.extend(self.start());
            groups.account.add(ROW_OVERHEAD + self.aggregates.len() * size_of::<State<'_>>(), groups.keys.get(new))?;
        }
        Ok(group * self.aggregates.len())
    }
}

struct Groups<'m, 'q> {
    keys: Keys<'q>,
    /// Those of each group in turn.
    states: Vec<State<'q>>,
    account: Account<'m, 'q>,
}

impl Compiler {
    /// `steady_steps` is that of the plan, counted in compiled steps.
    pub(super) fn aggregate(&mut self, planned: &plan::Aggregation, steady_steps: usize) -> Compiled<Step> {
        let aggregation = self.aggregation(planned, steady_steps)?;
        if planned.keys.is_empty() {
            stateful(move |first, earlier, next| aggregation.one_group(first, earlier, next))
        } else {
            stateful(move |first, earlier, next| aggregation.groups(first, earlier, next))
        }
    }

    fn aggregation(&mut self, planned: &plan::Aggregation, steady_steps: usize) -> Compiled<Aggregation> {
        let mut aggregates = Vec::new();
        for &(variable, plan::Aggregate { function, distinct, ref arguments }) in &planned.aggregates {
            self.nesting += usize::from(function == AggregateFunction::Collect);
            let span = arguments.iter().map(|argument| argument.span).reduce(Span::to);
            aggregates.push(Aggregate { variable, function, distinct, arguments: self.expressions(arguments)?, span });
        }
        Ok(Aggregation {
            key_variables: planned.keys.iter().map(|&(variable, _)| variable).collect(),
            keys: self.expressions(planned.keys.iter().map(|(_, key)| key))?,
            aggregates,
            enough: planned.enough,
            steady_steps,
        })
    }
}
