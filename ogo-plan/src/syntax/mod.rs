//! The text of a query as a tree.

pub mod ast;
mod grammar;
mod keyword;
mod lexer;
mod literal;
mod operator;
mod print;

use crate::diagnostic::Diagnostic;

/// Parses one query, which may end with a semicolon.
///
/// ```
/// let query = ogo_plan::syntax::parse("match (n:Person) return n.name").unwrap();
/// assert_eq!(query.first.clauses.len(), 2);
/// ```
///
/// # Errors
///
/// A place where the text is not Cypher, or nests deeper than [`MAX_DEPTH`].
pub fn parse(source: &str) -> Result<ast::Query, Diagnostic> {
    grammar::parse(source, lexer::tokenize(source)?)
}

/// How deep a query may nest.
///
/// It bounds the height of the tree, so later passes may recurse over it: each operator, property access, call,
/// collection, subquery and parenthesised path is a level, and so is the map or `WHERE` inside a node or relationship.
/// A run of operators of one precedence, such as `a OR b OR c` or `a + b - c`, is one level however long it is.
/// Grouping parentheses add no level to the tree, and may themselves nest this deep.
pub const MAX_DEPTH: usize = 64;
