//! The text of a query as a tree.

pub mod ast;

/// How deep a query may nest.
///
/// It bounds the height of the tree, so later passes may recurse over it: each operator, property access, call,
/// collection, subquery and parenthesised path is a level. A run of operators of one precedence, such as
/// `a OR b OR c` or `a + b - c`, is one level however long it is. Grouping parentheses add no level to the tree, and
/// may themselves nest this deep.
pub const MAX_DEPTH: usize = 64;
