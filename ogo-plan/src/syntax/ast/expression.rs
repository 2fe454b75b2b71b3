//! Expressions.

use super::{LabelExpr, Name, Parameter, PathPattern, Query};
use crate::span::Span;

/// An expression. Parentheses leave no node of their own, but are part of the span of what they hold.
#[derive(Clone, Debug)]
pub struct Expr {
    /// Which expression it is.
    pub kind: ExprKind,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Expr: kind);

/// The expressions of Cypher.
#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// `1`, `'text'`, `null`
    Literal(Literal),
    /// `n`
    Variable(Name),
    /// `$1`, `$limit`
    Parameter(Parameter),
    /// `[1, 2]`
    List(Vec<Expr>),
    /// `{key: 1}`
    Map(Vec<MapEntry>),
    /// `a AND b AND c`
    Logical {
        /// The operator between each pair.
        operator: LogicalOperator,
        /// At least two.
        operands: Vec<Expr>,
    },
    /// `NOT a`, `-a`. A minus before a number is part of the literal instead.
    Unary {
        /// The operator.
        operator: UnaryOperator,
        /// What it applies to.
        operand: Box<Expr>,
    },
    /// `a < b <= c`, which means `a < b AND b <= c`.
    Comparison {
        /// The leftmost operand.
        first: Box<Expr>,
        /// At least one.
        rest: Vec<(ComparisonOperator, Expr)>,
    },
    /// `a + b - c`: operators of one precedence, applied from left to right, `^` included.
    Arithmetic {
        /// The leftmost operand.
        first: Box<Expr>,
        /// At least one.
        rest: Vec<(ArithmeticOperator, Expr)>,
    },
    /// `a IN b`, `a STARTS WITH b`
    Predicate {
        /// The operator.
        operator: PredicateOperator,
        /// What is tested.
        left: Box<Expr>,
        /// What it is tested against.
        right: Box<Expr>,
    },
    /// `a IS NULL`, `a IS NOT NULL`
    IsNull {
        /// What is tested.
        operand: Box<Expr>,
        /// Whether `NOT` is there.
        negated: bool,
    },
    /// `n:A|B`, `n IS A`
    HasLabels {
        /// The node or relationship.
        operand: Box<Expr>,
        /// The condition on its labels.
        labels: Box<LabelExpr>,
    },
    /// `base.name`
    Property {
        /// What has the property.
        base: Box<Expr>,
        /// The property.
        name: Name,
    },
    /// `base[index]`
    Index {
        /// The list, map, node or relationship.
        base: Box<Expr>,
        /// The position or key.
        index: Box<Expr>,
    },
    /// `base[from..to]`
    Slice {
        /// The list.
        base: Box<Expr>,
        /// The first position kept.
        from: Option<Box<Expr>>,
        /// The first position dropped.
        to: Option<Box<Expr>>,
    },
    /// `size(xs)`, `n.height()`, `date.truncate('day', d)`
    Call(Box<Call>),
    /// `count(*)`
    CountStar,
    /// `CASE x WHEN 1 THEN 'one' ELSE 'many' END`
    Case(Box<Case>),
    /// `n {.name, age: 1, other, .*}`
    MapProjection {
        /// What the properties are read from.
        variable: Name,
        /// The entries of the result.
        items: Vec<MapProjectionItem>,
    },
    /// `[x IN xs WHERE x > 0 | x * 2]`
    ListComprehension(Box<ListComprehension>),
    /// `[(a)-->(b) WHERE b.x > 0 | b.name]`
    PatternComprehension(Box<PatternComprehension>),
    /// `all(x IN xs WHERE x > 0)`
    Quantified(Box<Quantified>),
    /// `reduce(sum = 0, x IN xs | sum + x)`
    Reduce(Box<Reduce>),
    /// `(a)-->(b)`, with no name, selector or group. The parser accepts it as any operand.
    Pattern(Box<PathPattern>),
    /// `shortestPath((a)-[*]->(b))` or `allShortestPaths(…)`, as the selector says.
    ShortestPath(Box<PathPattern>),
    /// `EXISTS { … }`, `COUNT { … }`, `COLLECT { … }`
    Subquery {
        /// What is made of the rows.
        kind: SubqueryKind,
        /// The subquery. A bare pattern, with its `WHERE`, is held as a `MATCH`.
        query: Box<Query>,
    },
}

/// A constant. Floats are equal when their bits are, so that every tree equals itself.
#[derive(Clone, Debug)]
pub enum Literal {
    /// `null`
    Null,
    /// `true`
    Boolean(bool),
    /// `-12`, `0xff`, `0o17`
    Integer(i64),
    /// `1.5e3`, `Infinity`, `NaN`
    Float(f64),
    /// `'text'`, with its escapes resolved.
    String(String),
}

impl PartialEq for Literal {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Boolean(left), Self::Boolean(right)) => left == right,
            (Self::Integer(left), Self::Integer(right)) => left == right,
            (Self::Float(left), Self::Float(right)) => left.to_bits() == right.to_bits(),
            (Self::String(left), Self::String(right)) => left == right,
            _ => false,
        }
    }
}

/// `key: value`
#[derive(Clone, Debug, PartialEq)]
pub struct MapEntry {
    /// The key, which may repeat in a map.
    pub key: Name,
    /// The value.
    pub value: Expr,
}

/// The operators that join truth values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicalOperator {
    /// `OR`
    Or,
    /// `XOR`
    Xor,
    /// `AND`
    And,
}

/// The operators written before their operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    /// `NOT`
    Not,
    /// `-`
    Minus,
    /// `+`
    Plus,
}

/// The operators that compare, and can be chained.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ComparisonOperator {
    /// `=`
    Equal,
    /// `<>`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
}

/// The operators that compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticOperator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `||`, with the precedence of `+`.
    Concatenate,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%`
    Remainder,
    /// `^`
    Power,
}

/// The operators that test lists and text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PredicateOperator {
    /// `IN`
    In,
    /// `STARTS WITH`
    StartsWith,
    /// `ENDS WITH`
    EndsWith,
    /// `CONTAINS`
    Contains,
    /// `=~`
    Matches,
}

/// A call of a function or a method.
///
/// `date.truncate(x)` and `n.equals(x)` look alike, so both have a receiver; only the variables in scope can tell a
/// namespace from an object.
#[derive(Clone, Debug)]
pub struct Call {
    /// What stands before the last dot.
    pub receiver: Option<Expr>,
    /// The function or method, in the case written.
    pub name: Name,
    /// Whether `DISTINCT` comes before the arguments.
    pub distinct: bool,
    /// The arguments.
    pub arguments: Vec<Expr>,
}

/// The name of a function is the same in any case; that of a Rust method is not.
impl PartialEq for Call {
    fn eq(&self, other: &Self) -> bool {
        let Self { receiver, name, distinct, arguments } = self;
        let same_name = *name == other.name || (receiver.is_none() && name.text.eq_ignore_ascii_case(&other.name.text));
        same_name && *receiver == other.receiver && *distinct == other.distinct && *arguments == other.arguments
    }
}

/// `CASE x WHEN 1, 2 THEN 'few' ELSE 'many' END`
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// What the branches are compared with. Without it they are conditions.
    pub operand: Option<Expr>,
    /// At least one.
    pub branches: Vec<CaseBranch>,
    /// The value after `ELSE`.
    pub otherwise: Option<Expr>,
}

/// `WHEN 1, 2 THEN 'few'`
#[derive(Clone, Debug, PartialEq)]
pub struct CaseBranch {
    /// At least one, and exactly one where the `CASE` has no operand.
    pub when: Vec<Expr>,
    /// The value of the branch.
    pub then: Expr,
}

/// One entry of a map projection.
#[derive(Clone, Debug, PartialEq)]
pub enum MapProjectionItem {
    /// `.name`
    Property(Name),
    /// `other`
    Variable(Name),
    /// `age: 1`
    Entry(MapEntry),
    /// `.*`
    AllProperties,
}

/// `[variable IN list WHERE predicate | projection]`
#[derive(Clone, Debug, PartialEq)]
pub struct ListComprehension {
    /// The name of each value in turn.
    pub variable: Name,
    /// The values.
    pub list: Expr,
    /// Which are kept.
    pub predicate: Option<Expr>,
    /// What each becomes.
    pub projection: Option<Expr>,
}

/// `[p = (a)-->(b) WHERE predicate | projection]`
#[derive(Clone, Debug, PartialEq)]
pub struct PatternComprehension {
    /// A path with at least one relationship, and no selector or group.
    pub pattern: PathPattern,
    /// Which matches are kept.
    pub predicate: Option<Expr>,
    /// What each becomes.
    pub projection: Expr,
}

/// `all(variable IN list WHERE predicate)`
#[derive(Clone, Debug, PartialEq)]
pub struct Quantified {
    /// How many values must pass.
    pub quantifier: Quantifier,
    /// The name of each value in turn.
    pub variable: Name,
    /// The values.
    pub list: Expr,
    /// The test.
    pub predicate: Expr,
}

/// How many values of a list must pass a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// `all`
    All,
    /// `any`
    Any,
    /// `none`
    None,
    /// `single`
    Single,
}

/// `reduce(accumulator = initial, variable IN list | step)`
#[derive(Clone, Debug, PartialEq)]
pub struct Reduce {
    /// The name of the result so far.
    pub accumulator: Name,
    /// Its first value.
    pub initial: Expr,
    /// The name of each value in turn.
    pub variable: Name,
    /// The values.
    pub list: Expr,
    /// The next value of the accumulator.
    pub step: Expr,
}

/// What an expression makes of the rows of a subquery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SubqueryKind {
    /// `EXISTS { … }`
    Exists,
    /// `COUNT { … }`
    Count,
    /// `COLLECT { … }`
    Collect,
}
