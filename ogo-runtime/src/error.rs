//! What can go wrong while a query runs.

use alloc::{boxed::Box, string::String};
use core::fmt;

use crate::check::Violation;

/// Why a query could not give its answer.
#[derive(Clone)]
pub struct Error(Box<(ErrorKind, String, Option<Violation>)>);

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        Self(Box::new((kind, alloc::fmt::format(message), None)))
    }

    pub(crate) fn violated(violation: Violation) -> Self {
        Self(Box::new((ErrorKind::Invariant, alloc::format!("the write was undone: {violation}"), Some(violation))))
    }

    /// The invariant that a write would have broken.
    pub fn violation(&self) -> Option<&Violation> {
        self.0.2.as_ref()
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }
}

/// The rows of a query, or a panic at the caller.
#[inline(always)]
#[track_caller]
pub fn rows_or_panic<Rows>(result: Result<Rows, Error>) -> Rows {
    #[cold]
    #[inline(never)]
    #[track_caller]
    fn fail(error: &Error) -> ! {
        panic!("the query failed: {error}")
    }
    match result {
        Ok(rows) => rows,
        Err(error) => fail(&error),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.1)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.kind() == other.kind() && self.0.1 == other.0.1
    }
}

impl Eq for Error {}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.violation().map(|violation| violation as _)
    }
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An integer result does not fit its type.
    Overflow,
    /// An integer is divided by zero.
    DivisionByZero,
    /// An operation is given a value of a type that it does not take.
    InvalidType,
    /// An operation is given a value outside its domain, such as a negative limit.
    InvalidValue,
    /// A cell is mutably borrowed, or a lock is held.
    Busy,
    /// A lock is poisoned.
    Poisoned,
    /// A key leads to no item of its arena.
    DanglingKey,
    /// A key has no single enclosing owner whose arena could resolve it.
    NoOwner,
    /// A result would borrow from something that does not outlive the query.
    ShortBorrow,
    /// A node or a relationship is read or changed after the query has deleted it.
    Deleted,
    /// A node is deleted, and still has relationships when the query ends.
    StillConnected,
    /// A stored property is given a value that it cannot hold, such as a map or a node.
    InvalidProperty,
    /// `MERGE` would have to create a property that is null.
    NullInMerge,
    /// A write is to a type or a field that is not open to it, or through a shared pointer with no cell or lock.
    NotWritable,
    /// A write would give a node a second owner, leave a created one with none, or make a cycle of owners.
    Ownership,
    /// A write would empty a field that cannot be empty, or fill one that is full.
    Cardinality,
    /// A write would break an invariant of the root. [`Error::violation`] tells which.
    Invariant,
}
