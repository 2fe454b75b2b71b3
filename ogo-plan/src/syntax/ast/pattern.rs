//! Graph patterns and labels.

use super::{Expr, MapEntry, Name, Parameter};
use crate::span::Span;

/// `p = ANY SHORTEST (a)-[:next*]->(b)`
#[derive(Clone, Debug)]
pub struct PathPattern {
    /// The name of the whole path.
    pub variable: Option<Name>,
    /// Which of the matching paths are kept.
    pub selector: Option<Selector>,
    /// At least one. A relationship has a node or group on each side, and no two nodes touch.
    pub elements: Vec<PathElement>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(PathPattern: variable, selector, elements);

/// Which of the paths between two end points are kept.
#[derive(Clone, Debug)]
pub struct Selector {
    /// The rule.
    pub kind: SelectorKind,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Selector: kind);

/// The rules for choosing paths. A count is an integer literal or a parameter.
#[derive(Clone, Debug, PartialEq)]
pub enum SelectorKind {
    /// `shortestPath(…)`, around elements whose number the parser does not check.
    ShortestPath,
    /// `allShortestPaths(…)`, likewise.
    AllShortestPaths,
    /// `ALL`
    All,
    /// `ANY`, `ANY 3`
    Any(Option<Box<Expr>>),
    /// `ALL SHORTEST`
    AllShortest,
    /// `ANY SHORTEST`
    AnyShortest,
    /// `SHORTEST 3`
    Shortest(Box<Expr>),
    /// `SHORTEST GROUP`, `SHORTEST 3 GROUPS`
    ShortestGroups(Option<Box<Expr>>),
}

/// One piece of a path.
#[derive(Clone, Debug, PartialEq)]
pub enum PathElement {
    /// `(n:Label)`
    Node(NodePattern),
    /// `-[r:name]->`
    Relationship(RelationshipPattern),
    /// `((a)-->(b) WHERE a.x < b.x){1,3}`
    Group(PathGroup),
}

/// `(n:Label {key: 1} WHERE n.x > 0)`
#[derive(Clone, Debug)]
pub struct NodePattern {
    /// The name of the node.
    pub variable: Option<Name>,
    /// What follows `:` or `IS`.
    pub labels: Option<LabelExpr>,
    /// What stands in braces.
    pub properties: Option<Properties>,
    /// The condition after `WHERE`.
    pub predicate: Option<Box<Expr>>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(NodePattern: variable, labels, properties, predicate);

/// `-[r:left|right*1..3 {index: 0} WHERE r.x > 0]->`
#[derive(Clone, Debug)]
pub struct RelationshipPattern {
    /// Which way the arrow points.
    pub direction: Direction,
    /// The name of the relationship, or of the list of them.
    pub variable: Option<Name>,
    /// What follows `:` or `IS`.
    pub types: Option<LabelExpr>,
    /// `*1..3` in the brackets, where a missing minimum means 1.
    pub length: Option<Repetition>,
    /// What stands in braces.
    pub properties: Option<Properties>,
    /// The condition after `WHERE`.
    pub predicate: Option<Box<Expr>>,
    /// `+`, `*` or `{1,3}` after the arrow. Never present together with `length`.
    pub quantifier: Option<Repetition>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(RelationshipPattern: direction, variable, types, length, properties, predicate, quantifier);

/// Which way a relationship points, reading from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// `-->`
    Outgoing,
    /// `<--`
    Incoming,
    /// `--` or `<-->`
    Either,
}

/// `((a)-->(b) WHERE a.x < b.x){1,3}`
#[derive(Clone, Debug)]
pub struct PathGroup {
    /// The path in the parentheses.
    pub path: PathPattern,
    /// The condition after `WHERE`.
    pub predicate: Option<Box<Expr>>,
    /// `+`, `*` or `{1,3}` after the parentheses.
    pub quantifier: Option<Repetition>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(PathGroup: path, predicate, quantifier);

/// How often something repeats, both bounds included. The minimum may exceed the maximum.
#[derive(Clone, Debug)]
pub struct Repetition {
    /// `None` only in a [`RelationshipPattern::length`], where it means 1.
    pub min: Option<u64>,
    /// `None` where there is no limit.
    pub max: Option<u64>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Repetition: min, max);

/// What stands in the braces of a node or relationship.
#[derive(Clone, Debug)]
pub struct Properties {
    /// Which form it has.
    pub kind: PropertiesKind,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Properties: kind);

/// The forms of [`Properties`].
#[derive(Clone, Debug, PartialEq)]
pub enum PropertiesKind {
    /// `{key: 1}`
    Map(Vec<MapEntry>),
    /// `$map`, without braces, which the parser accepts only in `CREATE`.
    Parameter(Parameter),
    /// `{$2}`: the very object given as the argument. Only on nodes.
    Object(Parameter),
    /// `{[]2}`: each object of the iterable given as the argument. Only on nodes.
    EachObject(Parameter),
}

/// A condition on the labels of a node or the type of a relationship.
#[derive(Clone, Debug)]
pub struct LabelExpr {
    /// Which condition it is.
    pub kind: LabelKind,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(LabelExpr: kind);

/// The conditions on labels.
#[derive(Clone, Debug, PartialEq)]
pub enum LabelKind {
    /// `Person`, `tree::Node<K>`
    Path(TypePath),
    /// `@2`: the type of the argument.
    TypeOf(Parameter),
    /// `%`: any label.
    Wildcard,
    /// `!A`
    Not(Box<LabelExpr>),
    /// `A&B` or `A:B`, with at least two operands.
    And(Vec<LabelExpr>),
    /// `A|B` or `A|:B`, with at least two operands.
    Or(Vec<LabelExpr>),
}

/// A label: a plain name, or a Rust path such as `::krate::Expr<T>::Add`.
#[derive(Clone, Debug)]
pub struct TypePath {
    /// Whether it starts with `::`.
    pub global: bool,
    /// At least one.
    pub segments: Vec<PathSegment>,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(TypePath: global, segments);

impl TypePath {
    /// The name, if the path is nothing more than one.
    pub fn as_name(&self) -> Option<&Name> {
        match self.segments.as_slice() {
            [PathSegment { name, generics: None }] if !self.global => Some(name),
            _ => None,
        }
    }
}

/// `Node<K, 4>` or `Node::<K, 4>`
#[derive(Clone, Debug, PartialEq)]
pub struct PathSegment {
    /// The module, type or variant.
    pub name: Name,
    /// What stands in angle brackets.
    pub generics: Option<Generics>,
}

/// The generic arguments of a [`PathSegment`]. Their brackets balance; whether they are valid Rust is not checked.
#[derive(Clone, Debug)]
pub struct Generics {
    /// The text between the outer angle brackets, as written.
    pub text: String,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Generics: text);
