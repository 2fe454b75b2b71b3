//! `ORDER BY`, with or without a limit.

use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::context::{Context, Flow, Halt, Outcome};
use crate::term::{Order, Orders, Term};

/// A key to sort by. Null is the greatest value.
pub struct By<T, N, const DESCENDING: bool>(pub Term<T, N>);

/// Keys to sort by: `(first, (second, ()))`.
pub trait SortKey<'q> {
    /// Which comes first.
    fn order(&self, cx: &'q Context, other: &Self) -> Outcome<Ordering>;
}

impl<'q> SortKey<'q> for () {
    #[inline]
    fn order(&self, _: &'q Context, (): &()) -> Outcome<Ordering> {
        Ok(Ordering::Equal)
    }
}

impl<'q, T: Orders<'q, T>, N, const DESCENDING: bool, Rest: SortKey<'q>> SortKey<'q> for (By<T, N, DESCENDING>, Rest) {
    #[inline]
    fn order(&self, cx: &'q Context, other: &Self) -> Outcome<Ordering> {
        let first = match (&self.0.0.0, &other.0.0.0) {
            (Some(a), Some(b)) => T::Judge::order(cx, a, b)?,
            (a, b) => a.is_none().cmp(&b.is_none()),
        };
        match first {
            Ordering::Equal => self.1.order(cx, &other.1),
            _ => Ok(if DESCENDING { first.reverse() } else { first }),
        }
    }
}

/// Collects rows and gives the first `keep` of them in order. It holds about twice that many at most.
pub struct Sorter<K, Row> {
    rows: Vec<(K, Row)>,
    keep: usize,
    /// Whether the first `keep` rows are in order, so that a row which does not beat the last of them can be dropped.
    has_cutoff: bool,
}

impl<K, Row> Sorter<K, Row> {
    /// With no limit, `keep` is `usize::MAX`.
    #[inline]
    pub fn new(keep: usize) -> Self {
        Self { rows: Vec::new(), keep: keep.max(1), has_cutoff: false }
    }

    /// Takes a row.
    #[inline]
    pub fn push<'q>(&mut self, cx: &'q Context, key: K, row: impl FnOnce() -> Row) -> Flow
    where
        K: SortKey<'q>,
    {
        if self.has_cutoff && key.order(cx, &self.rows[self.keep - 1].0)?.is_ge() {
            return Ok(());
        }
        super::push(&mut self.rows, (key, row()));
        if self.rows.len() / 2 >= self.keep { self.trim(cx) } else { Ok(()) }
    }

    #[inline(never)]
    fn trim<'q>(&mut self, cx: &'q Context) -> Flow
    where
        K: SortKey<'q>,
    {
        sort(&mut self.rows, |a, b| a.0.order(cx, &b.0))?;
        self.rows.truncate(self.keep);
        self.has_cutoff = true;
        Ok(())
    }

    /// Visits the rows in order.
    #[inline]
    pub fn finish<'q>(mut self, cx: &'q Context, mut visit: impl FnMut(Row) -> Flow) -> Flow
    where
        K: SortKey<'q>,
    {
        self.trim(cx)?;
        self.rows.into_iter().try_for_each(|(_, row)| visit(row))
    }
}

/// A stable sort by an order that can fail.
fn sort<T>(rows: &mut [T], order: impl Fn(&T, &T) -> Outcome<Ordering>) -> Flow {
    // The standard sort may panic on an inconsistent order, so values that have none at all are found first. Where
    // the order cannot fail, this loop is optimised away.
    rows.iter().try_for_each(|row| order(row, row).map(drop))?;
    let mut flow = Ok(());
    rows.sort_by(|a, b| {
        order(a, b).unwrap_or_else(|Halt| {
            flow = Err(Halt);
            Ordering::Equal
        })
    });
    flow
}
