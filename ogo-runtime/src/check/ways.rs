//! The shortest way from the root to each witness, found by a breadth-first search once a check has failed.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::iter;

use super::show::clipped;
use crate::context::{Context, Flow, Halt};
use crate::graph::{AnyNode, Graph, Handle, NodeId, NodeSet, RelationshipId, Roots, Source, SourceVisitor, first_of};
use crate::memory::Ref;
use crate::schema::{FieldInfo, Fields, NodeVisitor, Position, Walk};
use crate::value::Val;

/// How many steps are shown at each end of a way that is too long to show whole.
pub(super) const STEPS_AT_AN_END: usize = 24;

/// The tree of a search.
pub(super) struct Ways<'q> {
    cx: &'q Context,
    steps: Vec<Step<'q>>,
    seen: NodeSet<AnyNode<'q>>,
    /// Nodes whose fields are still to be followed, each with its place in `steps`.
    pending: VecDeque<(usize, AnyNode<'q>)>,
    /// Fields whose locks would be waited for. They come last, since the query may never have needed them.
    waiting: VecDeque<(usize, AnyNode<'q>, &'static FieldInfo)>,
    wanted: BTreeSet<NodeId>,
    found: BTreeMap<NodeId, usize>,
}

struct Step<'q> {
    node: AnyNode<'q>,
    /// `None` if the field is an argument.
    previous: Option<usize>,
    field: &'static FieldInfo,
    /// As in `[3].0`.
    positions: String,
}

impl<'q> Ways<'q> {
    /// Searches the root and then each other argument, until all that is wanted is found.
    pub(super) fn search(graph: Graph<'q, impl Roots<'q>>, wanted: BTreeSet<NodeId>) -> Self {
        let (pending, waiting) = Default::default();
        let (steps, seen, found) = Default::default();
        let mut ways = Self { cx: graph.cx, steps, seen, pending, waiting, wanted, found };
        _ = graph.roots.each(&mut ways);
        while let Some((at, node, field)) = ways.waiting.pop_front() {
            ways.follow(at, node, field);
            ways.spread();
        }
        ways
    }

    /// As in `root.left.children[3]`.
    pub(super) fn to(&self, node: NodeId) -> Option<String> {
        let last = &self.steps[*self.found.get(&node)?];
        let mut steps: Vec<_> = iter::successors(Some(last), |step| Some(&self.steps[step.previous?])).collect();
        steps.reverse();
        let written = |steps: &[&Step<'q>]| steps.iter().map(|step| step.written()).collect::<String>();
        Some(match steps.len().checked_sub(2 * STEPS_AT_AN_END) {
            Some(left_out @ 2..) => {
                let (first, last) = (&steps[..STEPS_AT_AN_END], &steps[STEPS_AT_AN_END + left_out..]);
                format!("{} … {left_out} steps … {}", written(first), written(last))
            }
            _ => written(&steps),
        })
    }

    /// The nodes from the root to this one, each with the field that holds it.
    pub(super) fn steps_to(&self, node: NodeId) -> Vec<(&'static FieldInfo, AnyNode<'q>)> {
        let places = iter::successors(self.found.get(&node).copied(), |&at| self.steps[at].previous);
        let mut steps: Vec<_> = places.map(|at| (self.steps[at].field, self.steps[at].node)).collect();
        steps.reverse();
        steps
    }

    /// Halts once nothing more is wanted.
    fn arrive(
        &mut self,
        previous: Option<usize>,
        field: &'static FieldInfo,
        positions: &[Position<'q>],
        node: AnyNode<'q>,
    ) -> Flow {
        if self.seen.insert(node) {
            let (at, positions) = (self.steps.len(), positions.iter().map(|&at| subscript(self.cx, at)).collect());
            self.steps.push(Step { node, previous, field, positions });
            self.pending.push_back((at, node));
            if self.wanted.remove(&node.id()) {
                self.found.insert(node.id(), at);
            }
        }
        if self.wanted.is_empty() { Err(Halt) } else { Ok(()) }
    }

    fn spread(&mut self) {
        while let Some((at, node)) = self.pending.pop_front().filter(|_| !self.wanted.is_empty()) {
            _ = node.fields(self.cx, &[], |data| {
                match data.info {
                    _ if !data.holds_nodes() => {}
                    field if field.waits => self.waiting.push_back((at, node, field)),
                    field => self.follow(at, node, field),
                }
                Ok(())
            });
        }
    }

    /// A field that cannot be read, such as a busy cell, is passed over: the witness may well lie elsewhere.
    fn follow(&mut self, at: usize, node: AnyNode<'q>, field: &'static FieldInfo) {
        if !self.wanted.is_empty() {
            _ = node.relationships(self.cx, &[field.hash], |link, positions| {
                self.arrive(Some(at), field, positions, link.end)
            });
        }
    }
}

impl Step<'_> {
    fn written(&self) -> String {
        match (self.previous, self.field.name) {
            (None, "$1") => format!("root{}", self.positions),
            (None, argument) => format!("{argument}{}", self.positions),
            (Some(_), field) => format!(".{field}{}", self.positions),
        }
    }
}

fn subscript<'q>(cx: &'q Context, position: Position<'q>) -> String {
    let key = match position {
        Position::Index(index) => return format!("[{index}]"),
        Position::Component(component) => return format!(".{component}"),
        Position::Edge(_) => return String::new(),
        Position::Key(key) => key,
    };
    let key = match key.revealed().map_or_else(|| key.value(cx), Ok) {
        Ok(Val::Text(text)) => clipped(format_args!("{:?}", &*text)),
        Ok(Val::Number(number)) => number.to_string(),
        Ok(Val::Bool(truth)) => truth.to_string(),
        _ => "…".to_string(),
    };
    format!("[{key}]")
}

impl<'q> SourceVisitor<'q> for Ways<'q> {
    fn source<Sight, T: Walk<Sight> + ?Sized>(&mut self, source: Source<'q, T, Sight>) -> Flow {
        if !self.wanted.is_empty() {
            let argument = source.site.field;
            _ = source.nodes(&mut Starts { ways: self, argument, next: first_of(argument), positions: Vec::new() });
            self.spread();
        }
        Ok(())
    }
}

/// Starts a way at each node that an argument is or holds.
struct Starts<'w, 'q> {
    ways: &'w mut Ways<'q>,
    argument: &'static FieldInfo,
    next: RelationshipId,
    positions: Vec<Position<'q>>,
}

impl<'q> NodeVisitor<'q> for Starts<'_, 'q> {
    const WANTS_POSITIONS: bool = true;

    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        self.object(AnyNode::new::<Sight, T>(node))
    }

    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        let node = AnyNode::from_erased(self.next.advance().identify(self.ways.cx, node.at()));
        self.ways.arrive(None, self.argument, &self.positions, node)
    }

    fn enter(&mut self, position: Position<'q>) {
        self.positions.push(position);
    }

    fn leave(&mut self) {
        self.positions.pop();
    }
}
