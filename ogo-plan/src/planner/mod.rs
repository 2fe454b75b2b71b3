//! Replaces each [`Step::Match`] with nested scans and hops.
//!
//! The order chosen here decides which variables are typed, and so the types of the result. It depends on the text
//! alone: no optional rule has a say in it.

mod barriers;
mod conditions;
mod disjunction;
mod exhaustive;
pub(crate) mod expression;
mod graph;
mod lookup;
mod order;
mod predicates;
mod steps;
mod store;
mod uniqueness;

use std::collections::{BTreeSet, VecDeque};
use std::mem;

use crate::GraphKind;
use crate::diagnostic::Diagnostic;
use crate::plan::{AggregateFunction, ExprKind, Merge, Role, Write, WriteKind};
use crate::plan::{Expr, PartMut, Pattern, Pipeline, Plan, Step, Variable, VariableInfo, VariableKind, Visit};
use crate::span::Span;
use graph::Graph;
use order::Move;
use steps::Matched;

/// Plans every pattern of a query.
pub(crate) fn plan_patterns(plan: &mut Plan, graph: GraphKind) -> Result<(), Vec<Diagnostic>> {
    let variables = Variables(mem::take(&mut plan.variables));
    let mut planner = Planner {
        graph,
        writes: plan.writes(),
        variables,
        typed: BTreeSet::new(),
        node_lists: BTreeSet::new(),
        errors: Vec::new(),
    };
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

    /// The piece with a new variable for each that it declares, so that it can stand beside a copy of itself.
    fn redeclared<Piece: Visit>(&mut self, mut piece: Piece) -> Piece {
        let mut declared = BTreeSet::new();
        piece.mentions(&mut |role, variable| {
            declared.extend(matches!(role, Role::Bound | Role::Local).then_some(variable))
        });
        for variable in declared {
            self.0.push(self.0[variable.0].clone());
            piece.rename(variable, Variable(self.0.len() - 1));
        }
        piece
    }

    /// Where a variable is declared.
    pub(crate) fn span(&self, variable: Variable) -> Span {
        self.0[variable.0].span
    }
}

struct Planner {
    graph: GraphKind,
    /// Whether the query writes, so that a variable may hold a node that is no longer in the graph.
    writes: bool,
    variables: Variables,
    /// The nodes known to be typed at this point. To leave one out costs at most a needless `Head::Retype`.
    typed: BTreeSet<Variable>,
    /// The variables of which [`Self::holds_nodes`] is true.
    node_lists: BTreeSet<Variable>,
    errors: Vec<Diagnostic>,
}

impl Planner {
    fn pipeline(&mut self, pipeline: &mut Pipeline) {
        let mut later = VecDeque::from(mem::take(pipeline));
        while let Some(step) = later.pop_front() {
            let first = pipeline.len();
            if let Step::Match(pattern) = step {
                pipeline.extend(self.pattern(pattern, &mut later));
            } else {
                pipeline.push(step);
            }
            for step in &mut pipeline[first..] {
                self.nested(step);
                self.follow_aliases(step);
            }
        }
    }

    /// Takes the filters that follow the pattern from `later`, and puts there the parts of it that must wait.
    fn pattern(&mut self, mut pattern: Pattern, later: &mut VecDeque<Step>) -> Pipeline {
        // A later filter picks among shortest paths, while the pattern's own says which paths compete.
        if pattern.relationships.iter().all(|relationship| relationship.shortest.is_none()) {
            while let Some(Step::Filter(predicate)) = later.pop_front_if(|next| matches!(next, Step::Filter(_))) {
                pattern.predicates.push(predicate);
            }
        }
        pattern.predicates = expression::conjuncts(mem::take(&mut pattern.predicates));
        conditions::fold_into_walks(&mut pattern, &mut self.variables);
        loop {
            match exhaustive::split_off(&mut pattern, &mut self.variables) {
                Ok(steps) if steps.is_empty() => break,
                Ok(steps) => steps.into_iter().rev().for_each(|step| later.push_front(step)),
                Err(error) => self.errors.push(error),
            }
        }
        if self.graph != GraphKind::Objects {
            lookup::absorb_labels(&mut pattern);
        }
        if self.graph == GraphKind::Store
            && let Some(union) = disjunction::split(&pattern, &mut self.variables)
        {
            return vec![union];
        }
        let matched = self.scans_and_hops(&pattern);
        predicates::interleave(matched, pattern.paths, pattern.predicates)
    }

    fn scans_and_hops(&mut self, pattern: &Pattern) -> Matched {
        let graph = match self.graph {
            GraphKind::Objects => Graph::of_objects(pattern, &self.typed),
            GraphKind::NamedObjects => Graph::untyped(pattern),
            GraphKind::Store => Graph::of_store(pattern, lookup::all(pattern, |list| self.holds_nodes(list))),
        };
        let moves = match self.graph {
            GraphKind::Objects | GraphKind::NamedObjects => order::choose(&graph),
            GraphKind::Store => store::choose(&graph),
        };
        let is_followed = |arrow| moves.iter().any(|it| matches!(it, Move::Follow(follow) if follow.arrow == arrow));
        if let Some(stuck) = (0..graph.arrows.len()).find(|&arrow| !is_followed(arrow)) {
            self.errors.push(exhaustive::entangled(graph.arrows[stuck].pattern));
        }
        self.typed.extend(graph.nodes.iter().filter(|node| node.is_typed).map(|node| node.pattern.variable));
        steps::emit(&graph, &moves, &mut self.variables)
    }

    /// Whether a value is sure to be a list of nodes of the graph and nulls, or null.
    fn holds_nodes(&self, list: &Expr) -> bool {
        !self.writes
            && match &list.kind {
                ExprKind::List(items) => items.iter().all(|item| self.is_node(item)),
                ExprKind::Collect(_, item) => self.is_node(item),
                ExprKind::Variable(variable) => self.node_lists.contains(variable),
                _ => list.argument_of("nodes").is_some(),
            }
    }

    fn is_node(&self, value: &Expr) -> bool {
        value.as_variable().is_some_and(|variable| self.variables.0[variable.0].kind == VariableKind::Node)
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
            Step::Aggregate(aggregation) => {
                aggregation.keys.iter().for_each(|(key, value)| self.alias(*key, value));
                for (list, aggregate) in &aggregation.aggregates {
                    let collects = aggregate.function == AggregateFunction::Collect;
                    if collects && aggregate.arguments.iter().all(|item| self.is_node(item)) {
                        self.node_lists.insert(*list);
                    }
                }
            }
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
        if self.holds_nodes(value) {
            self.node_lists.insert(variable);
        }
    }
}
