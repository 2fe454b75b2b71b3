//! Queries that change live objects.

mod arenas;
mod containers;
mod in_place;
mod owned;
mod shared;
#[cfg(feature = "store")]
mod twin;

use ogo::{Error, ErrorKind, ResultSet};

/// Asserts that a write failed, with a message that has `words` in it.
#[track_caller]
fn refused<Row>(outcome: Result<ResultSet<Row>, Error>, kind: ErrorKind, words: &str) {
    let error = outcome.err().expect("the write must fail");
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}
