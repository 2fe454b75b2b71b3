//! The feature `serde`: results and values serialise, and rows deserialise into the user's types.

mod read_row;
mod read_value;
mod write;

use alloc::vec::Vec;

use serde::de::DeserializeOwned;

use super::set::cells;
use super::{OwnedValue, ResultSet, Value};
use crate::error::{Error, ErrorKind};
use read_row::RowReader;
use read_value::{Mismatch, ValueReader};
pub use write::NamedRow;

impl<Row> ResultSet<Row> {
    /// Each row as a `T`. A struct or a map takes the columns by name, and a tuple by position.
    ///
    /// A single column can also be the whole `T`: a node or a map fills a struct that has no field of the column's name.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidType`], with the row and the column, if a value does not fit.
    pub fn deserialize<'g, T: DeserializeOwned>(&self) -> Result<Vec<T>, Error>
    where
        Row: Clone + Into<Value<'g>>,
    {
        let columns = self.columns();
        let read =
            |(number, row): (_, &Row)| deserialize_row(number, columns, &cells(row.clone().into(), columns.len()));
        (1..).zip(self).map(read).collect()
    }
}

/// A row as a `T`. An error calls it by `number`.
pub fn deserialize_row<T: DeserializeOwned>(number: usize, columns: &[&str], row: &[Value<'_>]) -> Result<T, Error> {
    let cells: Vec<_> = row.iter().map(OwnedValue::from).collect();
    T::deserialize(RowReader { columns, cells: &cells })
        .map_err(|Mismatch(problem)| Error::new(ErrorKind::InvalidType, format_args!("row {number}: {problem}")))
}

impl Value<'_> {
    /// The value as a `T`. A node or a relationship is read as the map of its properties.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::InvalidType`] if it does not fit.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, Error> {
        T::deserialize(ValueReader(&self.into()))
            .map_err(|Mismatch(problem)| Error::new(ErrorKind::InvalidType, format_args!("{problem}")))
    }
}
