//! Keeps one match from using a relationship twice.

use std::collections::VecDeque;

use super::Variables;
use super::graph::{Graph, can_share};
use crate::GraphKind;
use crate::plan::{Avoid, Clash, ComparisonOperator, Expr, ExprKind, Name, Step, Trail, Variable, VariableKind, Walk};
use crate::span::Span;

pub(super) struct Uniqueness<'a> {
    graph: &'a Graph<'a>,
    /// Each arrow followed so far, with the position of its step.
    followed: Vec<(usize, usize)>,
    /// For each arrow that has been asked about, its [`chains`].
    chains: Vec<Option<Vec<Option<Vec<Name>>>>>,
}

impl<'a> Uniqueness<'a> {
    pub(super) fn new(graph: &'a Graph<'a>) -> Self {
        Self { graph, followed: Vec::new(), chains: vec![None; graph.arrows.len()] }
    }

    /// Keeps the last step, which follows the arrow, off what earlier ones used. Gives the checks that go after it.
    pub(super) fn add(&mut self, arrow: usize, steps: &mut [Step], variables: &mut Variables) -> Vec<Step> {
        let (arrows, last) = (&self.graph.arrows, steps.len() - 1);
        let (relationship, span) = (arrows[arrow].pattern.variable, arrows[arrow].pattern.hop.span);
        let rivals =
            self.followed.iter().filter(|(earlier, _)| can_share(arrows[*earlier].pattern, arrows[arrow].pattern));
        let mut checks = Vec::new();
        for (earlier, position) in rivals.copied().collect::<Vec<_>>() {
            if let (Step::Expand(_), Step::Expand(_)) = (&steps[position], &steps[last]) {
                checks.push(differ(arrows[earlier].pattern.variable, relationship, span));
                continue;
            }
            let clash = self.chain(earlier, arrow).or_else(|| self.chain(arrow, earlier));
            let clash = clash.filter(|_| self.graph.kind != GraphKind::Store).map_or(Clash::Always, Clash::OnCycle);
            let variable = match &mut steps[position] {
                Step::Walk(walk) => record_trail(walk, &clash, variables),
                _ => arrows[earlier].pattern.variable,
            };
            match &mut steps[last] {
                Step::Walk(walk) => walk.avoid.push(Avoid { variable, clash }),
                _ => checks.push(Step::OffTrail { relationship, trail: Avoid { variable, clash } }),
            }
        }
        self.followed.push((arrow, last));
        checks
    }

    /// The names on a chain of arrows that starts with one and ends with the other. If those two matched the same
    /// relationship, the chain would lead from it back to it.
    fn chain(&mut self, first: usize, last: usize) -> Option<Vec<Name>> {
        self.chains[first].get_or_insert_with(|| chains(self.graph, first))[last].clone()
    }
}

/// For each arrow, the names on a chain from `first` to it, both included.
fn chains(graph: &Graph<'_>, first: usize) -> Vec<Option<Vec<Name>>> {
    let mut chains = vec![None; graph.arrows.len()];
    let mut queue = VecDeque::new();
    if graph.arrows[first].is_directed() {
        queue.push_back((first, graph.arrows[first].pattern.hop.names.clone()));
    }
    while let Some((arrow, names)) = queue.pop_front() {
        for &next in &graph.nodes[graph.arrows[arrow].head].outgoing {
            if chains[next].is_none() {
                let names = either(&names, &graph.arrows[next].pattern.hop.names);
                chains[next] = Some(names.clone());
                queue.push_back((next, names));
            }
        }
    }
    chains
}

/// The union of two sets of fields, where no names stand for every field.
fn either(one: &[Name], other: &[Name]) -> Vec<Name> {
    if one.is_empty() || other.is_empty() {
        return Vec::new();
    }
    one.iter().chain(other.iter().filter(|name| !one.contains(name))).cloned().collect()
}

fn record_trail(walk: &mut Walk, clash: &Clash, variables: &mut Variables) -> Variable {
    let fresh = || Trail { variable: variables.fresh(VariableKind::Value, walk.hop.span), needed: clash.clone() };
    let trail = walk.trail.get_or_insert_with(fresh);
    trail.needed = match (&trail.needed, clash) {
        (Clash::OnCycle(one), Clash::OnCycle(other)) => Clash::OnCycle(either(one, other)),
        _ => Clash::Always,
    };
    trail.variable
}

fn differ(one: Variable, other: Variable, span: Span) -> Step {
    let [one, other] = [one, other].map(|variable| Box::new(Expr::variable(variable, span)));
    Step::Filter(Expr { kind: ExprKind::Compare(ComparisonOperator::NotEqual, one, other), span })
}
