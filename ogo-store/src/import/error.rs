//! Faults in the files of an import.

use std::fmt;
use std::path::{Path, PathBuf};

/// Why an import failed, and where. It displays as `file:line:column: message`.
#[derive(Clone, PartialEq, Eq)]
pub struct ImportError(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ImportErrorKind,
    file: PathBuf,
    line_and_column: Option<(usize, usize)>,
    message: String,
}

/// The kinds of [`ImportError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImportErrorKind {
    /// A file cannot be read.
    Unreadable,
    /// A file is neither UTF-8 nor UTF-16.
    Undecodable,
    /// The delimiter cannot be one, or is not that of the file.
    InvalidDelimiter,
    /// A header is missing, has a field that means nothing, or lacks one that the file needs.
    InvalidHeader,
    /// A row has more or fewer fields than the header, or a quote out of place.
    InvalidRow,
    /// A field does not hold what its header says.
    InvalidValue,
    /// Two nodes in one id space have the same id.
    DuplicateId,
    /// No node has the id that a relationship starts or ends at.
    MissingNode,
}

impl ImportError {
    pub(super) fn in_file(kind: ImportErrorKind, file: &Path, message: String) -> Self {
        Self(Box::new(Details { kind, file: file.to_owned(), line_and_column: None, message }))
    }

    pub(super) fn at(mut self, line: usize, column: usize) -> Self {
        self.0.line_and_column = Some((line, column));
        self
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ImportErrorKind {
        self.0.kind
    }

    /// The file, as it was given.
    pub fn file(&self) -> &Path {
        &self.0.file
    }

    /// The line as an editor counts it, from 1. `None` if the file was not read.
    pub fn line(&self) -> Option<usize> {
        self.0.line_and_column.map(|(line, _)| line)
    }

    /// Which field of the row, from 1. `None` if the file was not read.
    pub fn column(&self) -> Option<usize> {
        self.0.line_and_column.map(|(_, column)| column)
    }
}

impl fmt::Display for ImportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, line_and_column, message, .. } = &*self.0;
        match line_and_column {
            Some((line, column)) => write!(f, "{}:{line}:{column}: {message}", file.display()),
            None => write!(f, "{}: {message}", file.display()),
        }
    }
}

impl fmt::Debug for ImportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl std::error::Error for ImportError {}

/// Text from a file as a message shows it: quoted, escaped, and clipped if it is long.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
