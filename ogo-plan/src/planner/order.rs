//! Chooses the order in which the nodes and arrows of a pattern are matched.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::graph::{Arrow, Graph};
use crate::plan::{Head, Variable, Visit};

/// One choice of the planner. Nodes and arrows are positions in the [`Graph`].
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// Checks a node that an earlier clause binds.
    Check(usize),
    /// Binds a node from its argument, or else by a scan.
    Start(usize),
    /// Binds a node by one of the graph's lookups.
    Lookup {
        node: usize,
        lookup: usize,
    },
    Follow(Follow),
    /// Binds each node that a shortest path could end at, so that what the path must go around can be matched first.
    Probe(Follow),
}

#[derive(Clone, Copy)]
pub(super) struct Follow {
    pub(super) arrow: usize,
    /// Whether it is followed from its head to its tail.
    pub(super) backwards: bool,
    /// What becomes of the node at the far end.
    pub(super) to: Head,
    /// Whether the variables that its condition reads are known by now.
    pub(super) can_test: bool,
}

/// The moves that match the whole pattern, but for shortest paths whose conditions wait for each other.
pub(super) fn choose(graph: &Graph<'_>) -> Vec<Move> {
    let mut order = Order::new(graph);
    for (index, node) in graph.nodes.iter().enumerate() {
        if node.pattern.bound {
            order.make(Move::Check(index));
        }
    }
    // These make no more rows, and a search that knows its end can stop early.
    for (index, node) in graph.nodes.iter().enumerate() {
        if !node.pattern.bound && node.is_one_object() {
            order.make(Move::Start(index));
        }
    }
    while let Some(next) = order.next() {
        order.make(next);
    }
    order.moves
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unbound,
    /// Bound, but nothing may read it until an arrow has given it its type.
    Untyped,
    Ready,
}

struct Order<'a> {
    graph: &'a Graph<'a>,
    states: Vec<State>,
    /// The arrows not yet followed.
    remaining: Vec<usize>,
    /// The shortest paths whose ends have been probed for.
    probed: Vec<usize>,
    /// For each arrow, the variables of the pattern that its condition reads.
    tested: Vec<BTreeSet<Variable>>,
    /// The variables of the pattern that can be read.
    known: BTreeSet<Variable>,
    moves: Vec<Move>,
}

impl<'a> Order<'a> {
    fn new(graph: &'a Graph<'a>) -> Self {
        let tested = |arrow: &Arrow<'_>| arrow.pattern.condition.as_ref().map(|it| &it.reads() & &graph.own);
        Self {
            graph,
            states: vec![State::Unbound; graph.nodes.len()],
            remaining: (0..graph.arrows.len()).collect(),
            probed: Vec::new(),
            tested: graph.arrows.iter().map(|arrow| tested(arrow).unwrap_or_default()).collect(),
            known: BTreeSet::new(),
            moves: Vec::new(),
        }
    }

    fn next(&self) -> Option<Move> {
        self.forward_hop()
            .or_else(|| self.unbound().find(|&node| self.graph.nodes[node].is_argument()).map(Move::Start))
            .or_else(|| self.indexed_hop())
            .or_else(|| self.scan())
    }

    fn make(&mut self, next: Move) {
        let (node, has_type) = match next {
            Move::Check(node) | Move::Start(node) | Move::Lookup { node, .. } => (node, false),
            Move::Follow(Follow { arrow: index, backwards, .. })
            | Move::Probe(Follow { arrow: index, backwards, .. }) => {
                let arrow = &self.graph.arrows[index];
                if let Move::Probe(_) = next {
                    self.probed.push(index);
                } else {
                    self.remaining.retain(|&other| other != index);
                    self.known.insert(arrow.pattern.variable);
                }
                (arrow.end(backwards), !backwards && self.graph.gives_type(arrow))
            }
        };
        if has_type || !self.graph.nodes[node].needs_arrow() {
            self.states[node] = State::Ready;
        } else if self.states[node] == State::Unbound {
            self.states[node] = State::Untyped;
        }
        self.known.insert(self.graph.nodes[node].pattern.variable);
        self.moves.push(next);
    }

    /// An arrow from a bound node. Checks come first, as they only drop rows. Shortest paths come last, so that they
    /// go around what the rest of the pattern has used.
    fn forward_hop(&self) -> Option<Move> {
        let ready = self.followable().filter(|(_, arrow)| arrow.is_directed() && self.is_ready(arrow.tail));
        let (index, _) = ready.min_by_key(|(_, arrow)| {
            let shortest = arrow.pattern.shortest.is_some();
            (shortest, !self.is_ready(arrow.head), !self.graph.gives_type(arrow), !arrow.is_named())
        })?;
        Some(self.follow(index, false))
    }

    /// A hop through the reverse index: one with no direction, or a walk that would else start from every node.
    fn indexed_hop(&self) -> Option<Move> {
        self.followable().find_map(|(index, arrow)| {
            if !arrow.is_directed() && self.is_ready(arrow.tail) {
                return Some(self.follow(index, false));
            }
            let has_no_start = || {
                arrow.pattern.length.is_some()
                    && self.states[arrow.tail] == State::Unbound
                    && !self.graph.nodes[arrow.tail].is_cheap_start()
                    && self.is_source(arrow.tail)
            };
            (self.is_ready(arrow.head) && (!arrow.is_directed() || has_no_start())).then(|| self.follow(index, true))
        })
    }

    /// A node that arrows lead away from. One whose type must come from an arrow is scanned only if nothing else is
    /// left, which is when that arrow's condition reads it.
    fn scan(&self) -> Option<Move> {
        let mut is_source = vec![true; self.states.len()];
        for arrow in self.remaining_arrows().filter(|arrow| arrow.is_directed() && arrow.tail != arrow.head) {
            is_source[arrow.head] = false;
        }
        let best = self.unbound().max_by_key(|&index| {
            let node = &self.graph.nodes[index];
            let leads_on = !node.outgoing.is_empty();
            let fit = (!node.needs_arrow(), is_source[index], is_source[index] || leads_on);
            let is_joined = is_source[index] && self.meets_row(index);
            (fit, is_joined, node.is_labelled(), !self.loses_type(index), node.is_selective, leads_on, Reverse(index))
        });
        best.map(Move::Start)
    }

    fn follow(&self, index: usize, backwards: bool) -> Move {
        let arrow = &self.graph.arrows[index];
        let (from, to) = if backwards { (arrow.head, arrow.tail) } else { (arrow.tail, arrow.head) };
        let end = &self.graph.nodes[to];
        let to = match self.states[to] {
            // With both ends known, the search can meet in the middle.
            State::Unbound
                if arrow.pattern.shortest.is_some()
                    && self.graph.nodes[from].is_cheap_start()
                    && end.is_cheap_start()
                    && !end.is_argument() =>
            {
                return Move::Start(to);
            }
            State::Unbound => Head::Bind(end.pattern.variable),
            State::Untyped if !backwards && self.graph.gives_type(arrow) => Head::Retype(end.pattern.variable),
            State::Untyped | State::Ready => Head::Check(end.pattern.variable),
        };
        let follow = Follow { arrow: index, backwards, to, can_test: self.can_test(index) && self.tests_typed(index) };
        if self.must_wait(index) { Move::Probe(follow) } else { Move::Follow(follow) }
    }

    /// The remaining arrows, but for shortest paths whose condition cannot be tested yet, or that must wait and have
    /// no end left to probe for.
    fn followable(&self) -> impl Iterator<Item = (usize, &Arrow<'a>)> {
        let arrows = self.remaining.iter().map(|&index| (index, &self.graph.arrows[index]));
        arrows.filter(|&(index, arrow)| {
            let has_ends = self.probed.contains(&index) || (self.is_ready(arrow.tail) && self.is_ready(arrow.head));
            arrow.pattern.shortest.is_none() || (self.can_test(index) && !(has_ends && self.must_wait(index)))
        })
    }

    /// Whether it is a shortest path that may have to go around a relationship which is not matched yet.
    fn must_wait(&self, arrow: usize) -> bool {
        self.graph.arrows[arrow].pattern.shortest.is_some() && self.graph.has_rival(arrow, &self.remaining)
    }

    fn can_test(&self, arrow: usize) -> bool {
        self.tested[arrow].is_subset(&self.known)
    }

    /// Whether no node that the arrow's condition reads still waits for its type. A shortest path cannot wait.
    fn tests_typed(&self, arrow: usize) -> bool {
        let mut untyped = self.graph.nodes.iter().zip(&self.states).filter(|(_, state)| **state == State::Untyped);
        self.graph.arrows[arrow].pattern.shortest.is_some()
            || !untyped.any(|(node, _)| self.tested[arrow].contains(&node.pattern.variable))
    }

    /// Whether what follows from here is tied to what is bound already, so that scanning it makes no cross product.
    fn meets_row(&self, node: usize) -> bool {
        let is_bound = |variable| self.known.contains(variable) || !self.graph.own.contains(variable);
        let meets =
            |node: usize| self.states[node] != State::Unbound || self.graph.nodes[node].equated.iter().any(is_bound);
        self.graph.closure(node).into_iter().any(meets)
    }

    /// Whether starting here would bind a neighbour before the arrow that types it.
    fn loses_type(&self, node: usize) -> bool {
        self.graph.leaving(node).any(|arrow| {
            !self.graph.gives_type(arrow) && self.graph.nodes[arrow.head].needs_arrow() && !self.is_ready(arrow.head)
        })
    }

    fn is_source(&self, node: usize) -> bool {
        !self.remaining_arrows().any(|arrow| arrow.is_directed() && arrow.head == node && arrow.tail != node)
    }

    fn is_ready(&self, node: usize) -> bool {
        self.states[node] == State::Ready
    }

    fn remaining_arrows(&self) -> impl Iterator<Item = &Arrow<'a>> {
        self.remaining.iter().map(|&index| &self.graph.arrows[index])
    }

    fn unbound(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|&node| self.states[node] == State::Unbound)
    }
}
