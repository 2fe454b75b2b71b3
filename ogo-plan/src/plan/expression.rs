//! Expressions whose names are resolved and whose shorthands are spelled out.

use super::{Argument, Function, Label, Pipeline, Variable};
use crate::span::Span;
pub use crate::syntax::ast::{
    ArithmeticOperator, ComparisonOperator, Literal, LogicalOperator, Name, PredicateOperator, Quantifier,
    UnaryOperator,
};

/// An expression over one row. It holds no aggregate: those are bound by [`Step::Aggregate`](super::Step::Aggregate).
#[derive(Clone, Debug)]
pub struct Expr {
    /// Which expression it is.
    pub kind: ExprKind,
    /// The text that it comes from.
    pub span: Span,
}

/// The expressions of a plan.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `1`, `'text'`, `null`
    Literal(Literal),
    /// `n`
    Variable(Variable),
    /// `$1`, `$limit`
    Argument(Argument),
    /// `[1, 2]`
    List(Vec<Expr>),
    /// `{key: 1}`, or `n {.*, key: 1}`
    Map {
        /// What a map projection reads. If it is null, so is the result.
        source: Option<MapSource>,
        /// Later entries replace earlier ones, and those of the source.
        entries: Vec<(Name, Expr)>,
    },
    /// `a AND b AND c`, with at least two operands.
    Logical(LogicalOperator, Vec<Expr>),
    /// `NOT a`, `-a`
    Unary(UnaryOperator, Box<Expr>),
    /// `a < b`
    Compare(ComparisonOperator, Box<Expr>, Box<Expr>),
    /// `a + b - c`, from left to right.
    Arithmetic(Box<Expr>, Vec<(ArithmeticOperator, Expr)>),
    /// `a IN b`, `a STARTS WITH b`
    Predicate(PredicateOperator, Box<Expr>, Box<Expr>),
    /// `a IS NULL`
    IsNull(Box<Expr>),
    /// `n:Node`, of a node. A test of a relationship's type compares [`Function`] `type` instead.
    HasLabel(Box<Expr>, Label),
    /// `base.name`
    Property(Box<Expr>, Name),
    /// `base[index]`
    Index(Box<Expr>, Box<Expr>),
    /// `base[from..to]`
    Slice {
        /// The list.
        base: Box<Expr>,
        /// The first position kept.
        from: Option<Box<Expr>>,
        /// The first position dropped.
        to: Option<Box<Expr>>,
    },
    /// `size(xs)`
    Function(Function, Vec<Expr>),
    /// `coalesce(a, b)`, with at least one operand.
    Coalesce(Vec<Expr>),
    /// `n.height(1)`
    Method {
        /// What it is called on.
        receiver: Box<Expr>,
        /// The Rust method.
        name: Name,
        /// Its arguments after `&self`.
        arguments: Vec<Expr>,
    },
    /// `CASE WHEN a THEN b ELSE c END`
    Case {
        /// At least one condition, with its value.
        branches: Vec<(Expr, Expr)>,
        /// A null literal where there is no `ELSE`.
        otherwise: Box<Expr>,
    },
    /// Names a value that the body needs more than once, such as the operand of a `CASE`.
    Let {
        /// The name.
        variable: Variable,
        /// The value.
        value: Box<Expr>,
        /// The result.
        body: Box<Expr>,
    },
    /// `[x IN xs WHERE x > 0 | x * 2]`
    Comprehension {
        /// The values.
        over: Each,
        /// Which are kept.
        predicate: Option<Box<Expr>>,
        /// What each becomes.
        projection: Box<Expr>,
    },
    /// `all(x IN xs WHERE x > 0)`
    Quantified(Quantifier, Each, Box<Expr>),
    /// `reduce(sum = 0, x IN xs | sum + x)`
    Reduce {
        /// The result so far.
        accumulator: Variable,
        /// Its first value.
        initial: Box<Expr>,
        /// The values.
        over: Each,
        /// Its next value.
        step: Box<Expr>,
    },
    /// A named path, put together from its parts. It is null if one of them is.
    Path {
        /// The leftmost node.
        start: Variable,
        /// From left to right, each a relationship or a list of them.
        segments: Vec<Variable>,
    },
    /// `EXISTS { … }` and pattern predicates: whether the pipeline gives a row.
    Exists(Pipeline),
    /// `COUNT { … }`: how many rows the pipeline gives.
    Count(Pipeline),
    /// `COLLECT { … }` and pattern comprehensions: the value on each row of the pipeline, nulls included.
    Collect(Pipeline, Box<Expr>),
    /// A value that is the same for every row, so is computed when first needed and kept.
    Once(Box<Expr>),
}

/// `x IN xs`
#[derive(Clone, Debug)]
pub struct Each {
    /// The name of each value in turn.
    pub variable: Variable,
    /// The values. If it is null, so is the whole expression.
    pub list: Box<Expr>,
}

/// The `n` of `n {…}`.
#[derive(Clone, Copy, Debug)]
pub struct MapSource {
    /// The node, relationship or map.
    pub variable: Variable,
    /// Whether `.*` is among the entries.
    pub all_properties: bool,
}
