//! The feature `serde`.

use ::serde::de::DeserializeOwned;
use ::serde::{Serialize, Serializer};
use ogo_runtime::error::Error;
use ogo_runtime::result::serde::{NamedRow, deserialize_row};

use crate::Rows;

impl Rows<'_> {
    /// Each row as a `T`, by the rules of `ResultSet::deserialize`.
    ///
    /// # Errors
    ///
    /// If a value does not fit, with its row and column.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<Vec<T>, Error> {
        let columns: Vec<_> = self.columns().iter().map(String::as_str).collect();
        (1..).zip(self).map(|(number, row)| deserialize_row(number, &columns, row)).collect()
    }
}

/// A sequence of rows, each a map from the names of the columns.
impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let columns: Vec<_> = self.columns().iter().map(String::as_str).collect();
        serializer.collect_seq(self.iter().map(|row| NamedRow(&columns, row.as_slice())))
    }
}
