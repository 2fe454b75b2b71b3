//! `ORDER BY`.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use ogo_plan::plan::{self, Variable};
use ogo_runtime::context::Flow;
use ogo_runtime::value::{Number, Small, Val, compare};

use super::expression::Expression;
use super::keys::evaluate;
use super::steps::{RowCount, Step, stateful};
use super::tables::ROW_OVERHEAD;
use super::{Compiled, Compiler};
use crate::machine::{Next, Row};
use crate::meter::Account;

/// The best integers that the first key has been so far. A row that they all beat need not be made.
struct Leaders {
    /// Where the order is descending they are inverted, so that the least is always the best.
    ranks: BinaryHeap<i64>,
    keep: usize,
    is_descending: bool,
}

impl Leaders {
    #[inline(always)]
    fn admit(&mut self, key: i64) -> bool {
        let rank = if self.is_descending { !key } else { key };
        if self.ranks.len() >= self.keep && self.ranks.peek().is_some_and(|&last| rank > last) {
            return false;
        }
        self.add(rank);
        true
    }

    #[inline(never)]
    fn add(&mut self, rank: i64) {
        if self.ranks.len() < self.keep {
            self.ranks.push(rank);
        } else if let Some(mut last) = self.ranks.peek_mut() {
            *last = rank;
        }
    }
}

/// See [`plan::Sort`].
struct Sort {
    keys: Vec<Expression>,
    descending: Vec<bool>,
    counts: Vec<RowCount>,
    outputs: Vec<Variable>,
}

/// With a limit, at least this many more rows are taken before the worst are dropped, unless memory is counted.
const SLACK: usize = 128;

/// The rows of one run of a [`Sort`].
struct Rows<'s, 'q> {
    sort: &'s Sort,
    /// The keys and then the outputs of each row. Rows that tie are in the order that they came.
    values: Vec<Val<'q>>,
    keep: usize,
    most_held: usize,
    /// Whether the first `keep` rows are in order, so that a row which does not beat the last of them can be dropped.
    has_cutoff: bool,
    account: Account<'s, 'q>,
}

impl Sort {
    fn run<'q>(&self, first: Row<'_, 'q>, earlier: &[Step], next: Next<'_, 'q>) -> Flow {
        let wanted = self.counts.iter().try_fold(0, |sum: usize, count| Ok(sum.saturating_add(count.get(first)?)))?;
        let keep = if self.counts.is_empty() { usize::MAX } else { wanted.max(1) };
        let most_held = keep.saturating_add(if first.meter.weighs() { keep } else { keep.max(SLACK) });
        let account = first.machine().meter.account();
        let mut rows = Rows { sort: self, values: Vec::new(), keep, most_held, has_cutoff: false, account };
        if self.counts.is_empty() {
            first.each(earlier, |row| rows.add(row))?;
        } else {
            let mut leaders = Leaders { ranks: BinaryHeap::new(), keep, is_descending: self.descending[0] };
            first.each(earlier, |row| match self.keys[0].small(row) {
                Small::Integer(key) if !leaders.admit(key) => Ok(()),
                _ => rows.add(row),
            })?;
        }
        rows.best().into_iter().try_for_each(|start| {
            first.restore(&self.outputs, rows.values[start + self.keys.len()..].iter_mut().map(std::mem::take));
            next(first)
        })
    }

    fn width(&self) -> usize {
        self.keys.len() + self.outputs.len()
    }
}

impl<'q> Rows<'_, 'q> {
    #[inline(never)]
    fn add(&mut self, row: Row<'_, 'q>) -> Flow {
        let (start, width) = (self.values.len(), self.sort.width());
        for key in &self.sort.keys {
            evaluate(row, key, self.values.push_mut(Val::Null))?;
        }
        if self.has_cutoff && self.order(start, (self.keep - 1) * width).is_ge() {
            self.values.truncate(start);
            return Ok(());
        }
        for &output in &self.sort.outputs {
            match *row.slot(output.into()) {
                Val::Number(Number::Integer(integer)) => Val::from(integer).overwrite(self.values.push_mut(Val::Null)),
                ref other => self.values.push(other.clone()),
            }
        }
        match self.has_cutoff {
            true => self.account.at_least(self.most_held, &self.values[start..])?,
            false => self.account.add(ROW_OVERHEAD, &self.values[start..])?,
        }
        if self.values.len() >= self.most_held.saturating_mul(width) {
            self.trim();
        }
        Ok(())
    }

    /// Of the rows that start at two positions.
    #[inline]
    fn order(&self, one: usize, other: usize) -> Ordering {
        for (column, is_descending) in self.sort.descending.iter().enumerate() {
            let order = match (&self.values[one + column], &self.values[other + column]) {
                (Val::Number(Number::Integer(one)), Val::Number(Number::Integer(other))) => one.cmp(other),
                (one, other) => compare::order(one, other),
            };
            if order.is_ne() {
                return if *is_descending { order.reverse() } else { order };
            }
        }
        Ordering::Equal
    }

    /// Where the first `keep` rows start, in order.
    fn best(&self) -> Vec<usize> {
        let mut starts = Vec::from_iter((0..self.values.len()).step_by(self.sort.width()));
        let order = |one: &usize, other: &usize| self.order(*one, *other).then(one.cmp(other));
        if starts.len() > self.keep {
            starts.select_nth_unstable_by(self.keep, order);
            starts.truncate(self.keep);
        }
        starts.sort_unstable_by(order);
        starts
    }

    #[inline(never)]
    fn trim(&mut self) {
        let mut kept = Vec::with_capacity(self.values.len());
        for start in self.best() {
            kept.extend(self.values[start..][..self.sort.width()].iter_mut().map(std::mem::take));
        }
        (self.values, self.has_cutoff) = (kept, true);
    }
}

impl Compiler {
    pub(super) fn sort(&mut self, planned: &plan::Sort) -> Compiled<Step> {
        let sort = Sort {
            keys: self.expressions(planned.keys.iter().map(|key| &key.value))?,
            descending: planned.keys.iter().map(|key| key.descending).collect(),
            counts: planned.keep.iter().map(|count| self.row_count(count)).collect::<Compiled<_>>()?,
            outputs: planned.outputs.clone(),
        };
        stateful(move |first, earlier, next| sort.run(first, earlier, next))
    }
}
