//! Turns the planner's moves into steps.

use std::collections::BTreeMap;

use super::Variables;
use super::graph::{Graph, Node};
use super::lookup::{Lookup, Way};
use super::order::{Follow, Move};
use super::uniqueness::Uniqueness;
use crate::plan::{Branch, Length, Step, Variable, VariableKind, Visit, Walk};
use crate::plan::{Condition, Direction, Each, Expand, Expr, ExprKind, Head, Hop, Pipeline, Quantifier, Search};

/// The steps that match a pattern, without its predicates and paths.
#[derive(Default)]
pub(super) struct Matched {
    pub(super) steps: Pipeline,
    /// After how many steps each variable has its value and its final type.
    pub(super) ready: BTreeMap<Variable, usize>,
    /// Conditions of walks that read what is bound after the walk, as predicates.
    pub(super) late_conditions: Vec<Expr>,
    /// The positions of the predicates that the steps have made true.
    pub(super) looked_up: Vec<usize>,
}

pub(super) fn emit(graph: &Graph<'_>, moves: &[Move], variables: &mut Variables) -> Matched {
    let mut emitter = Emitter { graph, uniqueness: Uniqueness::new(graph), variables, matched: Matched::default() };
    for next in moves {
        let first = emitter.matched.steps.len();
        match *next {
            Move::Check(node) => emitter.check(&graph.nodes[node]),
            Move::Start(node) => emitter.start(&graph.nodes[node]),
            Move::Lookup { node, lookup } => emitter.look_up(&graph.nodes[node], &graph.lookups[lookup]),
            Move::Follow(follow) => emitter.follow(follow),
            Move::Probe(follow) => emitter.probe(follow),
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

    fn look_up(&mut self, node: &Node<'_>, lookup: &Lookup<'_>) {
        let (variable, mut labels) = (node.pattern.variable, node.pattern.labels.iter().cloned());
        let steps = match lookup.way {
            Way::Property(name, value) => {
                vec![Step::Seek { node: variable, label: labels.next(), property: name.clone(), value: value.clone() }]
            }
            Way::Among(list) => {
                let item = self.variables.fresh(VariableKind::Node, list.span);
                let body = vec![Step::Unwind(item, list.clone()), Step::Distinct(vec![item])];
                let branches = vec![Branch { body, values: vec![Expr::variable(item, list.span)] }];
                vec![
                    Step::Union { branches, outputs: vec![variable] },
                    Step::Narrow { node: variable, label: labels.next() },
                ]
            }
        };
        self.matched.steps.extend(steps);
        self.matched.steps.extend(labels.map(|label| Step::Narrow { node: variable, label: Some(label) }));
        self.matched.looked_up.push(lookup.predicate);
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

    /// Finds each node within reach, which includes every end of the path.
    fn probe(&mut self, follow: Follow) {
        let arrow = &self.graph.arrows[follow.arrow];
        let hop = self.oriented(follow);
        let Length { min, max } = arrow.pattern.length.unwrap_or(Length { min: 1, max: Some(1) });
        self.matched.steps.push(Step::Walk(Walk {
            from: self.graph.nodes[arrow.end(!follow.backwards)].pattern.variable,
            length: Length { min: if hop.direction == Direction::Either { 0 } else { min }, max },
            hop,
            condition: None,
            avoid: Vec::new(),
            search: Search::Reach,
            to: follow.to,
            relationships: None,
            reversed: false,
            depth: None,
            trail: None,
        }));
        if let Head::Bind(_) = follow.to {
            self.constrain(&self.graph.nodes[arrow.end(follow.backwards)]);
        }
    }

    fn oriented(&self, Follow { arrow, backwards, .. }: Follow) -> Hop {
        let written = &self.graph.arrows[arrow].pattern.hop;
        let direction = match written.direction {
            Direction::Either => Direction::Either,
            _ if backwards => Direction::Incoming,
            _ => Direction::Outgoing,
        };
        Hop { direction, ..written.clone() }
    }

    fn hop(&mut self, follow @ Follow { arrow, backwards, to, can_test }: Follow, from: Variable) -> Step {
        let written = self.graph.arrows[arrow].pattern;
        let hop = self.oriented(follow);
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
