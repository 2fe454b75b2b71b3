//! Assertions and invariants.

pub use ogo_runtime::check::{Invariant, Violation};

/// States an invariant of a type, or has the methods of an `impl` check their type's invariants.
///
/// ```
/// use ogo::{Invariant, Queryable, ogo_invariant};
///
/// #[derive(Queryable)]
/// #[ogo_invariant(name = "sorted", never = "MATCH (a:Link)-[:next]->(b) WHERE a.key > b.key RETURN a, b")]
/// #[ogo_invariant(name = "counted", holds = "MATCH (n:Link) RETURN count(n) = $1.len")]
/// struct List {
///     head: Option<Box<Link>>,
///     len: usize,
/// }
///
/// #[derive(Queryable)]
/// struct Link {
///     key: i32,
///     next: Option<Box<Link>>,
/// }
///
/// #[ogo_invariant]
/// impl List {
///     pub fn push_least(&mut self, key: i32) {
///         self.head = Some(Box::new(Link { key, next: self.head.take() }));
///         self.len += 1;
///     }
/// }
///
/// let mut list = List { head: None, len: 0 };
/// list.push_least(2);
/// list.push_least(1);
///
/// list.head.as_mut().unwrap().key = 3;
/// let violation = list.check_invariants().unwrap_err();
/// assert_eq!(violation.name(), "sorted");
/// assert!(violation.to_string().contains("b = (:Link {key: 2}) at root.head.next"));
/// ```
///
/// # On a struct or an enum
///
/// Each attribute states one invariant, and together they implement [`Invariant`]. The value is the query's root, `$1`.
///
/// | key | meaning |
/// | --- | --- |
/// | `holds = "…"` | the query gives exactly one row, which is `true` |
/// | `never = "…"` | the query gives no row; any rows are the witnesses, and `RETURN` is optional |
/// | `name = "…"` | what a [`Violation`] calls it |
/// | `bound = "K: Ord"` | what the query needs of the type's parameters |
/// | `crate = path` | where `ogo` is, if it is renamed or re-exported |
///
/// # On an `impl`
///
/// With debug assertions on, or in every build with `#[ogo_invariant(always)]`, these functions check the invariants
/// and panic with the [`Violation`]. Each must be `pub`, `pub(…)`, or in the `impl` of a trait.
///
/// | function | is checked |
/// | --- | --- |
/// | no `self`, and returns `Self`, also in an `Option`, `Result` or `Box` | on every return |
/// | `&mut self` | on every return, `?` and the end of an `async fn` included |
/// | `&mut self`, with `&`, a lifetime or `impl` in the return type | on entry |
///
/// A `const fn`, a method marked `#[ogo_invariant(skip)]` and a method that panics are not checked.
///
/// ```should_panic
/// use ogo as graphs;
///
/// #[derive(graphs::Queryable)]
/// #[graphs::ogo_invariant(holds = "RETURN $1.low <= $1.high", bound = "T: PartialOrd", crate = graphs)]
/// struct Interval<T> {
///     low: T,
///     high: T,
/// }
///
/// #[graphs::ogo_invariant(always)]
/// impl<T: PartialOrd> Interval<T> {
///     pub fn new(low: T, high: T) -> Self {
///         Self { low, high }
///     }
///
///     #[ogo_invariant(skip)]
///     pub fn unchecked(low: T, high: T) -> Self {
///         Self { low, high }
///     }
/// }
///
/// Interval::unchecked(2, 1);
/// Interval::new(2, 1); // Panics.
/// ```
pub use ogo_macros::ogo_invariant;

/// Asserts that a query gives exactly one row, which is `true`.
///
/// The arguments are those of [`cypher!`](crate::cypher). A message may follow them, as in [`assert!`].
///
/// ```
/// let sizes = [3, 4, 5];
/// ogo::assert_holds!("UNWIND $sizes AS size RETURN sum(size) = 12");
/// ogo::assert_holds!("RETURN size($1) = $2", sizes, 3, "the sizes are {sizes:?}");
/// ```
///
/// # Panics
///
/// If the query gives `false`, null, no row or several rows, or fails while it runs. The panic says which it was.
#[macro_export]
macro_rules! assert_holds {
    ($($input:tt)*) => { $crate::__private::assertion!($crate holds $($input)*) };
}

/// Asserts that a query gives no row.
///
/// The arguments are those of [`cypher!`](crate::cypher). A message may follow them, as in [`assert!`]. With no
/// `RETURN`, the query's variables are the witnesses.
///
/// ```should_panic
/// #[derive(ogo::Queryable)]
/// struct Account {
///     balance: i64,
/// }
///
/// let accounts = [Account { balance: 5 }, Account { balance: -1 }];
/// // Panics, and shows: a = (:Account {balance: -1}) at root[1]
/// ogo::assert_never!("MATCH (a:Account) WHERE a.balance < 0", accounts, "overdrawn on day {}", 3);
/// ```
///
/// # Panics
///
/// If the query gives a row, or fails while it runs. The panic shows the first few rows, and the way from the root to
/// each node in them.
#[macro_export]
macro_rules! assert_never {
    ($($input:tt)*) => { $crate::__private::assertion!($crate never $($input)*) };
}

/// As [`assert_holds!`], but only with debug assertions on. Any other build checks its types, and keeps no code of it.
///
/// ```
/// ogo::debug_assert_holds!("RETURN all(n IN $1 WHERE n > 0)", [1, 2, 3]);
/// ```
#[macro_export]
macro_rules! debug_assert_holds {
    ($($input:tt)*) => { if ::core::cfg!(debug_assertions) { $crate::assert_holds!($($input)*); } };
}

/// As [`assert_never!`], but only with debug assertions on. Any other build checks its types, and keeps no code of it.
///
/// ```
/// ogo::debug_assert_never!("UNWIND $1 AS n WITH n, count(*) AS copies WHERE copies > 1", [1, 2, 3]);
/// ```
#[macro_export]
macro_rules! debug_assert_never {
    ($($input:tt)*) => { if ::core::cfg!(debug_assertions) { $crate::assert_never!($($input)*); } };
}
