//! Expressions as text.

use std::fmt::{self, Display, Formatter};

use super::{Variable, list, optional, quoted, unlike, when};
use crate::syntax::ast::{
    ArithmeticOperator, Call, Case, ComparisonOperator, Expr, ExprKind, LabelKind, ListComprehension, Literal,
    LogicalOperator, MapEntry, MapProjectionItem, PatternComprehension, PredicateOperator, Quantified, Quantifier,
    Reduce, SubqueryKind, UnaryOperator,
};
use crate::syntax::operator::{Infix, Precedence};

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operand = |expr| Operand(expr, precedence(self));
        let base = |expr| Operand(expr, Precedence::Sign);
        let tested = |expr| Operand(expr, Precedence::Predicate);
        match &self.kind {
            ExprKind::Literal(literal) => literal.fmt(f),
            ExprKind::Variable(name) => Variable(name).fmt(f),
            ExprKind::Parameter(parameter) => parameter.fmt(f),
            ExprKind::List(items) => list_literal(f, items),
            ExprKind::Map(entries) => braced(f, entries),
            ExprKind::Logical { operator, operands } => {
                list(f, "", &operands.iter().map(operand).collect::<Vec<_>>(), &format!(" {operator} "))
            }
            ExprKind::Unary { operator: UnaryOperator::Not, operand } => {
                write!(f, "NOT {}", Operand(operand, Precedence::And))
            }
            ExprKind::Unary { operator, operand } => write!(f, "{operator}{}", base(operand)),
            ExprKind::Comparison { first, rest } => {
                operand(first).fmt(f)?;
                rest.iter().try_for_each(|(operator, right)| write!(f, " {operator} {}", operand(right)))
            }
            ExprKind::Arithmetic { first, rest } => {
                operand(first).fmt(f)?;
                rest.iter().try_for_each(|(operator, right)| write!(f, " {operator} {}", operand(right)))
            }
            ExprKind::Predicate { operator, left, right } => write!(f, "{} {operator} {}", tested(left), tested(right)),
            ExprKind::IsNull { operand, negated } => write!(f, "{} IS {}NULL", tested(operand), when(*negated, "NOT ")),
            // A bare `|` could be taken for that of a comprehension.
            ExprKind::HasLabels { operand, labels } if matches!(labels.kind, LabelKind::Or(_)) => {
                write!(f, "{}:({labels})", tested(operand))
            }
            ExprKind::HasLabels { operand, labels } => write!(f, "{}:{labels}", tested(operand)),
            ExprKind::Property { base: owner, name } => write!(f, "{}.{name}", base(owner)),
            ExprKind::Index { base: owner, index } => write!(f, "{}[{index}]", base(owner)),
            ExprKind::Slice { base: owner, from, to } => {
                write!(f, "{}[", base(owner))?;
                optional(f, "", from.as_deref())?;
                f.write_str("..")?;
                optional(f, "", to.as_deref())?;
                f.write_str("]")
            }
            ExprKind::Call(call) => call.fmt(f),
            ExprKind::CountStar => f.write_str("count(*)"),
            ExprKind::Case(case) => case.fmt(f),
            ExprKind::MapProjection { variable, items } => {
                unlike(f, variable, &["EXISTS", "COUNT", "COLLECT"])?;
                f.write_str(" ")?;
                braced(f, items)
            }
            ExprKind::ListComprehension(comprehension) => comprehension.fmt(f),
            ExprKind::PatternComprehension(comprehension) => comprehension.fmt(f),
            ExprKind::Quantified(quantified) => quantified.fmt(f),
            ExprKind::Reduce(reduce) => reduce.fmt(f),
            ExprKind::Pattern(pattern) | ExprKind::ShortestPath(pattern) => pattern.fmt(f),
            ExprKind::Subquery { kind, query } => write!(f, "{kind} {{ {query} }}"),
        }
    }
}

/// An expression, in parentheses unless it binds tighter than the given precedence.
struct Operand<'a>(&'a Expr, Precedence);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if precedence(self.0) > self.1 { self.0.fmt(f) } else { write!(f, "({})", self.0) }
    }
}

fn precedence(expr: &Expr) -> Precedence {
    match &expr.kind {
        ExprKind::Logical { operator, .. } => Infix::Logical(*operator).precedence(),
        // Labels and patterns bind tighter than this, but a `<` or `-` next to one could be read as part of it.
        ExprKind::Unary { operator: UnaryOperator::Not, .. } | ExprKind::HasLabels { .. } | ExprKind::Pattern(_) => {
            Precedence::Not
        }
        ExprKind::Comparison { .. } => Precedence::Comparison,
        ExprKind::Predicate { .. } | ExprKind::IsNull { .. } => Precedence::Predicate,
        ExprKind::Arithmetic { rest, .. } => {
            rest.first().map_or(Precedence::Sum, |(operator, _)| Infix::Arithmetic(*operator).precedence())
        }
        // `-(1)` is not the literal `-1`.
        ExprKind::Unary { .. } | ExprKind::Literal(Literal::Integer(_) | Literal::Float(_)) => Precedence::Sign,
        _ => Precedence::Postfix,
    }
}

fn list_literal(f: &mut Formatter<'_>, items: &[Expr]) -> fmt::Result {
    match items {
        // `[x IN xs]` is a comprehension.
        [item] if starts_with_in(item) => write!(f, "[({item})]"),
        _ => {
            f.write_str("[")?;
            list(f, "", items, ", ")?;
            f.write_str("]")
        }
    }
}

fn starts_with_in(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Predicate { operator: PredicateOperator::In, left, .. } => matches!(left.kind, ExprKind::Variable(_)),
        ExprKind::Logical { operands, .. } => operands.first().is_some_and(starts_with_in),
        ExprKind::Comparison { first, .. } => starts_with_in(first),
        _ => false,
    }
}

pub(super) fn braced<T: Display>(f: &mut Formatter<'_>, items: &[T]) -> fmt::Result {
    f.write_str("{")?;
    list(f, "", items, ", ")?;
    f.write_str("}")
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Boolean(value) => write!(f, "{value}"),
            Self::Integer(value) => write!(f, "{value}"),
            Self::Float(value) if value.is_infinite() => write!(f, "{}Infinity", when(*value < 0.0, "-")),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::String(text) => quoted(f, text, '\''),
        }
    }
}

impl Display for MapEntry {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.key, self.value)
    }
}

impl Display for MapProjectionItem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Property(name) => write!(f, ".{name}"),
            Self::Variable(name) => Variable(name).fmt(f),
            Self::Entry(entry) => entry.fmt(f),
            Self::AllProperties => f.write_str(".*"),
        }
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.receiver {
            Some(receiver) => write!(f, "{}.{}", Operand(receiver, Precedence::Sign), self.name),
            None => unlike(f, &self.name, &["any", "none", "single", "reduce", "shortestPath", "allShortestPaths"]),
        }?;
        write!(f, "({}", when(self.distinct, "DISTINCT "))?;
        list(f, "", &self.arguments, ", ")?;
        f.write_str(")")
    }
}

impl Display for Case {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("CASE")?;
        optional(f, " ", self.operand.as_ref())?;
        for branch in &self.branches {
            list(f, " WHEN ", &branch.when, ", ")?;
            write!(f, " THEN {}", branch.then)?;
        }
        optional(f, " ELSE ", self.otherwise.as_ref())?;
        f.write_str(" END")
    }
}

impl Display for ListComprehension {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "[{} IN {}", Variable(&self.variable), self.list)?;
        optional(f, " WHERE ", self.predicate.as_ref())?;
        optional(f, " | ", self.projection.as_ref())?;
        f.write_str("]")
    }
}

impl Display for PatternComprehension {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "[{}", self.pattern)?;
        optional(f, " WHERE ", self.predicate.as_ref())?;
        write!(f, " | {}]", self.projection)
    }
}

impl Display for Quantified {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}({} IN {} WHERE {})", self.quantifier, Variable(&self.variable), self.list, self.predicate)
    }
}

impl Display for Reduce {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { accumulator, initial, variable, list, step } = self;
        write!(f, "reduce({} = {initial}, {} IN {list} | {step})", Variable(accumulator), Variable(variable))
    }
}

impl Display for Quantifier {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::All => "all",
            Self::Any => "any",
            Self::None => "none",
            Self::Single => "single",
        })
    }
}

impl Display for SubqueryKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Exists => "EXISTS",
            Self::Count => "COUNT",
            Self::Collect => "COLLECT",
        })
    }
}

impl Display for UnaryOperator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Not => "NOT",
            Self::Minus => "-",
            Self::Plus => "+",
        })
    }
}

impl Display for LogicalOperator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(Infix::Logical(*self).text())
    }
}

impl Display for ComparisonOperator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(Infix::Comparison(*self).text())
    }
}

impl Display for ArithmeticOperator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(Infix::Arithmetic(*self).text())
    }
}

impl Display for PredicateOperator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operator = Infix::Predicate(*self);
        write!(f, "{}{}", operator.text(), when(operator.takes_with(), " WITH"))
    }
}
