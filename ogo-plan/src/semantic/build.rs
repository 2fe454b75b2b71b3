//! Small pieces of a plan's expressions.

use crate::plan::{ComparisonOperator, Expr, ExprKind, Literal, LogicalOperator, Name, UnaryOperator, Variable};
use crate::span::Span;

pub(super) fn read(variable: Variable, span: Span) -> Expr {
    Expr { kind: ExprKind::Variable(variable), span }
}

pub(super) fn literal(literal: Literal, span: Span) -> Expr {
    Expr { kind: ExprKind::Literal(literal), span }
}

pub(super) fn property(base: Expr, name: &Name) -> Expr {
    Expr { kind: ExprKind::Property(Box::new(base), name.clone()), span: name.span }
}

pub(super) fn not(operand: Expr, span: Span) -> Expr {
    Expr { kind: ExprKind::Unary(UnaryOperator::Not, Box::new(operand)), span }
}

pub(super) fn is_null(operand: Expr, span: Span) -> Expr {
    Expr { kind: ExprKind::IsNull(Box::new(operand)), span }
}

pub(super) fn compare(operator: ComparisonOperator, left: Expr, right: Expr) -> Expr {
    Expr { span: left.span.to(right.span), kind: ExprKind::Compare(operator, Box::new(left), Box::new(right)) }
}

pub(super) fn equal(left: Expr, right: Expr) -> Expr {
    compare(ComparisonOperator::Equal, left, right)
}

/// Joins one operand or more.
pub(super) fn logical(operator: LogicalOperator, operands: Vec<Expr>, span: Span) -> Expr {
    match <[Expr; 1]>::try_from(operands) {
        Ok([only]) => only,
        Err(operands) => Expr { kind: ExprKind::Logical(operator, operands), span },
    }
}

/// Evaluates `body` with the variables bound, the first outermost.
pub(super) fn with_lets(lets: Vec<(Variable, Expr)>, body: Expr) -> Expr {
    lets.into_iter().rfold(body, |body, (variable, value)| Expr {
        span: body.span,
        kind: ExprKind::Let { variable, value: Box::new(value), body: Box::new(body) },
    })
}

/// Adds the operands of the outermost `AND`s of a predicate to `conjuncts`.
pub(super) fn split_conjuncts(predicate: Expr, conjuncts: &mut Vec<Expr>) {
    match predicate.kind {
        ExprKind::Logical(LogicalOperator::And, operands) => {
            for operand in operands {
                split_conjuncts(operand, conjuncts);
            }
        }
        _ => conjuncts.push(predicate),
    }
}
