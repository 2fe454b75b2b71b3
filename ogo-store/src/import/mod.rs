//! Reads the CSV files of `neo4j-admin database import` into a store.

mod decode;
mod error;
mod header;
mod ids;
mod load;
mod records;
mod source;
mod table;
mod values;

use ogo_runtime::dynamic::Changes;

use crate::Store;
pub use error::{ImportError, ImportErrorKind};
use header::IdType;
use load::Loader;
pub use source::CsvSource;

/// A list of CSV files in the format of `neo4j-admin`, and how they are written.
///
/// The files of nodes are read first, and then those of relationships, each in the order given. Ids connect the files
/// of one import; they do not find the nodes that the store had before.
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is read until `load` is called"]
pub struct CsvImport {
    dialect: Dialect,
    nodes: Vec<(CsvSource, Vec<String>)>,
    relationships: Vec<(CsvSource, Option<String>)>,
}

#[derive(Clone, Copy, Debug)]
struct Dialect {
    /// `None` if the caller did not say.
    delimiter: Option<char>,
    array_delimiter: char,
    has_quotes: bool,
    keeps_quoted_empty: bool,
    id_type: IdType,
}

impl Default for Dialect {
    fn default() -> Self {
        Self {
            delimiter: None,
            array_delimiter: ';',
            has_quotes: true,
            keeps_quoted_empty: false,
            id_type: IdType::Text,
        }
    }
}

impl CsvImport {
    /// An import of no files, with `,` between fields, `;` between the items of arrays, and ids that are text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the character between fields.
    pub fn delimiter(mut self, delimiter: char) -> Self {
        self.dialect.delimiter = Some(delimiter);
        self
    }

    /// Sets the character between the items of an array, and between labels.
    pub fn array_delimiter(mut self, delimiter: char) -> Self {
        self.dialect.array_delimiter = delimiter;
        self
    }

    /// Reads ids as integers, so that `07` and `7` are one id and `id:ID` makes an integer property.
    pub fn integer_ids(mut self) -> Self {
        self.dialect.id_type = IdType::Integer;
        self
    }

    /// Reads `"` as any other character.
    pub fn without_quotes(mut self) -> Self {
        self.dialect.has_quotes = false;
        self
    }

    /// Reads `""` as empty text or an empty array. Otherwise it is an absent property, as an empty field is.
    pub fn keep_quoted_empty(mut self) -> Self {
        self.dialect.keeps_quoted_empty = true;
        self
    }

    /// Adds a file of nodes. Each gets `labels`, and those in its `:LABEL` fields.
    pub fn nodes(mut self, source: impl Into<CsvSource>, labels: &[&str]) -> Self {
        self.nodes.push((source.into(), labels.iter().map(|&label| label.to_owned()).collect()));
        self
    }

    /// Adds a file of relationships. Each has the type in its `:TYPE` field, or else `of_type`, which may be `None`.
    pub fn relationships<'t>(mut self, source: impl Into<CsvSource>, of_type: impl Into<Option<&'t str>>) -> Self {
        self.relationships.push((source.into(), of_type.into().map(str::to_owned)));
        self
    }

    /// Adds what the files hold to `store`, and counts it.
    ///
    /// # Errors
    ///
    /// The first fault in any file. The store is then as it was.
    pub fn load(&self, store: &mut Store) -> Result<Changes, ImportError> {
        let mut loader = Loader::new(store.transaction(), self.dialect);
        for (source, labels) in &self.nodes {
            loader.nodes(source, labels)?;
        }
        for (source, of_type) in &self.relationships {
            loader.relationships(source, of_type.as_deref())?;
        }
        Ok(loader.commit())
    }
}
