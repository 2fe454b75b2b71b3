//! The result of a run.

use std::ops::Deref;
use std::sync::Arc;
use std::{fmt, slice, vec};

use ogo_runtime::dynamic::Changes;
use ogo_runtime::result::{Value, write_table};

/// The rows that a query returned, each with one value for each column.
///
/// It derefs to `[Vec<Value>]`, and displays as a table. A query with no `RETURN` gives no rows.
#[derive(Clone, Debug)]
pub struct Rows<'g> {
    pub(crate) columns: Arc<[String]>,
    pub(crate) rows: Vec<Vec<Value<'g>>>,
    pub(crate) changes: Changes,
}

impl<'g> Rows<'g> {
    /// The names of the columns: the alias, or else the text of the expression.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// What the query changed, which is nothing if it only reads.
    pub fn changes(&self) -> Changes {
        self.changes
    }

    /// The rows.
    pub fn into_vec(self) -> Vec<Vec<Value<'g>>> {
        self.rows
    }

    /// Writes the table, with values cut short where a line would be over `width` columns.
    pub(crate) fn write_table(&self, f: &mut fmt::Formatter<'_>, width: usize) -> fmt::Result {
        let columns: Vec<_> = self.columns.iter().map(String::as_str).collect();
        write_table(f, &columns, &mut self.rows.iter().cloned(), width)
    }
}

impl<'g> Deref for Rows<'g> {
    type Target = [Vec<Value<'g>>];

    fn deref(&self) -> &Self::Target {
        &self.rows
    }
}

impl<'g> IntoIterator for Rows<'g> {
    type Item = Vec<Value<'g>>;
    type IntoIter = vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.rows.into_iter()
    }
}

impl<'a, 'g> IntoIterator for &'a Rows<'g> {
    type Item = &'a Vec<Value<'g>>;
    type IntoIter = slice::Iter<'a, Vec<Value<'g>>>;

    fn into_iter(self) -> Self::IntoIter {
        self.rows.iter()
    }
}

impl fmt::Display for Rows<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_table(f, usize::MAX)
    }
}
