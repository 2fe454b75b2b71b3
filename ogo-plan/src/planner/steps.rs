//! Turns the planner's moves into steps.

use std::collections::BTreeMap;

use super::Variables;
use super::graph::{Graph, Node};
use super::order::{Follow, Move};
use super::uniqueness::Uniqueness;
use crate::plan::{Condition, Direction, Each, Expand, Expr, ExprKind, Head, Hop, Pipeline, Quantifier, Search};
use crate::plan::{Step, Variable, Visit, Walk};

/// The steps that match a pattern, without its predicates and paths.
#[derive(Default)]
pub(super) struct Matched {
    pub(super) steps: Pipeline,
    /// After how many steps each variable has its value and its final type.
    pub(super) ready: BTreeMap<Variable, usize>,
    /// Conditions of walks that read what is bound after the walk, as predicates.
    pub(super) late_conditions: Vec<Expr>,
}

pub(super) fn emit(graph: &Graph<'_>, moves: &[Move], variables: &mut Variables) -> Matched {
    let mut emitter = Emitter { graph, uniqueness: Uniqueness::new(graph), variables, matched: Matched::default() };
    for next in moves {
        let first = emitter.matched.steps.len();
        match *next {
            Move::Check(node) => emitter.check(&graph.nodes[node]),
            Move::Start(node) => emitter.start(&graph.nodes[node]),
            Move::Follow(follow) => emitter.follow(follow),
        }
        let Matched { steps, ready, .. } = &mut emitter.matched;
        let changed = steps[first..].binds().into_iter().chain(steps[first..].retypes());
        ready.extend(changed.map(|variable| (variable, steps.len())));
    }
    emitter.matched
}

struct Emitter<'a> {
    graph: &'a Graph<'a>,
    uniqueness: Uniqueness<'a>,
    variables: &'a mut Variables,
    matched: Matched,
}

impl Emitter<'_> {
    /// A bound variable may hold null, which matches nothing.
    fn check(&mut self, node: &Node<'_>) {
        if !node.is_labelled() && node.outgoing.is_empty() {
            self.matched.steps.push(Step::Narrow { node: node.pattern.variable, label: None });
        }
        self.constrain(node);
    }

    fn start(&mut self, node: &Node<'_>) {
        let variable = node.pattern.variable;
        let (mut objects, mut labels) = (node.pattern.objects.clone(), node.pattern.labels.iter().cloned());
        objects.sort_by_key(|objects| objects.each);
        if objects.is_empty() {
            self.matched.steps.push(Step::Scan { node: variable, label: labels.next() });
        }
        for (index, objects) in objects.into_iter().enumerate() {
            let node = if index == 0 { Head::Bind(variable) } else { Head::Check(variable) };
            self.matched.steps.push(Step::Objects { node, objects });
        }
        self.matched.steps.extend(labels.map(|label| Step::Narrow { node: variable, label: Some(label) }));
    }

    /// Checks a node that has just got its value against its arguments and labels.
    fn constrain(&mut self, node: &Node<'_>) {
        let variable = node.pattern.variable;
        for (index, &objects) in node.pattern.objects.iter().enumerate() {
            let node = if index == 0 && !node.was_typed { Head::Retype(variable) } else { Head::Check(variable) };
            self.matched.steps.push(Step::Objects { node, objects });
        }
        let labels = node.pattern.labels.iter().cloned();
        self.matched.steps.extend(labels.map(|label| Step::Narrow { node: variable, label: Some(label) }));
    }

    fn follow(&mut self, follow: Follow) {
        let arrow = &self.graph.arrows[follow.arrow];
        let (from, end) = if follow.backwards { (arrow.head, arrow.tail) } else { (arrow.tail, arrow.head) };
        let step = self.hop(follow, self.graph.nodes[from].pattern.variable);
        self.matched.steps.push(step);
        let checks = self.uniqueness.add(follow.arrow, &mut self.matched.steps, self.variables);
        if let Head::Bind(_) = follow.to {
            self.constrain(&self.graph.nodes[end]);
        }
        self.matched.steps.extend(checks);
    }

    fn hop(&mut self, Follow { arrow, backwards, to, can_test }: Follow, from: Variable) -> Step {
        let written = self.graph.arrows[arrow].pattern;
        let direction = match written.hop.direction {
            Direction::Either => Direction::Either,
            _ if backwards => Direction::Incoming,
            _ => Direction::Outgoing,
        };
        let hop = Hop { direction, ..written.hop.clone() };
        let Some(length) = written.length else {
            return Step::Expand(Expand { from, hop, relationship: Some(written.variable), to });
        };
        let mut condition = written.condition.clone();
        let late = condition.take_if(|_| !can_test);
        self.matched.late_conditions.extend(late.map(|condition| holds_of_all(condition, written.variable)));
        Step::Walk(Walk {
            from,
            hop,
            length,
            condition,
            avoid: Vec::new(),
            search: written.shortest.map_or(Search::Trails, Search::Shortest),
            to,
            relationships: Some(written.variable),
            reversed: backwards != (written.hop.direction == Direction::Incoming),
            depth: None,
            trail: None,
        })
    }
}

fn holds_of_all(Condition { relationship, predicate }: Condition, list: Variable) -> Expr {
    let span = predicate.span;
    let over = Each { variable: relationship, list: Box::new(Expr::variable(list, span)) };
    Expr { kind: ExprKind::Quantified(Quantifier::All, over, Box::new(predicate)), span }
}
