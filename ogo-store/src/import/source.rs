//! Where the bytes of an import come from.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use super::error::{ImportError, ImportErrorKind};

/// A table with one header: a file, bytes in memory, or several of those in a row. Any path converts to one.
#[derive(Clone, Debug)]
pub struct CsvSource {
    pub(super) first: Part,
    pub(super) rest: Vec<Part>,
}

#[derive(Clone)]
pub(super) struct Part {
    pub name: PathBuf,
    /// `None` for the file of that name.
    bytes: Option<Arc<Vec<u8>>>,
}

impl CsvSource {
    /// The content of a file that has been read already. Errors call it `name`.
    pub fn in_memory(name: impl Into<PathBuf>, content: impl Into<Vec<u8>>) -> Self {
        Self { first: Part { name: name.into(), bytes: Some(Arc::new(content.into())) }, rest: Vec::new() }
    }

    /// Adds rows that have no header of their own.
    #[must_use]
    pub fn followed_by(mut self, rows: impl Into<Self>) -> Self {
        let Self { first, rest } = rows.into();
        self.rest.push(first);
        self.rest.extend(rest);
        self
    }
}

impl<P: AsRef<Path>> From<P> for CsvSource {
    fn from(path: P) -> Self {
        Self { first: Part { name: path.as_ref().to_owned(), bytes: None }, rest: Vec::new() }
    }
}

impl Part {
    pub fn read(&self) -> Result<Cow<'_, [u8]>, ImportError> {
        match &self.bytes {
            Some(bytes) => Ok(Cow::Borrowed(bytes)),
            None => fs::read(&self.name).map(Cow::Owned).map_err(|error| {
                ImportError::in_file(ImportErrorKind::Unreadable, &self.name, format!("cannot be read: {error}"))
            }),
        }
    }
}

impl fmt::Debug for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(f)
    }
}
