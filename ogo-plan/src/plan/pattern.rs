//! Graph patterns, before and after planning.

use super::{Argument, Expr, Name, Variable};
use crate::span::Span;
pub use crate::syntax::ast::{Direction, TypePath};

/// The patterns of one `MATCH`, as a graph. No relationship is matched twice in it.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// Each node variable once, in the order written, with all that the clause says about it.
    pub nodes: Vec<PatternNode>,
    /// In the order written.
    pub relationships: Vec<PatternRelationship>,
    /// Named paths: each a variable and its [`Path`](super::ExprKind::Path).
    pub paths: Vec<(Variable, Expr)>,
    /// The conjuncts of `WHERE`, of property maps, and of labels other than [`PatternNode::labels`].
    pub predicates: Vec<Expr>,
}

/// A node of a [`Pattern`].
#[derive(Clone, Debug)]
pub struct PatternNode {
    /// An unnamed node has one too.
    pub variable: Variable,
    /// Whether an earlier clause or an enclosing query binds it.
    pub bound: bool,
    /// Labels that it must all have. The last gives it its type.
    pub labels: Vec<Label>,
    /// Arguments that it must all be, or be among.
    pub objects: Vec<Objects>,
}

/// A relationship of a [`Pattern`].
#[derive(Clone, Debug)]
pub struct PatternRelationship {
    /// Always new: where the text reuses a variable, a predicate says that the two are equal. Under `*`, the list of
    /// relationships from left to right.
    pub variable: Variable,
    /// The node on its left.
    pub left: Variable,
    /// The node on its right.
    pub right: Variable,
    /// Its names, and its direction from left to right.
    pub hop: Hop,
    /// `*1..3`
    pub length: Option<Length>,
    /// Under `*` or in a shortest path, what each relationship must satisfy.
    pub condition: Option<Condition>,
    /// Whether it stands in `shortestPath` or `allShortestPaths`. Then it has a length.
    pub shortest: Option<Shortest>,
}

/// A label that names one Rust type, or one variant of it.
#[derive(Clone, Debug)]
pub enum Label {
    /// `Node`, `tree::Node<K>`, `Expr::Add`
    Path(TypePath),
    /// `@2`
    TypeOf(Argument, Span),
}

/// Nodes that are passed as an argument.
#[derive(Clone, Copy, Debug)]
pub struct Objects {
    /// The argument.
    pub argument: Argument,
    /// Whether it is `{[]2}`, a collection, and not `{$2}`, one node.
    pub each: bool,
    /// Where it is written.
    pub span: Span,
}

/// Which relationships of a node are followed.
#[derive(Clone, Debug)]
pub struct Hop {
    /// The fields, each once; none for any field.
    pub names: Vec<Name>,
    /// Seen from the node that the hop starts at. Anything but outgoing needs an index of the whole graph.
    pub direction: Direction,
    /// Where it is written.
    pub span: Span,
}

/// How many relationships a walk takes, both bounds included. The minimum may exceed the maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    /// The fewest.
    pub min: u64,
    /// The most, if there is a limit.
    pub max: Option<u64>,
}

/// A test of each relationship of a walk.
#[derive(Clone, Debug)]
pub struct Condition {
    /// The relationship under test.
    pub relationship: Variable,
    /// What must be true of it.
    pub predicate: Expr,
}

/// Which of the shortest paths between two nodes are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortest {
    /// `shortestPath`
    One,
    /// `allShortestPaths`
    All,
}
