//! Relationships seen from the node that they point at. Objects do not record those, so a query indexes them once.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::scan::{Erasing, WithFields};
use super::sets::NodeNumbers;
use super::{AnyNode, AnyRelationship, Graph, Handle, Hop, Names, Roots};
use crate::context::{Context, Flow, Outcome};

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

    /// The hop against the arrow of the relationships that have been added.
    pub(crate) fn as_built(&self) -> ReverseHop<'_, 'q, false> {
        ReverseHop { index: self, names: &[] }
    }

    pub(crate) fn add(&mut self, cx: &'q Context, node: AnyNode<'q>, names: &[u64]) -> Flow {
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
    pub(crate) names: &'static [u64],
}

impl<'q, const EITHER: bool> Hop<'q> for ReverseHop<'_, 'q, EITHER> {
    type Start = AnyNode<'q>;
    type End = AnyNode<'q>;
    type Link = AnyRelationship<'q>;
    const OWNS: bool = false;
    const UNDIRECTED: bool = EITHER;
    const GOES_BACK: bool = true;

    fn far_end(self, goal: AnyNode<'q>) -> Option<AnyNode<'q>> {
        Some(goal)
    }

    fn links_back(
        self,
        cx: &'q Context,
        to: AnyNode<'q>,
        mut visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow,
    ) -> Flow {
        if EITHER {
            self.links(cx, to, visit)
        } else {
            to.relationships(cx, self.names, |link, _| visit(link, link.end))
        }
    }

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
