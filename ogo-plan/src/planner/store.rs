//! Chooses the order in which a pattern is matched in a store, where a hop costs the same in each direction.
//!
//! There are no statistics, so the text decides. The match grows from what is bound, and takes first the hops that
//! drop the most rows. Only where no hop is left does it start afresh, at the node that the fewest are likely to fit.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::graph::{Arrow, Graph};
use super::lookup::{Lookup, Way};
use super::order::{Follow, Move};
use crate::plan::{Head, Variable, Visit};

/// The moves that match the whole pattern, but for shortest paths whose conditions wait for each other.
pub(super) fn choose(graph: &Graph<'_>) -> Vec<Move> {
    let remaining = (0..graph.arrows.len()).collect();
    let mut order = Order { graph, remaining, known: BTreeSet::new(), has_scanned: false, moves: Vec::new() };
    for node in (0..graph.nodes.len()).filter(|&node| graph.nodes[node].pattern.bound) {
        order.make(Move::Check(node));
    }
    while let Some(next) = order.hop().or_else(|| order.shortest()).or_else(|| order.start()) {
        order.make(next);
    }
    order.moves
}

/// How few nodes are likely to fit a node of the pattern, the fewest last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Selectivity {
    Any,
    /// A predicate tests it.
    Filtered,
    /// An `=` ties it to what is bound.
    Joined,
    /// A lookup finds it by a property.
    Sought,
    /// It is among some arguments or the nodes of a list.
    Listed,
    One,
}

struct Order<'a> {
    graph: &'a Graph<'a>,
    /// The arrows not yet followed.
    remaining: Vec<usize>,
    /// The variables of the pattern that can be read.
    known: BTreeSet<Variable>,
    has_scanned: bool,
    moves: Vec<Move>,
}

impl Order<'_> {
    fn make(&mut self, next: Move) {
        let graph = self.graph;
        match next {
            Move::Check(node) | Move::Start(node) => {
                self.has_scanned |= !graph.nodes[node].pattern.bound && !graph.nodes[node].is_argument();
                self.known.insert(self.variable(node));
            }
            Move::Lookup { node, .. } => _ = self.known.insert(self.variable(node)),
            Move::Follow(Follow { arrow, .. }) | Move::Probe(Follow { arrow, .. }) => {
                let written = graph.arrows[arrow].pattern;
                self.known.extend([written.left, written.right]);
                if let Move::Follow(_) = next {
                    self.known.insert(written.variable);
                    self.remaining.retain(|&other| other != arrow);
                }
            }
        }
        self.moves.push(next);
    }

    /// The best hop or walk from a bound node. One that closes a cycle only drops rows. Of two that are otherwise
    /// alike, that along its arrow is taken, as a node is often pointed at by more than it points at.
    fn hop(&self) -> Option<Move> {
        let candidates = self.followable().filter(|&(arrow, _)| self.graph.arrows[arrow].pattern.shortest.is_none());
        let (arrow, backwards) = candidates.max_by_key(|&(index, backwards)| {
            let arrow = &self.graph.arrows[index];
            let (is_single, end) = (arrow.pattern.length.is_none(), arrow.end(backwards));
            let is_along = arrow.is_directed() && !backwards;
            (
                is_single,
                self.is_bound(end),
                self.selectivity(end),
                is_along,
                arrow.is_named(),
                Reverse((index, backwards)),
            )
        })?;
        Some(Move::Follow(self.follow(arrow, backwards)))
    }

    /// A shortest path comes after all that it must go around. If those wait for its end, that is found first.
    fn shortest(&self) -> Option<Move> {
        self.followable().find_map(|(index, backwards)| {
            let end = self.graph.arrows[index].end(backwards);
            let follow = self.follow(index, backwards);
            let can_search = follow.can_test && !self.graph.has_rival(index, &self.remaining);
            match (self.is_bound(end), can_search) {
                // With both ends known, the search can meet in the middle.
                (false, _) if self.selectivity(end) >= Selectivity::Sought => Some(self.bind(end)),
                (_, true) => Some(Move::Follow(follow)),
                (false, false) => Some(Move::Probe(follow)),
                (true, false) => None,
            }
        })
    }

    fn start(&self) -> Option<Move> {
        let unbound = (0..self.graph.nodes.len()).filter(|&node| !self.is_bound(node));
        let best = unbound.max_by_key(|&index| {
            let node = &self.graph.nodes[index];
            // A label makes a scan shorter, while a predicate only makes its result so.
            let selectivity = self.selectivity(index);
            let scans_all = !node.is_labelled() && selectivity <= Selectivity::Filtered;
            (!scans_all, selectivity, node.is_labelled(), !node.outgoing.is_empty(), Reverse(index))
        });
        best.map(|node| self.bind(node))
    }

    fn bind(&self, node: usize) -> Move {
        self.lookup(node).map_or(Move::Start(node), |lookup| Move::Lookup { node, lookup })
    }

    fn selectivity(&self, index: usize) -> Selectivity {
        let node = &self.graph.nodes[index];
        match self.lookup(index).map(|lookup| self.graph.lookups[lookup].way) {
            _ if node.is_one_object() => Selectivity::One,
            _ if node.is_argument() => Selectivity::Listed,
            Some(Way::Among(_)) => Selectivity::Listed,
            Some(Way::Property(..)) => Selectivity::Sought,
            None if node.equated.iter().any(|other| self.known.contains(other)) => Selectivity::Joined,
            None if node.is_filtered => Selectivity::Filtered,
            None => Selectivity::Any,
        }
    }

    /// The best lookup of a node that can be made now. After a scan, an `=` between two parts of the pattern is left
    /// to a join, which is linear whether or not there is an index.
    fn lookup(&self, node: usize) -> Option<usize> {
        let is_ready = |lookup: &Lookup<'_>| {
            let is_join = self.has_scanned && !lookup.needs.is_empty() && matches!(lookup.way, Way::Property(..));
            lookup.node == self.variable(node) && lookup.needs.is_subset(&self.known) && !is_join
        };
        let ready = self.graph.lookups.iter().enumerate().filter(|(_, lookup)| is_ready(lookup));
        ready.min_by_key(|(_, lookup)| matches!(lookup.way, Way::Property(..))).map(|(index, _)| index)
    }

    /// Each remaining arrow with a bound end, and whether it would be followed backwards from there.
    fn followable(&self) -> impl Iterator<Item = (usize, bool)> {
        let ways = self.remaining.iter().flat_map(|&arrow| [(arrow, false), (arrow, true)]);
        ways.filter(|&(arrow, backwards)| self.is_bound(self.graph.arrows[arrow].end(!backwards)))
    }

    fn follow(&self, index: usize, backwards: bool) -> Follow {
        let arrow = &self.graph.arrows[index];
        let end = arrow.end(backwards);
        let to = if self.is_bound(end) { Head::Check(self.variable(end)) } else { Head::Bind(self.variable(end)) };
        Follow { arrow: index, backwards, to, can_test: self.can_test(arrow) }
    }

    fn can_test(&self, arrow: &Arrow<'_>) -> bool {
        arrow.pattern.condition.as_ref().is_none_or(|it| (&it.reads() & &self.graph.own).is_subset(&self.known))
    }

    fn is_bound(&self, node: usize) -> bool {
        self.known.contains(&self.variable(node))
    }

    fn variable(&self, node: usize) -> Variable {
        self.graph.nodes[node].pattern.variable
    }
}
