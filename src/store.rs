//! The feature `store`.

pub use ogo_store::{Capturable, LocalStore, Store};

/// Reads the CSV files of `neo4j-admin database import` into a [`Store`].
///
/// ```
/// use ogo::import::{CsvImport, CsvSource};
///
/// let mut store = ogo::Store::new();
/// let changes = CsvImport::new()
///     .nodes(CsvSource::in_memory("people.csv", "name:ID,age:int\nAnn,41\nBob,29\n"), &["Person"])
///     .relationships(CsvSource::in_memory("knows.csv", ":START_ID,:END_ID\nAnn,Bob\n"), "KNOWS")
///     .load(&mut store)?;
/// assert_eq!((changes.nodes_added, changes.relationships_added), (2, 1));
/// # Ok::<(), ogo::import::ImportError>(())
/// ```
pub mod import {
    pub use ogo_store::import::{CsvImport, CsvSource, ImportError, ImportErrorKind};
}
