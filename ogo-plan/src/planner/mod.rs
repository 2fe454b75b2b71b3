//! Replaces each [`Step::Match`] with nested scans and hops.
//!
//! The order chosen here decides which variables are typed, and so the types of the result. It depends on the text
//! alone: no optional rule has a say in it.

mod barriers;
mod conditions;
pub(crate) mod expression;
mod graph;
mod order;
mod predicates;
mod steps;
mod uniqueness;

use std::collections::BTreeSet;
use std::mem;

use crate::diagnostic::Diagnostic;
use crate::plan::{Expr, PartMut, Pattern, Pipeline, Plan, Step, Variable, VariableInfo, VariableKind, Visit};
use crate::plan::{Merge, Write, WriteKind};
use crate::span::Span;
use graph::Graph;

/// Plans every pattern of a query.
pub(crate) fn plan_patterns(plan: &mut Plan) -> Result<(), Vec<Diagnostic>> {
    let variables = Variables(mem::take(&mut plan.variables));
    let mut planner = Planner { variables, typed: BTreeSet::new(), errors: Vec::new() };
    planner.pipeline(&mut plan.pipeline);
    plan.columns.iter_mut().for_each(|column| planner.nested(&mut column.value));
    plan.variables = planner.variables.0;
    barriers::drop_idle(plan);
    if planner.errors.is_empty() { Ok(()) } else { Err(planner.errors) }
}

/// The variables of a plan, taken out of it while its steps are changed.
pub(crate) struct Variables(pub(crate) Vec<VariableInfo>);

impl Variables {
    /// Adds a variable that the text does not name.
    pub(crate) fn fresh(&mut self, kind: VariableKind, span: Span) -> Variable {
        self.0.push(VariableInfo { name: None, kind, span });
        Variable(self.0.len() - 1)
    }

    /// Where a variable is declared.
    pub(crate) fn span(&self, variable: Variable) -> Span {
        self.0[variable.0].span
    }
}

struct Planner {
    variables: Variables,
    /// The nodes known to be typed at this point. To leave one out costs at most a needless `Head::Retype`.
    typed: BTreeSet<Variable>,
    errors: Vec<Diagnostic>,
}

impl Planner {
    fn pipeline(&mut self, pipeline: &mut Pipeline) {
        let mut steps = mem::take(pipeline).into_iter().peekable();
        while let Some(step) = steps.next() {
            let first = pipeline.len();
            if let Step::Match(mut pattern) = step {
                // A later filter picks among shortest paths, while the pattern's own says which paths compete.
                if pattern.relationships.iter().all(|relationship| relationship.shortest.is_none()) {
                    while let Some(Step::Filter(predicate)) = steps.next_if(|next| matches!(next, Step::Filter(_))) {
                        pattern.predicates.push(predicate);
                    }
                }
                pipeline.extend(self.pattern(pattern));
            } else {
                pipeline.push(step);
            }
            for step in &mut pipeline[first..] {
                self.nested(step);
                self.follow_aliases(step);
            }
        }
    }

    fn pattern(&mut self, mut pattern: Pattern) -> Pipeline {
        pattern.predicates = expression::conjuncts(mem::take(&mut pattern.predicates));
        conditions::fold_into_walks(&mut pattern, &mut self.errors);
        let graph = Graph::new(&pattern, &self.typed);
        let moves = order::choose(&graph, &mut self.errors);
        let mut matched = steps::emit(&graph, &moves, &mut self.variables);
        self.typed.extend(graph.nodes.iter().filter(|node| node.is_typed).map(|node| node.pattern.variable));
        pattern.predicates.splice(..0, mem::take(&mut matched.late_conditions));
        predicates::interleave(matched, pattern.paths, pattern.predicates)
    }

    /// Plans the pipelines inside a step or an expression.
    fn nested(&mut self, parent: &mut dyn Visit) {
        parent.parts_mut(&mut |part| match part {
            PartMut::Expr(expr) => self.nested(expr),
            PartMut::Pipeline(pipeline) => {
                // What a nested pipeline learns of an outer variable does not hold outside it.
                let open: Vec<_> = pipeline.reads().difference(&self.typed).copied().collect();
                self.pipeline(pipeline);
                open.iter().for_each(|variable| _ = self.typed.remove(variable));
            }
            PartMut::Variable(..) => {}
        });
    }

    fn follow_aliases(&mut self, step: &Step) {
        match step {
            Step::Let(variable, value) => self.alias(*variable, value),
            Step::Aggregate(aggregation) => aggregation.keys.iter().for_each(|(key, value)| self.alias(*key, value)),
            Step::Union { branches, outputs } if branches.len() == 1 => {
                outputs.iter().zip(&branches[0].values).for_each(|(output, value)| self.alias(*output, value));
            }
            Step::Merge(Merge { found, outputs, .. }) => {
                outputs.iter().zip(&found.values).for_each(|(output, value)| self.alias(*output, value));
            }
            Step::Write(Write { kind: WriteKind::CreateNode { node, labels, .. }, .. }) if !labels.is_empty() => {
                self.typed.insert(*node);
            }
            _ => {}
        }
    }

    fn alias(&mut self, variable: Variable, value: &Expr) {
        if value.as_variable().is_some_and(|source| self.typed.contains(&source)) {
            self.typed.insert(variable);
        }
    }
}
