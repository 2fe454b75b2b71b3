//! Takes `length(p)` and `size(rs)` from the depth of walks, so that no list or path is built to be measured.
//!
//! A path is as long as its single hops and the depths of its walks together. The sum is bound right where the path
//! is, so after an `OPTIONAL MATCH` it is null exactly when the path is. A path that has passed through an aggregation
//! or a union is another variable, and is measured as a value.

use std::collections::BTreeMap;
use std::mem;

use super::rows::{Site, each_pipeline, each_site};
use crate::plan::{ArithmeticOperator, Expr, ExprKind, Literal, Pipeline, Plan, Step, Variable, VariableKind};
use crate::planner::Variables;
use crate::planner::expression::Relationships;
use crate::span::Span;

pub(super) fn apply(plan: &mut Plan) {
    let mut lengths = Lengths { variables: Variables(mem::take(&mut plan.variables)), bound: BTreeMap::new() };
    each_pipeline(plan, |pipeline| lengths.bind_all(pipeline));
    each_site(plan, &mut |site, _| {
        if let Site::Expr(expr) = site
            && let Some(&length) = expr.measured().and_then(|measured| lengths.bound.get(&measured))
        {
            expr.kind = ExprKind::Variable(length);
        }
    });
    plan.variables = lengths.variables.0;
}

struct Lengths {
    variables: Variables,
    bound: BTreeMap<Relationships, Variable>,
}

impl Lengths {
    /// Binds the length of every walk and path. Liveness drops those that are not read.
    fn bind_all(&mut self, pipeline: &mut Pipeline) {
        for mut step in mem::take(pipeline) {
            match &mut step {
                Step::Walk(walk) => {
                    walk.depth = walk.relationships.map(|list| self.name(Relationships::List(list), walk.hop.span));
                }
                Step::Let(path, Expr { kind: ExprKind::Path { segments, .. }, span }) => {
                    let (measured, sum) = (Relationships::OfPath(*path), self.sum(segments, *span));
                    match sum.as_variable() {
                        Some(depth) => _ = self.bound.insert(measured, depth),
                        None => pipeline.push(Step::Let(self.name(measured, *span), sum)),
                    }
                }
                _ => {}
            }
            pipeline.push(step);
        }
    }

    fn name(&mut self, measured: Relationships, span: Span) -> Variable {
        let length = self.variables.fresh(VariableKind::Value, span);
        self.bound.insert(measured, length);
        length
    }

    fn sum(&self, segments: &[Variable], span: Span) -> Expr {
        let depths = segments.iter().filter_map(|segment| self.bound.get(&Relationships::List(*segment)));
        let mut terms: Vec<_> = depths.map(|depth| Expr::variable(*depth, span)).collect();
        let hops = i64::try_from(segments.len() - terms.len()).unwrap_or(i64::MAX);
        if hops > 0 || terms.is_empty() {
            terms.push(Expr { kind: ExprKind::Literal(Literal::Integer(hops)), span });
        }
        let first = terms.remove(0);
        let rest: Vec<_> = terms.into_iter().map(|term| (ArithmeticOperator::Add, term)).collect();
        if rest.is_empty() { first } else { Expr { kind: ExprKind::Arithmetic(Box::new(first), rest), span } }
    }
}
