//! Runs a subquery once if it reads no variable but would be run for many rows.
//!
//! The graph and the arguments do not change while a query reads them, so each run would give the same answer. An
//! expression keeps its value, and a `CALL` its rows. Both wait until they are first needed, so no error is raised
//! that would not have been. A subquery that writes, stands inside a write or draws random numbers is left alone.

use std::mem;

use super::rows::{Rows, Site, each_steady_site};
use crate::plan::{Expr, ExprKind, Join, Literal, Pipeline, Plan, Step, Visit};

pub(super) fn apply(plan: &mut Plan) {
    each_steady_site(plan, &mut |site, runs| match site {
        Site::Expr(expr) if runs == Rows::Many => keep_value(expr),
        Site::Expr(_) => {}
        Site::Pipeline(pipeline) => keep_rows(pipeline, runs),
    });
}

fn keep_value(expr: &mut Expr) {
    let is_subquery = matches!(expr.kind, ExprKind::Exists(_) | ExprKind::Count(_) | ExprKind::Collect(..));
    if is_subquery && expr.reads().is_empty() && !expr.is_volatile() {
        let kind = mem::replace(&mut expr.kind, ExprKind::Literal(Literal::Null));
        expr.kind = ExprKind::Once(Box::new(Expr { kind, span: expr.span }));
    }
}

fn keep_rows(pipeline: &mut Pipeline, runs: Rows) {
    let mut rows = Rows::AtMostOne;
    for step in mem::take(pipeline) {
        let is_repeated = runs.max(rows) == Rows::Many;
        rows = rows.after(&step);
        let is_constant =
            matches!(step, Step::Union { .. }) && step.reads().is_empty() && !step.must_run_for_each_row();
        pipeline.push(if is_repeated && is_constant {
            Step::Join(Join { outputs: step.binds(), build: vec![step], keys: Vec::new() })
        } else {
            step
        });
    }
}
