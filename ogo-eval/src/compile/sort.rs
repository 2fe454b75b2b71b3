//! `ORDER BY`.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use ogo_plan::plan::{self, Variable};
use ogo_runtime::context::{Context, Flow, Outcome};
use ogo_runtime::rows::{SortKey, Sorter};
use ogo_runtime::value::{Small, Val, compare};
use smallvec::SmallVec;

use super::expression::Expression;
use super::keys::evaluate;
use super::steps::{RowCount, Step, stateful};
use super::tables::ROW_OVERHEAD;
use super::{Compiled, Compiler};
use crate::machine::{Next, Row, Saved};
use crate::meter::Account;

/// The keys to sort by, and whether each is descending.
struct Ranking<'d, 'q>(SmallVec<[Val<'q>; 2]>, &'d [bool]);

impl<'q> SortKey<'q> for Ranking<'_, 'q> {
    #[inline]
    fn order(&self, _: &'q Context, other: &Self) -> Outcome<Ordering> {
        for ((own, other), is_descending) in self.0.iter().zip(&other.0).zip(self.1) {
            match compare::order(own, other) {
                Ordering::Equal => {}
                order => return Ok(if *is_descending { order.reverse() } else { order }),
            }
        }
        Ok(Ordering::Equal)
    }
}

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
        self.ranks.push(rank);
        if self.ranks.len() > self.keep {
            self.ranks.pop();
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

/// The rows of one run of a [`Sort`].
struct Sorting<'s, 'q> {
    sorter: Sorter<Ranking<'s, 'q>, Saved<'q>>,
    account: Account<'s, 'q>,
    arrived: usize,
    most_held: usize,
}

impl Sort {
    fn run<'q>(&self, first: Row<'_, 'q>, earlier: &[Step], next: Next<'_, 'q>) -> Flow {
        let mut keep = if self.counts.is_empty() { usize::MAX } else { 0 };
        for count in &self.counts {
            keep = keep.saturating_add(count.get(first)?);
        }
        let (account, most_held) = (first.machine().meter.account(), keep.max(1).saturating_mul(2));
        let mut sorting = Sorting { sorter: Sorter::new(keep), account, arrived: 0, most_held };
        if self.counts.is_empty() {
            first.each(earlier, |row| self.add(row, &mut sorting))?;
        } else {
            let mut leaders = Leaders { ranks: BinaryHeap::new(), keep, is_descending: self.descending[0] };
            first.each(earlier, |row| match self.keys[0].small(row) {
                Small::Integer(key) if !leaders.admit(key) => Ok(()),
                _ => self.add(row, &mut sorting),
            })?;
        }
        sorting.sorter.finish(first.cx, |saved| {
            first.restore(&self.outputs, saved);
            next(first)
        })
    }

    #[inline(never)]
    fn add<'s, 'q>(&'s self, row: Row<'_, 'q>, sorting: &mut Sorting<'s, 'q>) -> Flow {
        let mut ranking = Ranking(SmallVec::new(), &self.descending);
        for (position, key) in self.keys.iter().enumerate() {
            ranking.0.push(Val::Null);
            evaluate(row, key, &mut ranking.0[position])?;
        }
        if row.meter.weighs() {
            let saved = row.save(&self.outputs);
            let values = ranking.0.iter().chain(&saved);
            sorting.arrived += 1;
            if sorting.arrived > sorting.most_held {
                sorting.account.at_least(sorting.most_held, values)
            } else {
                sorting.account.add(ROW_OVERHEAD, values)
            }?;
        }
        sorting.sorter.push(row.cx, ranking, || row.save(&self.outputs))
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
