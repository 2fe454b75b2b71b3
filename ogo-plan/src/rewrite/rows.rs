//! How often each step and expression of a plan runs.

use crate::plan::{Expr, ExprKind, Head, PartMut, Pipeline, Plan, Search, Shortest, Step, Visit, Walk};

/// A bound on a number of rows.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rows {
    #[default]
    AtMostOne,
    Many,
}

impl Rows {
    /// How many rows leave a step that is given this many.
    pub(crate) fn after(self, step: &Step) -> Self {
        match step {
            Step::Aggregate(aggregation) if aggregation.keys.is_empty() => Self::AtMostOne,
            Step::Limit(count) if count.as_integer().is_some_and(|count| count <= 1) => Self::AtMostOne,
            _ if multiplies(step) => Self::Many,
            _ => self,
        }
    }

    /// How many rows a pipeline makes of one.
    pub(super) fn of(steps: &[Step]) -> Self {
        steps.iter().fold(Self::AtMostOne, Self::after)
    }
}

/// Whether the step can make several rows of one.
pub(super) fn multiplies(step: &Step) -> bool {
    match step {
        Step::Objects { node, objects } => objects.each && matches!(node, Head::Bind(_)),
        Step::Walk(Walk { search: Search::Reach | Search::Shortest(Shortest::One), to, .. }) => {
            matches!(to, Head::Bind(_))
        }
        Step::Optional { body, .. } => Rows::of(body) == Rows::Many,
        Step::Union { branches, .. } => !matches!(&branches[..], [only] if Rows::of(&only.body) == Rows::AtMostOne),
        Step::Match(_) | Step::Scan { .. } | Step::Expand(_) | Step::Walk(_) | Step::Join(_) | Step::Unwind(..) => true,
        Step::Seek { .. } | Step::Merge(_) => true,
        Step::Narrow { .. }
        | Step::Eager { .. }
        | Step::Write(_)
        | Step::Effect(_)
        | Step::OffTrail { .. }
        | Step::OnCycle { .. }
        | Step::PointedAt { .. }
        | Step::Filter(_)
        | Step::Let(..)
        | Step::Aggregate(_)
        | Step::Distinct(_)
        | Step::Sort(_)
        | Step::Skip(_)
        | Step::Limit(_) => false,
    }
}

/// A piece of a plan that a rule may change.
pub(super) enum Site<'a> {
    Pipeline(&'a mut Pipeline),
    Expr(&'a mut Expr),
}

/// Gives every pipeline and expression, each before those inside it, with how often it runs in one query.
pub(super) fn each_site(plan: &mut Plan, visit: &mut dyn FnMut(Site<'_>, Rows)) {
    sites(plan, Writing::Entered, visit);
}

/// As [`each_site`], but only where every run sees the same graph, so that what one run finds can be kept for the next.
/// Barriers see to that everywhere but inside a step that writes.
pub(super) fn each_steady_site(plan: &mut Plan, visit: &mut dyn FnMut(Site<'_>, Rows)) {
    sites(plan, Writing::Skipped, visit);
}

/// What becomes of the steps that write.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Writing {
    Entered,
    Skipped,
}

fn sites(plan: &mut Plan, writing: Writing, visit: &mut dyn FnMut(Site<'_>, Rows)) {
    pipeline(&mut plan.pipeline, Rows::AtMostOne, writing, visit);
    let rows = Rows::of(&plan.pipeline);
    plan.columns.iter_mut().for_each(|column| expr(&mut column.value, rows, writing, visit));
}

/// Gives every pipeline, each before those inside it.
pub(super) fn each_pipeline(plan: &mut Plan, mut visit: impl FnMut(&mut Pipeline)) {
    each_site(plan, &mut |site, _| {
        if let Site::Pipeline(pipeline) = site {
            visit(pipeline);
        }
    });
}

fn pipeline(steps: &mut Pipeline, runs: Rows, writing: Writing, visit: &mut dyn FnMut(Site<'_>, Rows)) {
    visit(Site::Pipeline(steps), runs);
    let mut rows = Rows::AtMostOne;
    for step in steps {
        let arriving = runs.max(rows);
        let (pipelines, exprs) = match step {
            Step::Join(_) => (Rows::AtMostOne, Rows::Many),
            Step::Walk(_) | Step::Union { .. } => (arriving, Rows::Many),
            _ => (arriving, arriving),
        };
        if writing == Writing::Entered || !step.writes() {
            parts(step, pipelines, exprs, writing, visit);
        }
        rows = rows.after(step);
    }
}

fn expr(expr: &mut Expr, runs: Rows, writing: Writing, visit: &mut dyn FnMut(Site<'_>, Rows)) {
    visit(Site::Expr(expr), runs);
    let operands = match expr.kind {
        ExprKind::Once(_) => Rows::AtMostOne,
        ExprKind::Comprehension { .. } | ExprKind::Quantified(..) | ExprKind::Reduce { .. } | ExprKind::Collect(..) => {
            Rows::Many
        }
        _ => runs,
    };
    parts(expr, runs, operands, writing, visit);
}

fn parts(
    parent: &mut dyn Visit,
    pipelines: Rows,
    exprs: Rows,
    writing: Writing,
    visit: &mut dyn FnMut(Site<'_>, Rows),
) {
    parent.parts_mut(&mut |part| match part {
        PartMut::Pipeline(steps) => pipeline(steps, pipelines, writing, visit),
        PartMut::Expr(operand) => expr(operand, exprs, writing, visit),
        PartMut::Variable(..) => {}
    });
}
