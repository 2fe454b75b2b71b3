//! Expressions: the dispatch, collections, access to their parts, and `CASE`.

use std::fmt::Display;

use super::aggregate::AggregateCall;
use super::types::{Form, HAS_PROPERTIES, Type, Typed};
use super::{Analyser, build};
use crate::diagnostic::{Diagnostic, ErrorClass, ErrorKind};
use crate::plan::{Expr, ExprKind, Literal, LogicalOperator, MapSource, Name, Variable};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind as Ast, MapProjectionItem};

impl<'q> Analyser<'q> {
    pub(super) fn expression(&mut self, expr: &'q ast::Expr) -> Typed {
        let span = expr.span;
        if let Some(projected) = self.already_projected(|projected| projected == expr).next() {
            return self.read(projected.variable, span);
        }
        match &expr.kind {
            Ast::Literal(literal) => Typed::new(ExprKind::Literal(literal.clone()), Type::of_literal(literal), span),
            Ast::Variable(name) => self.read_name(name, span),
            Ast::Parameter(parameter) => Typed::new(ExprKind::Argument(self.argument(parameter)), Form::Any, span),
            Ast::List(items) => self.list(items, span),
            Ast::Map(entries) => self.map(entries, span),
            Ast::MapProjection { variable, items } => self.map_projection(variable, items, span),
            Ast::Logical { operator, operands } => self.logical(*operator, operands, span),
            Ast::Unary { operator, operand } => self.unary(*operator, operand, span),
            Ast::Comparison { first, rest } => self.comparison(first, rest, span),
            Ast::Arithmetic { first, rest } => self.arithmetic(first, rest, span),
            Ast::Predicate { operator, left, right } => self.predicate(*operator, left, right, span),
            Ast::IsNull { operand, negated } => self.null_test(operand, *negated, span),
            Ast::HasLabels { operand, labels } => self.has_labels(operand, labels, span),
            Ast::Property { base, name } => self.property(base, name, span),
            Ast::Index { base, index } => self.index(base, index, span),
            Ast::Slice { base, from, to } => self.slice(base, [from.as_deref(), to.as_deref()], span),
            Ast::CountStar => self.read_aggregate(AggregateCall::count_star(span)),
            Ast::Call(call) => match AggregateCall::of(expr) {
                Some(aggregate) => self.read_aggregate(aggregate),
                None => self.call(call, span),
            },
            Ast::Case(case) => self.case(case, span),
            Ast::ListComprehension(comprehension) => self.list_comprehension(comprehension, span),
            Ast::Quantified(quantified) => self.quantified(quantified, span),
            Ast::Reduce(reduce) => self.reduce(reduce, span),
            Ast::PatternComprehension(comprehension) => self.pattern_comprehension(comprehension, span),
            Ast::Pattern(path) => self.misplaced_pattern(path, span),
            Ast::ShortestPath(path) => self.shortest_path(path, span),
            Ast::Subquery { kind, query } => self.subquery(*kind, query, span),
        }
    }

    /// An expression that must be a truth value, as a bare pattern is here.
    pub(super) fn condition(&mut self, expr: &'q ast::Expr, user: impl Display) -> Expr {
        match &expr.kind {
            Ast::Pattern(path) => self.pattern_exists(path, expr.span).expr,
            _ => self.expect(expr, &[Form::Boolean], user).expr,
        }
    }

    pub(super) fn where_predicate(&mut self, expr: &'q ast::Expr) -> Expr {
        let outer = std::mem::replace(&mut self.scope.in_where, true);
        let predicate = self.condition(expr, "`WHERE`");
        self.scope.in_where = outer;
        predicate
    }

    /// An expression for the value that can be copied. If that takes a variable, it is added to `lets`.
    pub(super) fn share(&mut self, value: Typed, lets: &mut Vec<(Variable, Expr)>) -> Expr {
        if is_plain_read(&value.expr) {
            return value.expr;
        }
        let span = value.expr.span;
        let variable = self.variable(None, value.ty, span);
        lets.push((variable, value.expr));
        build::read(variable, span)
    }

    fn list(&mut self, items: &'q [ast::Expr], span: Span) -> Typed {
        let (items, ty) = self.alternatives(items);
        Typed::new(ExprKind::List(items), Type::list_of(ty.form), span)
    }

    /// Expressions, and a type that includes them all.
    pub(super) fn alternatives(&mut self, exprs: &'q [ast::Expr]) -> (Vec<Expr>, Type) {
        let values: Vec<_> = exprs.iter().map(|expr| self.expression(expr)).collect();
        let ty = Type::join(values.iter().map(|value| value.ty));
        (values.into_iter().map(|value| value.expr).collect(), ty)
    }

    fn map(&mut self, entries: &'q [ast::MapEntry], span: Span) -> Typed {
        let entries = entries.iter().map(|entry| (entry.key.clone(), self.expression(&entry.value).expr)).collect();
        Typed::new(ExprKind::Map { source: None, entries }, Form::Map, span)
    }

    fn map_projection(&mut self, name: &Name, items: &'q [MapProjectionItem], span: Span) -> Typed {
        let base = self.read_name(name, name.span);
        let base = self.require(base, HAS_PROPERTIES, "a map projection").expr;
        let entry = |item: &'q MapProjectionItem| match item {
            MapProjectionItem::Property(key) => Some((key.clone(), build::property(base.clone(), key))),
            MapProjectionItem::Variable(key) => Some((key.clone(), self.read_name(key, key.span).expr)),
            MapProjectionItem::Entry(entry) => Some((entry.key.clone(), self.expression(&entry.value).expr)),
            MapProjectionItem::AllProperties => None,
        };
        let entries = items.iter().filter_map(entry).collect();
        let ExprKind::Variable(variable) = base.kind else { return Typed::mistaken(span) };
        let all_properties = items.contains(&MapProjectionItem::AllProperties);
        Typed::new(ExprKind::Map { source: Some(MapSource { variable, all_properties }), entries }, Form::Map, span)
    }

    fn property(&mut self, base: &'q ast::Expr, name: &Name, span: Span) -> Typed {
        let base = self.expression(base);
        if let Some(mismatch) = base.mismatch(HAS_PROPERTIES, format_args!("reading the property `{}`", name.text)) {
            // openCypher files the property of a path under another class than that of any other value.
            let is_path = base.ty.form == Form::Path;
            self.report(if is_path { mismatch } else { mismatch.with_class(ErrorClass::TypeError) });
        }
        Typed::new(ExprKind::Property(base.boxed(), name.clone()), Form::Any, span)
    }

    fn index(&mut self, base: &'q ast::Expr, index: &'q ast::Expr, span: Span) -> Typed {
        let (base, index) = (self.expression(base), self.expression(index));
        let mismatch = match base.ty.form {
            Form::List => index.mismatch(&[Form::Integer], "a position in a list"),
            form if HAS_PROPERTIES.contains(&form) => index
                .mismatch(&[Form::Text], "the key of a property")
                .map(|mismatch| Diagnostic { kind: ErrorKind::MapElementAccessByNonString, ..mismatch }),
            _ => base.mismatch(&[Form::List, Form::Map], "`[…]`"),
        };
        self.diagnostics.extend(mismatch.map(|mismatch| mismatch.with_class(ErrorClass::TypeError)));
        let ty = base.ty.item();
        Typed::new(ExprKind::Index(base.boxed(), index.boxed()), ty, span)
    }

    fn slice(&mut self, base: &'q ast::Expr, bounds: [Option<&'q ast::Expr>; 2], span: Span) -> Typed {
        let base = self.expect(base, &[Form::List], "`[..]`");
        let [from, to] =
            bounds.map(|bound| Some(self.expect(bound?, &[Form::Integer], "a position in a list").boxed()));
        let ty = base.ty;
        Typed::new(ExprKind::Slice { base: base.boxed(), from, to }, ty, span)
    }

    fn case(&mut self, case: &'q ast::Case, span: Span) -> Typed {
        let mut lets = Vec::new();
        let operand = case.operand.as_ref().map(|operand| {
            let operand = self.expression(operand);
            self.share(operand, &mut lets)
        });
        let (mut branches, mut types) = (Vec::new(), Vec::new());
        for branch in &case.branches {
            let tests = branch.when.iter().map(|when| match &operand {
                Some(operand) => Expr { span: when.span, ..build::equal(operand.clone(), self.expression(when).expr) },
                None => self.condition(when, "`WHEN`"),
            });
            let test = build::logical(LogicalOperator::Or, tests.collect(), span);
            let then = self.expression(&branch.then);
            types.push(then.ty);
            branches.push((test, then.expr));
        }
        let otherwise = match &case.otherwise {
            Some(otherwise) => self.expression(otherwise),
            None => Typed::new(ExprKind::Literal(Literal::Null), Form::Null, span),
        };
        types.push(otherwise.ty);
        let body = Expr { kind: ExprKind::Case { branches, otherwise: otherwise.boxed() }, span };
        Typed { expr: build::with_lets(lets, body), ty: Type::join(types) }
    }
}

/// Whether evaluating it again costs no more than keeping its value.
fn is_plain_read(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Argument(_) => true,
        ExprKind::Property(base, _) => matches!(base.kind, ExprKind::Variable(_) | ExprKind::Argument(_)),
        _ => false,
    }
}
