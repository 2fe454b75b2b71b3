//! Expressions that hold a pattern or a query.

use super::Analyser;
use super::aggregate::Aggregates;
use super::clause::Role;
use super::pattern::NewNames;
use super::types::{Form, Type, Typed};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{Expr, ExprKind, Pipeline, Shortest, Step};
use crate::span::Span;
use crate::syntax::ast::{self, SubqueryKind};

impl<'q> Analyser<'q> {
    pub(super) fn subquery(&mut self, kind: SubqueryKind, query: &'q ast::Query, span: Span) -> Typed {
        let rows = self.nested(|this| this.query(query, Role::Expression));
        match (kind, rows.columns.as_slice()) {
            (SubqueryKind::Exists, _) => Typed::new(ExprKind::Exists(rows.pipeline), Form::Boolean, span),
            (SubqueryKind::Count, _) => Typed::new(ExprKind::Count(rows.pipeline), Form::Integer, span),
            (SubqueryKind::Collect, [only]) => collect(rows.pipeline, self.read(only.variable, only.name.span), span),
            (SubqueryKind::Collect, _) => {
                self.error(ErrorKind::InvalidClauseComposition, span, "`COLLECT` must return exactly one column");
                Typed::mistaken(span)
            }
        }
    }

    pub(super) fn pattern_exists(&mut self, path: &'q ast::PathPattern, span: Span) -> Typed {
        Typed::new(ExprKind::Exists(self.bare_pattern(path)), Form::Boolean, span)
    }

    pub(super) fn pattern_count(&mut self, path: &'q ast::PathPattern, span: Span) -> Typed {
        Typed::new(ExprKind::Count(self.bare_pattern(path)), Form::Integer, span)
    }

    pub(super) fn misplaced_pattern(&mut self, path: &ast::PathPattern, span: Span) -> Typed {
        let mistake = Diagnostic::new(ErrorKind::UnexpectedSyntax, span, "a pattern is a condition, and not a value");
        self.report(mistake.with_help(format!("write `EXISTS {{ {path} }}` or `COUNT {{ {path} }}`")));
        Typed::mistaken(span)
    }

    pub(super) fn pattern_comprehension(&mut self, comprehension: &'q ast::PatternComprehension, span: Span) -> Typed {
        self.nested(|this| {
            let paths = std::slice::from_ref(&comprehension.pattern);
            let pattern = this.pattern(paths, comprehension.predicate.as_ref(), NewNames::Allowed);
            collect(vec![Step::Match(pattern)], this.expression(&comprehension.projection), span)
        })
    }

    /// `shortestPath(…)`, which is null where there is none, or the list `allShortestPaths(…)`.
    pub(super) fn shortest_path(&mut self, path: &'q ast::PathPattern, span: Span) -> Typed {
        let mut pattern = self.nested(|this| this.pattern(std::slice::from_ref(path), None, NewNames::Allowed));
        let [hop] = pattern.relationships.as_slice() else { return Typed::mistaken(span) };
        let whole = Typed::new(ExprKind::Path { start: hop.left, segments: vec![hop.variable] }, Form::Path, span);
        let shortest = hop.shortest;
        let variable = self.variable(None, whole.ty, span);
        pattern.paths.push((variable, whole.expr));
        let paths = collect(vec![Step::Match(pattern)], self.read(variable, span), span);
        if shortest == Some(Shortest::All) {
            return paths;
        }
        Typed { expr: Expr::call("head", paths.expr), ty: Form::Path.into() }
    }

    fn bare_pattern(&mut self, path: &'q ast::PathPattern) -> Pipeline {
        vec![Step::Match(self.nested(|this| this.pattern(std::slice::from_ref(path), None, NewNames::Forbidden)))]
    }

    /// Runs `analyse` in the scope of a subquery, which sees every variable of this one.
    fn nested<T>(&mut self, analyse: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.scope.imported = this.scope.bindings.len();
            this.scope.aggregates = Aggregates::Forbidden;
            this.scope.in_where = false;
            this.scope.in_expression = true;
            analyse(this)
        })
    }
}

fn collect(pipeline: Pipeline, value: Typed, span: Span) -> Typed {
    let ty = Type::list_of(value.ty.form);
    Typed::new(ExprKind::Collect(pipeline, value.boxed()), ty, span)
}
