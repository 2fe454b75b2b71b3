//! The rows of a query.

use alloc::boxed::Box;
use alloc::vec::{self, Vec};
use core::iter::{Chain, FusedIterator};
use core::mem::ManuallyDrop;
use core::ops::Deref;
use core::{fmt, option, slice};

use super::{Value, table};
use crate::dynamic::Changes;
use crate::rows::push;

/// The rows that a query returned. A row is a tuple, the bare value where there is one column, or `()` where there is
/// none.
///
/// It derefs to `[Row]`, and displays as a table. A single row is kept inline, with no allocation.
#[derive(Clone)]
pub struct ResultSet<Row> {
    columns: &'static [&'static str],
    /// The row, if there is exactly one.
    only: Option<Row>,
    /// The rows, if there are two or more.
    several: Vec<Row>,
    /// Boxed, so that a query that only reads hardly pays for it.
    changes: Option<Box<Changes>>,
}

impl<Row> ResultSet<Row> {
    /// The one row.
    ///
    /// # Panics
    ///
    /// If there is none, or more than one.
    #[inline]
    #[track_caller]
    pub fn single(self) -> Row {
        match self.only {
            Some(row) => row,
            None => not_single(self.several.len()),
        }
    }

    /// The rows.
    #[inline]
    pub fn into_vec(self) -> Vec<Row> {
        match self.only {
            Some(row) => alloc::vec![row],
            None => self.several,
        }
    }

    /// The names of the columns: the alias, or else the text of the expression.
    #[inline]
    pub fn columns(&self) -> &'static [&'static str] {
        self.columns
    }

    /// What the query changed, which is nothing if it only reads.
    pub fn changes(&self) -> Changes {
        self.changes.as_deref().copied().unwrap_or_default()
    }

    /// The rows with their types erased, each with one value for each column.
    pub fn into_values<'g>(self) -> Vec<Vec<Value<'g>>>
    where
        Row: Into<Value<'g>>,
    {
        let width = self.columns.len();
        self.into_iter().map(|row| cells(row.into(), width)).collect()
    }

    #[doc(hidden)]
    #[inline]
    pub fn __new(columns: &'static [&'static str]) -> Self {
        Self { columns, only: None, several: Vec::new(), changes: None }
    }

    #[doc(hidden)]
    pub fn __set_changes(&mut self, changes: Changes) {
        self.changes = Some(Box::new(changes));
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __push(&mut self, row: Row) {
        let row = ManuallyDrop::new(row);
        if self.several.is_empty() {
            core::hint::cold_path();
            match self.only.take() {
                None => return self.only = Some(ManuallyDrop::into_inner(row)),
                Some(first) => push(&mut self.several, first),
            }
        }
        push(&mut self.several, ManuallyDrop::into_inner(row));
    }

    #[doc(hidden)]
    #[inline]
    pub fn __reserve(&mut self, additional: usize) {
        let room = additional.saturating_add(self.only.is_some().into());
        if room > 1 {
            self.several.reserve(room);
        }
    }
}

#[cold]
#[track_caller]
fn not_single(count: usize) -> ! {
    panic!("expected exactly one row, but the query returned {count} rows")
}

/// Takes a row apart. A tuple has become a list, which only the number of columns tells from one column of lists.
pub(super) fn cells(row: Value<'_>, width: usize) -> Vec<Value<'_>> {
    match (width, row) {
        (0, _) => Vec::new(),
        (2.., Value::List(cells)) => cells,
        (_, only) => alloc::vec![only],
    }
}

impl<Row> Deref for ResultSet<Row> {
    type Target = [Row];

    #[inline]
    fn deref(&self) -> &[Row] {
        self.only.as_ref().map_or(&self.several, slice::from_ref)
    }
}

impl<Row> AsRef<[Row]> for ResultSet<Row> {
    #[inline]
    fn as_ref(&self) -> &[Row] {
        self
    }
}

impl<Row> From<ResultSet<Row>> for Vec<Row> {
    #[inline]
    fn from(rows: ResultSet<Row>) -> Self {
        rows.into_vec()
    }
}

/// Result sets are equal if their rows are, in order. The names of the columns do not count.
impl<Row: PartialEq<Other>, Other> PartialEq<ResultSet<Other>> for ResultSet<Row> {
    fn eq(&self, other: &ResultSet<Other>) -> bool {
        **self == **other
    }
}

impl<Row: Eq> Eq for ResultSet<Row> {}

impl<Row: core::hash::Hash> core::hash::Hash for ResultSet<Row> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self[..].hash(state);
    }
}

impl<Row: PartialEq<Other>, Other, const N: usize> PartialEq<[Other; N]> for ResultSet<Row> {
    fn eq(&self, other: &[Other; N]) -> bool {
        **self == *other
    }
}

impl<Row: PartialEq<Other>, Other> PartialEq<Vec<Other>> for ResultSet<Row> {
    fn eq(&self, other: &Vec<Other>) -> bool {
        **self == **other
    }
}

impl<Row: fmt::Debug> fmt::Debug for ResultSet<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ResultSet").field("columns", &self.columns).field("rows", &&**self).finish()
    }
}

impl<'g, Row: Clone + Into<Value<'g>>> fmt::Display for ResultSet<Row> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = self.iter().map(|row| cells(row.clone().into(), self.columns.len()));
        table::write(f, self.columns, &mut rows, usize::MAX)
    }
}

impl<'a, Row> IntoIterator for &'a ResultSet<Row> {
    type Item = &'a Row;
    type IntoIter = slice::Iter<'a, Row>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<Row> IntoIterator for ResultSet<Row> {
    type Item = Row;
    type IntoIter = IntoIter<Row>;

    #[inline]
    fn into_iter(self) -> IntoIter<Row> {
        IntoIter(self.only.into_iter().chain(self.several))
    }
}

/// The rows of a [`ResultSet`], by value.
#[derive(Clone, Debug)]
pub struct IntoIter<Row>(Chain<option::IntoIter<Row>, vec::IntoIter<Row>>);

impl<Row> Iterator for IntoIter<Row> {
    type Item = Row;

    #[inline]
    fn next(&mut self) -> Option<Row> {
        self.0.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    #[inline]
    fn fold<B, F: FnMut(B, Row) -> B>(self, initial: B, step: F) -> B {
        self.0.fold(initial, step)
    }
}

impl<Row> DoubleEndedIterator for IntoIter<Row> {
    #[inline]
    fn next_back(&mut self) -> Option<Row> {
        self.0.next_back()
    }
}

impl<Row> ExactSizeIterator for IntoIter<Row> {}

impl<Row> FusedIterator for IntoIter<Row> {}
