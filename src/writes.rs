//! The derive that opens a type to writes.

/// Lets queries create, change and delete values of a type that also derives [`Queryable`](macro@crate::Queryable).
///
/// Like `Deserialize`, it opens the type's private fields to other code. A field that is marked `#[ogo(read_only)]`
/// stays closed, as does one that is `skip`, `opaque` or read `with` a function.
///
/// ```
/// use ogo::{Queryable, Writable, cypher};
///
/// #[derive(Queryable, Writable)]
/// struct Account {
///     #[ogo(read_only)]
///     number: u32,
///     balance: i64,
/// }
///
/// let mut accounts = vec![Account { number: 1, balance: 50 }, Account { number: 2, balance: 0 }];
/// cypher!("MATCH (a:Account {number: 2}) SET a.balance = a.balance + 10", &mut accounts);
/// assert_eq!(accounts[1].balance, 10);
/// ```
pub use ogo_macros::Writable;

/// Runs the examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/writes.md")]
struct Manual;
