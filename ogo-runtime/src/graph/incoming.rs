//! Relationships seen from the node that they point at. Objects do not record those, so a query indexes them once.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::scan::{Erasing, Goal, WithFields};
use super::sets::NodeNumbers;
use super::{AnyNode, AnyRelationship, Graph, Handle, Hop, Names, NodeId, NodeSet, RelationshipId, Roots};
use crate::context::{Context, Flow, Outcome, Site};
use crate::memory::Ref;
use crate::schema::{FieldInfo, FieldVisitor, Fields, NodeVisitor, Walk, is_among};

/// The relationships with some names, by the node that they point at.
#[derive(Default)]
pub struct ReverseIndex<'q> {
    /// For each node, the position in `links` of its first, plus one.
    first: core::cell::RefCell<NodeNumbers<AnyNode<'q>>>,
    /// Each with the position of the next that has the same end, plus one.
    links: Vec<(AnyRelationship<'q>, usize)>,
    is_built: bool,
}

impl<'q> ReverseIndex<'q> {
    /// The hop against the arrow, or with `EITHER` in both directions.
    pub fn hop<N: Names, const EITHER: bool>(
        &mut self,
        graph: Graph<'q, impl Roots<'q>>,
    ) -> Outcome<ReverseHop<'_, 'q, EITHER>> {
        if !core::mem::replace(&mut self.is_built, true) {
            let mut add = |node| self.add(graph.cx, node, N::NAMES);
            let add: &mut dyn FnMut(AnyNode<'q>) -> Flow = &mut add;
            graph.scan_for(Erasing(add, PhantomData::<WithFields<N>>))?;
        }
        Ok(ReverseHop { index: self, names: N::NAMES })
    }

    fn add(&mut self, cx: &'q Context, node: AnyNode<'q>, names: &[u64]) -> Flow {
        node.relationships(cx, names, |link, _| {
            let first = self.first.get_mut();
            self.links.push((link, first.get(link.end)));
            first.set(link.end, self.links.len());
            Ok(())
        })
    }
}

/// See [`ReverseIndex::hop`].
#[derive(Clone, Copy)]
pub struct ReverseHop<'i, 'q, const EITHER: bool> {
    index: &'i ReverseIndex<'q>,
    names: &'static [u64],
}

impl<'q, const EITHER: bool> Hop<'q> for ReverseHop<'_, 'q, EITHER> {
    type Start = AnyNode<'q>;
    type End = AnyNode<'q>;
    type Link = AnyRelationship<'q>;
    const OWNS: bool = false;
    const UNDIRECTED: bool = EITHER;

    fn links(self, cx: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow) -> Flow {
        if EITHER {
            from.relationships(cx, self.names, |link, _| visit(link, link.end))?;
        }
        let mut next = self.index.first.borrow_mut().get(from);
        while let Some(&(link, after)) = self.index.links.get(next.wrapping_sub(1)) {
            // A loop was already followed forwards.
            if !EITHER || link.start.id() != from.id() {
                visit(link, link.start)?;
            }
            next = after;
        }
        Ok(())
    }
}

/// The nodes that some relationship points at.
pub struct Targets<H>(Option<NodeSet<H>>);

impl<H> Default for Targets<H> {
    #[inline]
    fn default() -> Self {
        Self(None)
    }
}

impl<'q, H: Handle<'q>> Targets<H> {
    /// `(node)<-[:names]-()`
    #[inline(always)]
    pub fn contain<N: Names>(&mut self, graph: Graph<'q, impl Roots<'q>>, node: H) -> Outcome<bool> {
        let targets = match &mut self.0 {
            Some(targets) => targets,
            None => self.0.insert(Self::collect::<N>(graph)?),
        };
        Ok(targets.contains(node))
    }

    #[inline(never)]
    fn collect<N: Names>(graph: Graph<'q, impl Roots<'q>>) -> Outcome<NodeSet<H>> {
        let mut targets = NodeSet::default();
        graph.scan_for(Marking::<H, N> { cx: graph.cx, targets: &mut targets, names: PhantomData })?;
        Ok(targets)
    }
}

struct Marking<'t, 'q, H, N> {
    cx: &'q Context,
    targets: &'t mut NodeSet<H>,
    names: PhantomData<N>,
}

impl<'q, H: Handle<'q>, N> Marking<'_, 'q, H, N> {
    #[inline(always)]
    fn mark(&mut self, id: NodeId, stride: usize) {
        if H::can_be(id.node_type) {
            self.targets.insert_id(id, stride);
        }
    }
}

impl<'q, H: Handle<'q>, N: Names> Goal<'q> for Marking<'_, 'q, H, N> {
    type Aim = WithFields<N>;

    #[inline(always)]
    fn found<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        let (way, next) =
            (node.entered(self.cx).beside(&()), RelationshipId { owner: NodeId::of(node), field: 0, ordinal: 0 });
        node.get().fields(&mut MarkingFields { marking: self, way, next })
    }

    fn found_erased(&mut self, node: AnyNode<'q>) -> Flow {
        node.neighbours(self.cx, N::NAMES, |end| {
            self.mark(end.id(), end.stride());
            Ok(())
        })
    }
}

struct MarkingFields<'m, 't, 'q, H, N> {
    marking: &'m mut Marking<'t, 'q, H, N>,
    way: Ref<'q, ()>,
    next: RelationshipId,
}

impl<'q, H: Handle<'q>, N: Names> FieldVisitor<'q> for MarkingFields<'_, '_, 'q, H, N> {
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if const { is_among(NAME, N::NAMES) && F::FORM.holds_nodes() } {
            (self.next.field, self.next.ordinal) = (NAME, 0);
            F::nodes(self.way.beside(value), Site { cx: self.marking.cx, field: info }, self)
        } else {
            Ok(())
        }
    }
}

impl<'q, H: Handle<'q>, N> NodeVisitor<'q> for MarkingFields<'_, '_, 'q, H, N> {
    #[inline(always)]
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, end: Ref<'q, T>) -> Flow {
        let end = self.next.advance().identify(self.marking.cx, end);
        self.marking.mark(NodeId::of(end), size_of::<T>().max(align_of::<T>()));
        Ok(())
    }

    fn object(&mut self, end: AnyNode<'q>) -> Flow {
        let end = AnyNode::from_erased(self.next.advance().identify(self.marking.cx, end.at()));
        self.marking.mark(end.id(), end.stride());
        Ok(())
    }
}
