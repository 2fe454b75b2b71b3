//! Drops the barriers that change nothing.
//!
//! Lowering puts a [`Step::Eager`] on each side of every clause that writes. Without one, the steps after it see a row
//! before the steps before it have seen the next. That shows only if a scan or hop would be under way during a write,
//! if a limit could cut writes short, or if there are several rows and one side changes what the other touches.

use std::mem;

use crate::plan::{Expr, ExprKind, Part, Pipeline, Plan, Properties, Step, Visit, Write, WriteKind};
use crate::rewrite::Rows;

pub(super) fn drop_idle(plan: &mut Plan) {
    // A node that is returned is shown with all that it has.
    let result = Access { reads: !plan.columns.is_empty(), ..Access::default() };
    pipeline(&mut plan.pipeline, result);
}

fn pipeline(steps: &mut Pipeline, result: Access) {
    let mut later = mem::take(steps).into_iter();
    let mut earlier = Earlier::default();
    while let Some(mut step) = later.next() {
        if is_barrier(&step) && !earlier.needs_barrier(later.as_slice(), result) {
            continue;
        }
        match &mut step {
            Step::Effect(body) | Step::Optional { body, .. } => pipeline(body, Access::default()),
            Step::Union { branches, .. } => {
                branches.iter_mut().for_each(|it| pipeline(&mut it.body, Access::default()))
            }
            _ => {}
        }
        earlier.add(&step);
        steps.push(step);
    }
}

/// What is known of the steps before a barrier.
#[derive(Default)]
struct Earlier {
    rows: Rows,
    /// What is done by those that may still have rows to come.
    access: Access,
    is_iterating: bool,
    /// Whether one of them writes, with no barrier after it.
    can_be_cut_short: bool,
}

impl Earlier {
    fn add(&mut self, step: &Step) {
        self.access = if self.rows == Rows::Many { self.access.and(Access::of(step)) } else { Access::of(step) };
        self.rows = self.rows.after(step);
        self.is_iterating |= iterates(step);
        self.can_be_cut_short = !is_barrier(step) && (self.can_be_cut_short || step.writes());
        if takes_every_row(step) {
            (self.access, self.is_iterating) = (Access::default(), false);
        }
    }

    /// Looks only as far as the next barrier, which answers for what is behind it.
    fn needs_barrier(&self, later: &[Step], result: Access) -> bool {
        let clauses = &later[..later.iter().position(is_barrier).unwrap_or(later.len())];
        let (streamed, beyond) = match clauses.iter().position(takes_every_row) {
            Some(last) => (&clauses[..=last], Access::default()),
            None => (clauses, if clauses.len() == later.len() { result } else { Access::default() }),
        };
        let access = streamed.iter().map(Access::of).fold(beyond, Access::and);
        (self.is_iterating && access.writes())
            || (self.can_be_cut_short && clauses.iter().any(|step| matches!(step, Step::Limit(_))))
            || (self.rows == Rows::Many && (self.access.disturbs(access) || access.disturbs(self.access)))
    }
}

/// What some steps do to the graph.
#[derive(Clone, Copy, Default)]
struct Access {
    reads: bool,
    creates: bool,
    /// Whether they change or delete what is there.
    alters: bool,
}

impl Access {
    fn of(step: &Step) -> Self {
        let mut access = Self::of_itself(step);
        step.descendants(&mut |part| match part {
            Part::Expr(expr) => access.reads |= reads_graph(expr),
            Part::Pipeline(steps) => access = steps.iter().map(Self::of_itself).fold(access, Self::and),
            Part::Variable(..) => {}
        });
        access
    }

    /// Leaves out the expressions and pipelines inside the step.
    fn of_itself(step: &Step) -> Self {
        let copies = |properties: &Properties| matches!(properties, Properties::Of(_));
        let Step::Write(Write { kind, .. }) = step else {
            return Self { reads: searches(step) || matches!(step, Step::Narrow { .. }), ..Self::default() };
        };
        match kind {
            WriteKind::CreateNode { properties, .. } | WriteKind::CreateRelationship { properties, .. } => {
                Self { reads: copies(properties), creates: true, alters: false }
            }
            WriteKind::AddProperties { properties, .. } | WriteKind::ReplaceProperties { properties, .. } => {
                Self { reads: copies(properties), creates: false, alters: true }
            }
            _ => Self { alters: true, ..Self::default() },
        }
    }

    fn and(self, other: Self) -> Self {
        Self {
            reads: self.reads || other.reads,
            creates: self.creates || other.creates,
            alters: self.alters || other.alters,
        }
    }

    fn writes(self) -> bool {
        self.creates || self.alters
    }

    /// Of writes, only creations can be made in either order.
    fn disturbs(self, other: Self) -> bool {
        (self.writes() && other.reads) || (self.alters && other.writes())
    }
}

fn reads_graph(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Property(..) | ExprKind::Index(..) | ExprKind::HasLabel(..) | ExprKind::Method { .. } => true,
        ExprKind::Map { source, .. } => source.is_some(),
        ExprKind::Function(function, _) => matches!(function.name(), "labels" | "keys" | "properties"),
        _ => false,
    }
}

fn is_barrier(step: &Step) -> bool {
    matches!(step, Step::Eager { .. })
}

fn takes_every_row(step: &Step) -> bool {
    matches!(step, Step::Eager { .. } | Step::Sort(_) | Step::Aggregate(_))
}

fn searches(step: &Step) -> bool {
    matches!(step, Step::Scan { .. } | Step::Seek { .. } | Step::Objects { .. } | Step::Expand(_) | Step::Walk(_))
}

/// Whether it may be part of the way through the graph when it gives a row.
fn iterates(step: &Step) -> bool {
    match step {
        Step::Optional { body, .. } => body.iter().any(iterates),
        Step::Union { branches, .. } => branches.iter().flat_map(|branch| &branch.body).any(iterates),
        _ => searches(step),
    }
}
