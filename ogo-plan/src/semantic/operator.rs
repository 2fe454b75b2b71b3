//! Operators.

use super::aggregate::find_aggregates;
use super::types::{Form, NUMBER, Type, Typed};
use super::{Analyser, build};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{
    ArithmeticOperator, ComparisonOperator, ExprKind, LogicalOperator, PredicateOperator, UnaryOperator,
};
use crate::span::Span;
use crate::syntax::ast;

/// How many computed operands may stand inside one chain of comparisons. Each makes the plan a level deeper.
const MAX_SHARED_OPERANDS: usize = 8;

type Operations = [(ArithmeticOperator, ast::Expr)];

impl<'q> Analyser<'q> {
    pub(super) fn logical(&mut self, operator: LogicalOperator, operands: &'q [ast::Expr], span: Span) -> Typed {
        let operands = operands.iter().map(|operand| self.condition(operand, format_args!("`{operator}`"))).collect();
        Typed::new(ExprKind::Logical(operator, operands), Form::Boolean, span)
    }

    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &'q ast::Expr, span: Span) -> Typed {
        let operand = match operator {
            UnaryOperator::Not => Typed { expr: self.condition(operand, "`NOT`"), ty: Form::Boolean.into() },
            UnaryOperator::Minus | UnaryOperator::Plus => self.expect(operand, NUMBER, "a sign"),
        };
        let ty = operand.ty;
        Typed::new(ExprKind::Unary(operator, operand.boxed()), ty, span)
    }

    pub(super) fn null_test(&mut self, operand: &'q ast::Expr, negated: bool, span: Span) -> Typed {
        let test = build::is_null(self.expression(operand).expr, span);
        Typed { expr: if negated { build::not(test, span) } else { test }, ty: Form::Boolean.into() }
    }

    /// `a < b <= c` is `a < b AND b <= c`, with `b` evaluated once.
    pub(super) fn comparison(
        &mut self,
        first: &'q ast::Expr,
        rest: &'q [(ComparisonOperator, ast::Expr)],
        span: Span,
    ) -> Typed {
        let Some(((last_operator, last), inner)) = rest.split_last() else { return self.expression(first) };
        let (mut lets, mut tests) = (Vec::new(), Vec::new());
        let mut left = self.expression(first).expr;
        for (operator, operand) in inner {
            let operand = self.expression(operand);
            let right = self.share(operand, &mut lets);
            tests.push(build::compare(*operator, std::mem::replace(&mut left, right.clone()), right));
        }
        tests.push(build::compare(*last_operator, left, self.expression(last).expr));
        if lets.len() > MAX_SHARED_OPERANDS {
            let message = format!("this chain has more than {MAX_SHARED_OPERANDS} computed operands between its ends");
            self.report(Diagnostic::new(ErrorKind::TooComplex, span, message).with_help("split it with `AND`"));
            return Typed::mistaken(span);
        }
        Typed::new(build::with_lets(lets, build::logical(LogicalOperator::And, tests, span)).kind, Form::Boolean, span)
    }

    pub(super) fn arithmetic(&mut self, first: &'q ast::Expr, rest: &'q Operations, span: Span) -> Typed {
        let (first, rest) = self.projected_prefix(first, rest).unwrap_or_else(|| (self.expression(first), rest));
        let Typed { expr: first, mut ty } = first;
        let mut left_span = first.span;
        let mut operations = Vec::new();
        for (operator, operand) in rest {
            let right = self.expression(operand);
            let left = Typed { ty, ..Typed::mistaken(left_span) };
            ty = self.operation_type(*operator, &left, &right);
            left_span = left_span.to(operand.span);
            operations.push((*operator, right.expr));
        }
        Typed::new(ExprKind::Arithmetic(Box::new(first), operations), ty, span)
    }

    /// The `a + b` of `a + b + c` where that is a column, and the operations after it. Beside an aggregate, openCypher
    /// does not take it for one.
    fn projected_prefix(&self, first: &ast::Expr, rest: &'q Operations) -> Option<(Typed, &'q Operations)> {
        let prefix_length = |projected: &ast::Expr| match &projected.kind {
            ast::ExprKind::Arithmetic { first: start, rest: prefix }
                if **start == *first && rest.starts_with(prefix) =>
            {
                Some(prefix.len())
            }
            _ => None,
        };
        let candidates = self.already_projected(|projected| prefix_length(projected).is_some());
        let longest = candidates.max_by_key(|projected| prefix_length(projected.expr))?;
        let (prefix, after) = rest.split_at(prefix_length(longest.expr)?);
        let span = first.span.to(prefix.last()?.1.span);
        let no_aggregates = after.iter().all(|(_, operand)| find_aggregates(operand).is_empty());
        no_aggregates.then(|| (self.read(longest.variable, span), after))
    }

    fn operation_type(&mut self, operator: ArithmeticOperator, left: &Typed, right: &Typed) -> Type {
        let either_may_be = |form| left.ty.may_be(&[form]) || right.ty.may_be(&[form]);
        let accepted: &[Form] = match operator {
            // Anything can be added to a list.
            ArithmeticOperator::Add if either_may_be(Form::List) => return result_type(operator, left.ty, right.ty),
            ArithmeticOperator::Add if either_may_be(Form::Text) => {
                &[Form::Text, Form::Integer, Form::Float, Form::Boolean]
            }
            ArithmeticOperator::Concatenate => &[Form::Text, Form::List],
            _ => NUMBER,
        };
        let mismatch = [left, right].into_iter().find_map(|side| side.mismatch(accepted, format_args!("`{operator}`")));
        let Some(mismatch) = mismatch else { return result_type(operator, left.ty, right.ty) };
        self.report(mismatch);
        Form::Any.into()
    }

    pub(super) fn predicate(
        &mut self,
        operator: PredicateOperator,
        left: &'q ast::Expr,
        right: &'q ast::Expr,
        span: Span,
    ) -> Typed {
        let left = self.expression(left);
        // The tests of text give null for anything else, so only `IN` can be given a wrong type.
        let right = match operator {
            PredicateOperator::In => self.expect(right, &[Form::List], "`IN`"),
            _ => self.expression(right),
        };
        Typed::new(ExprKind::Predicate(operator, left.boxed(), right.boxed()), Form::Boolean, span)
    }
}

fn result_type(operator: ArithmeticOperator, left: Type, right: Type) -> Type {
    let items = |ty: Type| if ty.form == Form::List { ty.item() } else { ty };
    match (left.form, right.form) {
        (Form::List, _) | (_, Form::List) => Type::list_of(Type::join([items(left), items(right)]).form),
        (Form::Any | Form::Null, _) | (_, Form::Any | Form::Null) => Form::Any.into(),
        (Form::Text, _) | (_, Form::Text) => Form::Text.into(),
        (Form::Integer, Form::Integer) if operator != ArithmeticOperator::Power => Form::Integer.into(),
        _ => Form::Float.into(),
    }
}
