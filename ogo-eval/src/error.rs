//! What can go wrong, and where in the text.

use std::fmt;

use ogo_plan::diagnostic::{Diagnostic, excerpt};
use ogo_plan::span::{Location, Span};

/// Why a query could not be prepared or run. It displays with its position, and the query's line above a caret.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    location: Location,
    excerpt: String,
    help: Option<String>,
    cause: Option<ogo_runtime::error::Error>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is no query that can be run: it is wrong, unsupported, or too large.
    InvalidQuery,
    /// The query uses a parameter that was not given.
    MissingParameter,
    /// The query writes, and was not given a `&mut Store`.
    ReadOnly,
    /// The query failed as a compiled one would, whose error is the `source()` of this one.
    Failed(ogo_runtime::error::ErrorKind),
    /// It has more rows than [`Options::max_rows`](crate::Options::max_rows) allows.
    RowLimit,
    /// It needs more memory than [`Options::max_memory`](crate::Options::max_memory) allows.
    MemoryLimit,
    /// It needs more steps than [`Options::max_steps`](crate::Options::max_steps) allows.
    StepLimit,
    /// It was stopped by [`Cancel::cancel`](crate::Cancel::cancel).
    Cancelled,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>, text: &str, span: Span) -> Self {
        let (location, excerpt) = (span.location(text), excerpt(text, span));
        Self(Box::new(Details { kind, message: message.into(), location, excerpt, help: None, cause: None }))
    }

    pub(crate) fn mistake(mistake: Diagnostic, text: &str) -> Self {
        let mut error = Self::new(ErrorKind::InvalidQuery, &mistake.message, text, mistake.span);
        error.0.help = mistake.help;
        error
    }

    pub(crate) fn failure(cause: ogo_runtime::error::Error, text: &str, span: Span) -> Self {
        let mut error = Self::new(ErrorKind::Failed(cause.kind()), cause.to_string(), text, span);
        error.0.cause = Some(cause);
        error
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line of the text at fault, from 1. An error that no one part causes is placed at the start of the query.
    pub fn line(&self) -> usize {
        self.0.location.line
    }

    /// The column of the text at fault, from 1, in characters.
    pub fn column(&self) -> usize {
        self.0.location.column
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}\n{}", self.line(), self.column(), self.0.message, self.0.excerpt)?;
        self.0.help.as_ref().map_or(Ok(()), |help| write!(f, "\nhelp: {help}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {self}", self.kind())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_ref().map(|cause| cause as _)
    }
}
