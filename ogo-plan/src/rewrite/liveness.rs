//! Drops the bindings that nothing reads, and tells the steps that hold rows or pipelines what they must hand on.

use std::collections::BTreeSet;
use std::mem;

use crate::plan::{Branch, Expr, ExprKind, Join, Merge, PartMut, Pipeline, Plan, Sort, Step, Variable, Visit};
use crate::plan::{Write, WriteKind};

pub(super) fn apply(plan: &mut Plan) {
    Liveness::default().parts(plan);
}

/// Goes through the plan from its end. Each variable is bound once, so one set serves every scope.
#[derive(Default)]
struct Liveness {
    read_later: BTreeSet<Variable>,
}

impl Liveness {
    fn parts(&mut self, parent: &mut dyn Visit) {
        let mut parts = Vec::new();
        parent.parts_mut(&mut |part| parts.push(part));
        for part in parts.into_iter().rev() {
            match part {
                PartMut::Expr(expr) => self.parts(expr),
                PartMut::Pipeline(pipeline) => self.pipeline(pipeline),
                PartMut::Variable(role, variable) => self.read_later.extend(role.is_read().then_some(*variable)),
            }
        }
    }

    fn pipeline(&mut self, pipeline: &mut Pipeline) {
        let mut earlier = mem::take(pipeline);
        while let Some(mut step) = earlier.pop() {
            if matches!(&step, Step::Let(variable, value) if !self.read_later.contains(variable) && !is_checked(value))
            {
                continue;
            }
            self.trim(&mut step, &earlier);
            self.parts(&mut step);
            pipeline.push(step);
        }
        pipeline.reverse();
    }

    fn trim(&self, step: &mut Step, earlier: &[Step]) {
        let trim = |binding: &mut Option<Variable>| _ = binding.take_if(|it| !self.read_later.contains(it));
        match step {
            Step::Expand(expand) => trim(&mut expand.relationship),
            Step::Walk(walk) => [&mut walk.relationships, &mut walk.depth].into_iter().for_each(trim),
            Step::Optional { body, outputs } | Step::Join(Join { build: body, outputs, .. }) => {
                *outputs = self.live(introduced(body));
            }
            // An outer variable that this pipeline has narrowed must keep its type across the step.
            Step::Sort(Sort { outputs, .. }) | Step::Eager { outputs } => {
                *outputs = self.live([introduced(earlier), earlier.retypes()].concat());
            }
            Step::Union { branches, outputs } => self.trim_branches(branches, outputs),
            Step::Merge(Merge { found, created, outputs }) => self.trim_branches([found, created], outputs),
            Step::Write(Write { kind: WriteKind::CreateRelationship { relationship, .. }, .. }) => trim(relationship),
            _ => {}
        }
    }

    fn trim_branches<'a>(&self, branches: impl IntoIterator<Item = &'a mut Branch>, outputs: &mut Vec<Variable>) {
        for branch in branches {
            let mut is_live = outputs.iter().map(|output| self.read_later.contains(output));
            branch.values.retain(|_| is_live.next() == Some(true));
        }
        outputs.retain(|output| self.read_later.contains(output));
    }

    fn live(&self, mut variables: Vec<Variable>) -> Vec<Variable> {
        let mut seen = BTreeSet::new();
        variables.retain(|variable| self.read_later.contains(variable) && seen.insert(*variable));
        variables
    }
}

/// Every variable that the steps could hand on, whatever their outputs say now.
fn introduced(steps: &[Step]) -> Vec<Variable> {
    let of_step = |step: &Step| match step {
        Step::Optional { body, .. } | Step::Join(Join { build: body, .. }) => introduced(body),
        _ => step.binds(),
    };
    steps.iter().flat_map(of_step).collect()
}

/// Whether it names something of the user's, which rustc must check even if the value is never used.
fn is_checked(value: &Expr) -> bool {
    use ExprKind::{Argument, HasLabel, Method, Property};
    value.has_subquery()
        || value.contains(|kind| matches!(kind, Property(..) | Method { .. } | HasLabel(..) | Argument(_)))
}
