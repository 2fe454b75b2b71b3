//! The derive, with its manual.

/// Lets queries read a type.
///
/// A struct, or an enum with fields, becomes a node that is labelled with its type. A field that holds other nodes,
/// through any nesting of options, pointers, collections, cells and locks, gives relationships that are named after the
/// field. Any other field is a property. An enum with no fields is text. Private fields are included.
///
/// ```
/// use ogo::{Queryable, cypher};
///
/// #[derive(Queryable)]
/// struct Atlas {
///     #[ogo(arena)]
///     towns: Vec<Town>,
/// }
///
/// #[derive(Queryable)]
/// struct Town {
///     name: &'static str,
///     kind: Kind,
///     roads: Vec<Road>,
/// }
///
/// #[derive(Queryable)]
/// #[ogo(rename_all = "lowercase")]
/// enum Kind {
///     Port,
///     Inland,
/// }
///
/// #[derive(Queryable)]
/// #[ogo(relationship)]
/// struct Road {
///     #[ogo(target, index = Atlas::towns)]
///     to: usize,
///     km: u32,
/// }
///
/// let leeds = Town { name: "Leeds", kind: Kind::Inland, roads: vec![Road { to: 1, km: 98 }] };
/// let hull = Town { name: "Hull", kind: Kind::Port, roads: vec![] };
/// let atlas = Atlas { towns: vec![leeds, hull] };
///
/// let km: u32 = cypher!("MATCH (:Town {name: 'Leeds'})-[r:roads]->({kind: 'port'}) RETURN r.km", atlas).single();
/// assert_eq!(km, 98);
/// ```
///
/// A field of a type that ogo does not know is a build error. Nothing is left out unless you say so.
///
/// # Attributes
///
/// All go inside `#[ogo(…)]`. The package's `docs/attributes.md` has the details, and an example of each.
///
/// | on a type | effect |
/// | --- | --- |
/// | `rename = "Name"` | the label that `labels(n)` and `dyn` queries see |
/// | `rename_all = "camelCase"` | renames the fields of a struct or a variant, or the variants of an enum |
/// | `transparent` | the struct stands for its one field |
/// | `relationship` | the struct is a relationship to its `target`, and its other fields are properties |
/// | `remote = Foreign` | describes a type of another crate, for `with` |
/// | `covariant` | proves that the lifetimes can shrink, so that a node found by its label can be returned |
/// | `bound = "K: Trait"` | replaces the inferred bounds on type parameters |
/// | `crate = path` | where `ogo` is, if it is renamed or re-exported |
///
/// | on a field | effect |
/// | --- | --- |
/// | `rename = "name"` | its name in queries; also on a variant |
/// | `skip` | hides it |
/// | `opaque` | a leaf of any type, which can be returned, compared and have its methods called |
/// | `with = path` | reads it through a function, or through a `remote` definition |
/// | `getter = path` | in a `remote` definition, reads a private field through a function |
/// | `arena` | keys can lead into it |
/// | `index = Owner::items` | it holds keys into that arena of the nearest enclosing `Owner` |
/// | `target` | where a `relationship` leads |
/// | `read_only` | closes it to queries that write |
/// | `wait` | queries wait for its locks instead of failing |
/// | `unsafe(deref)` | queries follow its raw pointers, which you promise are null or valid |
/// | `bound = "K: Trait"` | replaces the bounds inferred from this field |
pub use ogo_macros::Queryable;

/// Runs the examples in the manual.
#[cfg(all(doctest, feature = "std"))]
#[doc = include_str!("../docs/attributes.md")]
struct Manual;
