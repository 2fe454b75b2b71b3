//! A pattern as arrows between nodes, with what the text tells of each.

use std::collections::{BTreeMap, BTreeSet};

use super::lookup::Lookup;
use crate::GraphKind;
use crate::plan::{ComparisonOperator, Direction, ExprKind, Pattern, PatternNode, PatternRelationship};
use crate::plan::{PredicateOperator, Variable, Visit};

pub(super) struct Graph<'a> {
    pub(super) kind: GraphKind,
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) arrows: Vec<Arrow<'a>>,
    /// The variables that the pattern binds.
    pub(super) own: BTreeSet<Variable>,
    /// None but in a store.
    pub(super) lookups: Vec<Lookup<'a>>,
}

pub(super) struct Node<'a> {
    pub(super) pattern: &'a PatternNode,
    /// Whether it is typed once the whole pattern is matched.
    pub(super) is_typed: bool,
    /// Whether it was typed before this pattern.
    pub(super) was_typed: bool,
    /// Whether a predicate pins it to given values, so that few nodes are likely to pass.
    pub(super) is_selective: bool,
    /// Whether some predicate reads it and nothing else of the pattern.
    pub(super) is_filtered: bool,
    /// The variables that an `=` compares it with.
    pub(super) equated: BTreeSet<Variable>,
    /// The directed arrows that start here.
    pub(super) outgoing: Vec<usize>,
}

/// A relationship whose ends are positions in [`Graph::nodes`]. With no direction, its tail is on the left.
pub(super) struct Arrow<'a> {
    pub(super) pattern: &'a PatternRelationship,
    pub(super) tail: usize,
    pub(super) head: usize,
}

impl<'a> Graph<'a> {
    pub(super) fn of_store(pattern: &'a Pattern, lookups: Vec<Lookup<'a>>) -> Self {
        Self { kind: GraphKind::Store, lookups, ..Self::untyped(pattern) }
    }

    /// No step changes the type of a node here, as if each had its own from the start.
    pub(super) fn untyped(pattern: &'a Pattern) -> Self {
        Self::of_objects(pattern, &pattern.nodes.iter().map(|node| node.variable).collect())
    }

    pub(super) fn of_objects(pattern: &'a Pattern, typed: &BTreeSet<Variable>) -> Self {
        let positions: BTreeMap<_, _> = pattern.nodes.iter().zip(0..).map(|(node, at)| (node.variable, at)).collect();
        let own = pattern.binds().into_iter().collect();
        let pinned = pinned(pattern, &own);
        let mut equated = equated(pattern);
        let tested = pattern.predicates.iter().map(|predicate| &predicate.reads() & &own);
        let filtered: BTreeSet<_> = tested.filter(|tested| tested.len() == 1).flatten().collect();
        let node = |node: &'a PatternNode| Node {
            pattern: node,
            is_typed: false,
            was_typed: typed.contains(&node.variable),
            is_selective: pinned.contains(&node.variable),
            is_filtered: filtered.contains(&node.variable),
            equated: equated.remove(&node.variable).unwrap_or_default(),
            outgoing: Vec::new(),
        };
        let arrow = |relationship: &'a PatternRelationship| {
            let (left, right) = (positions[&relationship.left], positions[&relationship.right]);
            let is_backward = relationship.hop.direction == Direction::Incoming;
            let (tail, head) = if is_backward { (right, left) } else { (left, right) };
            Arrow { pattern: relationship, tail, head }
        };
        let mut nodes: Vec<_> = pattern.nodes.iter().map(node).collect();
        let arrows: Vec<_> = pattern.relationships.iter().map(arrow).collect();
        for (index, arrow) in arrows.iter().enumerate().filter(|(_, arrow)| arrow.is_directed()) {
            nodes[arrow.tail].outgoing.push(index);
        }
        let mut graph = Self { kind: GraphKind::Objects, nodes, arrows, own, lookups: Vec::new() };
        graph.spread_types();
        graph
    }

    fn spread_types(&mut self) {
        let mut found: Vec<_> = (0..self.nodes.len()).filter(|&node| self.nodes[node].types_itself()).collect();
        while let Some(node) = found.pop() {
            if !std::mem::replace(&mut self.nodes[node].is_typed, true) {
                let named = self.leaving(node).filter(|arrow| arrow.is_named());
                found.extend(named.map(|arrow| arrow.head).filter(|&head| !self.nodes[head].pattern.bound));
            }
        }
    }

    /// The directed arrows that start at a node.
    pub(super) fn leaving(&self, node: usize) -> impl Iterator<Item = &Arrow<'a>> {
        self.nodes[node].outgoing.iter().map(|&arrow| &self.arrows[arrow])
    }

    /// The node, and all that arrows lead to from it.
    pub(super) fn closure(&self, node: usize) -> BTreeSet<usize> {
        let (mut closure, mut found) = (BTreeSet::new(), vec![node]);
        while let Some(node) = found.pop() {
            if closure.insert(node) {
                found.extend(self.leaving(node).map(|arrow| arrow.head));
            }
        }
        closure
    }

    /// Whether one of these arrows, which is no shortest path, could take a relationship that this one needs.
    pub(super) fn has_rival(&self, arrow: usize, among: &[usize]) -> bool {
        let mut others = among.iter().map(|&other| self.arrows[other].pattern);
        others.any(|other| other.shortest.is_none() && can_share(other, self.arrows[arrow].pattern))
    }

    /// Whether following the arrow forwards gives its head a type.
    pub(super) fn gives_type(&self, arrow: &Arrow<'_>) -> bool {
        arrow.is_directed() && arrow.is_named() && self.nodes[arrow.tail].is_typed
    }
}

impl Node<'_> {
    /// Whether it has a type however it is reached.
    fn types_itself(&self) -> bool {
        self.was_typed || self.is_labelled() || self.is_argument()
    }

    /// Whether only an arrow can give it its type.
    pub(super) fn needs_arrow(&self) -> bool {
        self.is_typed && !self.types_itself()
    }

    pub(super) fn is_labelled(&self) -> bool {
        !self.pattern.labels.is_empty()
    }

    pub(super) fn is_argument(&self) -> bool {
        !self.pattern.objects.is_empty()
    }

    /// Whether it is `{$2}`, so that binding it makes no more rows.
    pub(super) fn is_one_object(&self) -> bool {
        self.pattern.objects.iter().any(|objects| !objects.each)
    }

    /// Whether few nodes can stand here, and they can be found without following an arrow.
    pub(super) fn is_cheap_start(&self) -> bool {
        self.pattern.bound || self.is_argument() || (self.is_selective && !self.needs_arrow())
    }
}

impl Arrow<'_> {
    /// The node that following it arrives at.
    pub(super) fn end(&self, backwards: bool) -> usize {
        if backwards { self.tail } else { self.head }
    }

    pub(super) fn is_directed(&self) -> bool {
        self.pattern.hop.direction != Direction::Either
    }

    pub(super) fn is_named(&self) -> bool {
        !self.pattern.hop.names.is_empty()
    }
}

/// Whether one relationship could match both.
pub(super) fn can_share(one: &PatternRelationship, other: &PatternRelationship) -> bool {
    let (one, other) = (&one.hop.names, &other.hop.names);
    one.is_empty() || other.is_empty() || one.iter().any(|name| other.contains(name))
}

/// The variables that an `=` or an `IN` compares with something known before the pattern is matched.
fn pinned(pattern: &Pattern, own: &BTreeSet<Variable>) -> BTreeSet<Variable> {
    let mut pinned = BTreeSet::new();
    for predicate in &pattern.predicates {
        if let ExprKind::Compare(ComparisonOperator::Equal, left, right)
        | ExprKind::Predicate(PredicateOperator::In, left, right) = &predicate.kind
        {
            let [left, right] = [left, right].map(|side| &side.reads() & own);
            if left.len() + right.len() == 1 {
                pinned.extend(left.union(&right));
            }
        }
    }
    pinned
}

/// For each variable that is alone on one side of an `=`, those on the other.
fn equated(pattern: &Pattern) -> BTreeMap<Variable, BTreeSet<Variable>> {
    let mut equated = BTreeMap::<_, BTreeSet<_>>::new();
    for predicate in &pattern.predicates {
        if let ExprKind::Compare(ComparisonOperator::Equal, left, right) = &predicate.kind {
            let (left, right) = (left.reads(), right.reads());
            for (one, other) in [(&left, &right), (&right, &left)] {
                if let Some(&variable) = one.first().filter(|_| one.len() == 1) {
                    equated.entry(variable).or_default().extend(other);
                }
            }
        }
    }
    equated
}
