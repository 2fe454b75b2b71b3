//! The query macros. Each hands its input to one procedural macro, with the path of this crate.

/// Runs a Cypher query over live objects, and gives a [`ResultSet`](crate::ResultSet) of typed rows.
///
/// The query is parsed, checked and planned while the crate builds, and becomes plain loops over the objects' fields.
/// After its text come the root, which is `$1`, further arguments `$2`, `$3` and so on, and named ones as
/// `name = value`. A `$name` that is not passed is taken from the enclosing scope. Every argument is evaluated once and
/// borrowed.
///
/// ```
/// use ogo::{Queryable, cypher};
///
/// #[derive(Queryable)]
/// struct Team {
///     members: Vec<Person>,
/// }
///
/// #[derive(Queryable)]
/// struct Person {
///     name: String,
///     age: u32,
/// }
///
/// let person = |name: &str, age| Person { name: name.into(), age };
/// let team = Team { members: vec![person("a", 41), person("b", 29), person("c", 35)] };
///
/// let least = 30;
/// let rows = cypher!("MATCH (p:Person) WHERE p.age > $least RETURN p.name, p.age ORDER BY p.age", team);
/// assert_eq!(rows.into_vec(), [("c".into(), 35), ("a".into(), 41)]);
///
/// let older: i64 = cypher!("MATCH (p:Person), (q {$2}) WHERE p.age > q.age RETURN count(p)", team, team.members[1]).single();
/// assert_eq!(older, 2);
/// ```
///
/// # Panics
///
/// If the query fails while it runs. [`try_cypher!`](crate::try_cypher) returns the error instead.
#[macro_export]
macro_rules! cypher {
    ($($input:tt)*) => { $crate::__private::query!($crate cypher $($input)*) };
}

/// As [`cypher!`], but gives a `Result` with an [`Error`](crate::Error) where that would panic.
///
/// ```
/// let error = ogo::try_cypher!("UNWIND [2, 1, 0] AS n RETURN 6 / n").unwrap_err();
/// assert_eq!(error.kind(), ogo::ErrorKind::DivisionByZero);
/// ```
#[macro_export]
macro_rules! try_cypher {
    ($($input:tt)*) => { $crate::__private::query!($crate try_cypher $($input)*) };
}

/// As [`cypher!`], with the query in a file. The path is relative to the package, and editing the file rebuilds it.
///
/// ```
/// // The file holds: UNWIND $numbers AS n RETURN sum(n)
/// let total: i64 = ogo::cypher_file!("tests/queries/files/total.cypher", numbers = [1, 2, 3]).single();
/// assert_eq!(total, 6);
/// ```
#[macro_export]
macro_rules! cypher_file {
    ($($input:tt)*) => { $crate::__private::query!($crate cypher_file $($input)*) };
}

/// As [`try_cypher!`](crate::try_cypher), with the query in a file as for [`cypher_file!`].
///
/// ```
/// let error = ogo::try_cypher_file!("tests/queries/files/total.cypher", numbers = [i64::MAX, 1]).unwrap_err();
/// assert_eq!(error.kind(), ogo::ErrorKind::Overflow);
/// ```
#[macro_export]
macro_rules! try_cypher_file {
    ($($input:tt)*) => { $crate::__private::query!($crate try_cypher_file $($input)*) };
}

/// The plan of a query as a `&'static str`, a step to a line. It is for reading, and its wording may change.
///
/// ```
/// let plan = ogo::explain!("MATCH (child)<-[:left]-(n:Node) RETURN child");
/// assert!(plan.starts_with("Scan (n:Node)"), "a pattern written backwards is walked forwards");
/// ```
#[macro_export]
macro_rules! explain {
    ($($input:tt)*) => { $crate::__private::query!($crate explain $($input)*) };
}
