//! The derive that opens a type to writes.

/// Lets queries create, change and delete values of a type that also derives [`Queryable`](macro@crate::Queryable).
///
/// Like `Deserialize`, it opens the type's private fields to other code. A field that is marked `#[ogo(read_only)]`
/// stays closed, as does one that is `skip`, `opaque` or read `with` a function.
pub use ogo_macros::Writable;

/// Runs the examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/writes.md")]
struct Manual;
