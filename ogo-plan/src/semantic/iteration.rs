//! Expressions that run over the items of a list.

use super::Analyser;
use super::aggregate::Aggregates;
use super::types::{Form, Type, Typed};
use crate::plan::{Each, ExprKind, Name};
use crate::span::Span;
use crate::syntax::ast;

impl<'q> Analyser<'q> {
    pub(super) fn list_comprehension(&mut self, comprehension: &'q ast::ListComprehension, span: Span) -> Typed {
        self.for_each(&comprehension.variable, &comprehension.list, |this, over| {
            let predicate = comprehension.predicate.as_ref().map(|predicate| Box::new(this.where_predicate(predicate)));
            let projection = match &comprehension.projection {
                Some(projection) => this.expression(projection),
                None => this.read(over.variable, comprehension.variable.span),
            };
            let ty = Type::list_of(projection.ty.form);
            Typed::new(ExprKind::Comprehension { over, predicate, projection: projection.boxed() }, ty, span)
        })
    }

    pub(super) fn quantified(&mut self, quantified: &'q ast::Quantified, span: Span) -> Typed {
        self.for_each(&quantified.variable, &quantified.list, |this, over| {
            let predicate = Box::new(this.where_predicate(&quantified.predicate));
            Typed::new(ExprKind::Quantified(quantified.quantifier, over, predicate), Form::Boolean, span)
        })
    }

    pub(super) fn reduce(&mut self, reduce: &'q ast::Reduce, span: Span) -> Typed {
        let initial = self.expression(&reduce.initial).boxed();
        self.for_each(&reduce.variable, &reduce.list, |this, over| {
            if reduce.accumulator == reduce.variable {
                this.check_free(&reduce.variable);
            }
            // A step may give another type than the one that it was given.
            let accumulator = this.shadow(&reduce.accumulator, Form::Any.into());
            let step = this.expression(&reduce.step).boxed();
            Typed::new(ExprKind::Reduce { accumulator, initial, over, step }, Form::Any, span)
        })
    }

    /// Runs `body` in the scope of `name IN list`.
    fn for_each(&mut self, name: &Name, list: &'q ast::Expr, body: impl FnOnce(&mut Self, Each) -> Typed) -> Typed {
        let list = self.expect(list, &[Form::List], "`IN`");
        self.scoped(|this| {
            if let Aggregates::Computed(_) = this.scope.aggregates {
                this.scope.aggregates = Aggregates::Forbidden;
            }
            let variable = this.shadow(name, list.ty.item());
            body(this, Each { variable, list: list.boxed() })
        })
    }
}
