//! The way for other crates to add containers.

pub use ogo_runtime::containers::{Collection, DynQueryable, Mapping};

/// Lets queries read a container of your own, which implements [`Collection`] or
/// [`Mapping`].
///
/// | call | the container |
/// | --- | --- |
/// | `container!(impl[T] Ring<T>: sequence of T)` | has items, and its relationships have an `index` |
/// | `container!(impl[T] Bag<T>: set of T)` | has items, in no order that matters |
/// | `container!(impl[K, V] Table<K, V>: map of K => V)` | has values, and its relationships have a `key` |
///
/// The brackets hold the generic parameters with their bounds and no trailing comma; leave them out if there are none.
/// Like those of `std`, the container is then a property if its items are, and relationships if they hold nodes.
///
/// ```
/// use ogo::{Collection, Queryable, container, cypher};
///
/// struct Stack<T>(Vec<T>);
///
/// impl<T> Collection for Stack<T> {
///     type Item = T;
///
///     fn items(&self) -> impl Iterator<Item = &T> {
///         self.0.iter().rev()
///     }
/// }
///
/// container!(impl[T] Stack<T>: sequence of T);
///
/// #[derive(Queryable)]
/// struct Thread {
///     frames: Stack<Frame>,
/// }
///
/// #[derive(Queryable)]
/// struct Frame {
///     function: &'static str,
/// }
///
/// let thread = Thread { frames: Stack(vec![Frame { function: "main" }, Frame { function: "parse" }]) };
/// assert_eq!(cypher!("MATCH (:Thread)-[:frames {index: 0}]->(top) RETURN top.function", thread).single(), "parse");
/// ```
pub use ogo_runtime::container;
