//! What a query does, as a pipeline of steps that rows flow through.
//!
//! Semantic analysis builds a plan whose patterns are still [`Step::Match`]. The planner replaces those with scans and
//! hops, then rewrites the result. Plans know no Rust types: a label is a path that only rustc can resolve.

mod expression;
mod function;
mod pattern;
mod print;
mod step;
mod visit;
mod write;

pub use expression::*;
pub use function::*;
pub use pattern::*;
pub use step::*;
pub use visit::*;
pub use write::*;

use crate::span::Span;
use crate::syntax::ast::ParameterKey;

/// A whole query.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The steps that make the rows.
    pub pipeline: Pipeline,
    /// What is returned of each row; empty where there is no `RETURN`.
    pub columns: Vec<Column>,
    /// Every variable, indexed by [`Variable`].
    pub variables: Vec<VariableInfo>,
    /// Every argument that the text mentions, once each, indexed by [`Argument`].
    pub arguments: Vec<ArgumentInfo>,
}

impl Plan {
    /// Adds a variable that the text does not name.
    pub fn fresh_variable(&mut self, kind: VariableKind, span: Span) -> Variable {
        self.variables.push(VariableInfo { name: None, kind, span });
        Variable(self.variables.len() - 1)
    }
}

/// Steps in the order that rows meet them. The first is given one row: that of the enclosing pipeline, or an empty one.
pub type Pipeline = Vec<Step>;

/// A column of the result.
#[derive(Clone, Debug)]
pub struct Column {
    /// The alias, or the text of the expression.
    pub name: String,
    /// Evaluated on each row that leaves the pipeline.
    pub value: Expr,
}

/// A slot of a row. One step binds it; [`Step::Narrow`] and [`Head::Retype`] may then give it a better type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

/// What is known of a [`Variable`].
#[derive(Clone, Debug)]
pub struct VariableInfo {
    /// Its name in the text, which other variables may share.
    pub name: Option<String>,
    /// What it holds.
    pub kind: VariableKind,
    /// Where it is declared.
    pub span: Span,
}

/// What a variable holds, as far as the text tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    /// A node, or null.
    Node,
    /// A relationship, or null.
    Relationship,
    /// A path, or null.
    Path,
    /// Anything.
    Value,
}

/// An argument of the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Argument(pub usize);

/// What is known of an [`Argument`].
#[derive(Clone, Debug)]
pub struct ArgumentInfo {
    /// Its position or name.
    pub key: ParameterKey,
    /// Its first mention.
    pub span: Span,
    /// Whether it stands as `{$2}` or `{[]2}`, which makes it part of the graph.
    pub is_node: bool,
}
