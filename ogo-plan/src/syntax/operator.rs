//! How operators are spelled and how tightly they bind, for the parser and the printer alike.

use super::ast::{ArithmeticOperator, ComparisonOperator, LogicalOperator, PredicateOperator};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Precedence {
    Lowest,
    Or,
    Xor,
    And,
    Not,
    Comparison,
    Predicate,
    Sum,
    Product,
    Power,
    Sign,
    Postfix,
}

/// An operator that follows an operand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Infix {
    Logical(LogicalOperator),
    Comparison(ComparisonOperator),
    Predicate(PredicateOperator),
    Arithmetic(ArithmeticOperator),
    /// A test for null or for labels.
    Test,
}

/// Each operator comes before any that is a prefix of it.
pub(super) const INFIX: &[(&str, Infix)] = &[
    ("OR", Infix::Logical(LogicalOperator::Or)),
    ("XOR", Infix::Logical(LogicalOperator::Xor)),
    ("AND", Infix::Logical(LogicalOperator::And)),
    ("=~", Infix::Predicate(PredicateOperator::Matches)),
    ("IN", Infix::Predicate(PredicateOperator::In)),
    ("STARTS", Infix::Predicate(PredicateOperator::StartsWith)),
    ("ENDS", Infix::Predicate(PredicateOperator::EndsWith)),
    ("CONTAINS", Infix::Predicate(PredicateOperator::Contains)),
    ("=", Infix::Comparison(ComparisonOperator::Equal)),
    ("<>", Infix::Comparison(ComparisonOperator::NotEqual)),
    ("<=", Infix::Comparison(ComparisonOperator::LessOrEqual)),
    ("<", Infix::Comparison(ComparisonOperator::Less)),
    (">=", Infix::Comparison(ComparisonOperator::GreaterOrEqual)),
    (">", Infix::Comparison(ComparisonOperator::Greater)),
    ("+", Infix::Arithmetic(ArithmeticOperator::Add)),
    ("-", Infix::Arithmetic(ArithmeticOperator::Subtract)),
    ("||", Infix::Arithmetic(ArithmeticOperator::Concatenate)),
    ("*", Infix::Arithmetic(ArithmeticOperator::Multiply)),
    ("/", Infix::Arithmetic(ArithmeticOperator::Divide)),
    ("%", Infix::Arithmetic(ArithmeticOperator::Remainder)),
    ("^", Infix::Arithmetic(ArithmeticOperator::Power)),
    ("IS", Infix::Test),
    (":", Infix::Test),
];

impl Infix {
    /// The symbol, or the first word.
    pub(super) fn text(self) -> &'static str {
        INFIX.iter().find(|(_, operator)| *operator == self).map_or("", |(text, _)| text)
    }

    /// Whether `WITH` follows the first word.
    pub(super) fn takes_with(self) -> bool {
        matches!(self, Self::Predicate(PredicateOperator::StartsWith | PredicateOperator::EndsWith))
    }

    pub(super) fn precedence(self) -> Precedence {
        use ArithmeticOperator::{Add, Concatenate, Divide, Multiply, Power, Remainder, Subtract};
        match self {
            Self::Logical(LogicalOperator::Or) => Precedence::Or,
            Self::Logical(LogicalOperator::Xor) => Precedence::Xor,
            Self::Logical(LogicalOperator::And) => Precedence::And,
            Self::Comparison(_) => Precedence::Comparison,
            Self::Predicate(_) | Self::Test => Precedence::Predicate,
            Self::Arithmetic(Add | Subtract | Concatenate) => Precedence::Sum,
            Self::Arithmetic(Multiply | Divide | Remainder) => Precedence::Product,
            Self::Arithmetic(Power) => Precedence::Power,
        }
    }
}
