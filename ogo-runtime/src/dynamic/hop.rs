//! One step along relationships that are named when the query runs.

use super::{DynamicGraph, NameId};
use crate::context::{Context, Flow, Outcome, until_stopped};
use crate::graph::{AnyNode, AnyRelationship, Handle, Hop, Link};

/// Follows relationships that start at a node if `OUT`, and those that end at it if `IN`.
#[derive(Clone, Copy)]
pub struct DynamicHop<'r, 'q, const OUT: bool, const IN: bool> {
    graph: &'r DynamicGraph<'q>,
    /// None for any type.
    types: &'r [NameId],
}

type Visit<'v, 'q> = &'v mut dyn FnMut(AnyRelationship<'q>, AnyNode<'q>) -> Flow;

impl<'q> DynamicGraph<'q> {
    /// The hop along relationships of some types, each given once, or of any.
    #[inline]
    pub fn hop<'r, const OUT: bool, const IN: bool>(&'r self, types: &'r [NameId]) -> DynamicHop<'r, 'q, OUT, IN> {
        DynamicHop { graph: self, types }
    }

    /// `(node)<-[:types]-()`
    pub fn is_pointed_at(&self, node: AnyNode<'q>, types: &[NameId]) -> Outcome<bool> {
        until_stopped(|stop| self.hop::<false, true>(types).ends(self.cx, node, |_| stop.now()))
    }
}

impl<'q, const OUT: bool, const IN: bool> Hop<'q> for DynamicHop<'_, 'q, OUT, IN> {
    type Start = AnyNode<'q>;
    type End = AnyNode<'q>;
    type Link = AnyRelationship<'q>;
    const OWNS: bool = false;
    const UNDIRECTED: bool = OUT && IN;
    const GOES_BACK: bool = true;

    fn far_end(self, goal: AnyNode<'q>) -> Option<AnyNode<'q>> {
        // Objects are followed back through an index, which only a hop against the arrow has to build anyway.
        (IN || !self.graph.has_objects()).then_some(goal)
    }

    #[inline]
    fn links_back(self, cx: &'q Context, to: AnyNode<'q>, visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow) -> Flow {
        self.graph.hop::<IN, OUT>(self.types).links(cx, to, visit)
    }

    #[inline]
    fn links(self, _: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow) -> Flow {
        #[cfg(feature = "store")]
        {
            self.in_store(from, &mut visit)?;
            if from.record().is_some() {
                return Ok(());
            }
        }
        self.among_objects(from, &mut visit)
    }

    #[inline]
    fn ends(self, cx: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        #[cfg(feature = "store")]
        {
            self.in_store(from, &mut |_, end| visit(end))?;
            if from.record().is_some() {
                return Ok(());
            }
        }
        match self.types {
            _ if IN => self.among_objects(from, &mut |_, end| visit(end)),
            [] => from.neighbours(cx, &[], visit),
            types => types.iter().try_for_each(|&name| from.neighbours(cx, &[self.graph.names[name].hash], &mut visit)),
        }
    }
}

impl<'q, const OUT: bool, const IN: bool> DynamicHop<'_, 'q, OUT, IN> {
    #[cfg(feature = "store")]
    #[inline]
    fn in_store(self, from: AnyNode<'q>, visit: &mut impl FnMut(AnyRelationship<'q>, AnyNode<'q>) -> Flow) -> Flow {
        let Some(store) = self.graph.store else { return Ok(()) };
        let Some(from) = store.key_of(from) else { return Ok(()) };
        let sides = super::store::Side::both_or_one(OUT && IN, IN);
        for position in 0..self.types.len().max(1) {
            if let Some(of_type) = self.graph.stored_label(self.types.get(position).copied()) {
                store.follow(self.graph.cx, &self.graph.places, from, sides, of_type, &mut *visit)?;
            }
        }
        Ok(())
    }

    fn among_objects(self, from: AnyNode<'q>, visit: Visit<'_, 'q>) -> Flow {
        let (cx, hashes) = (self.graph.cx, self.types.iter().map(|&name| self.graph.names[name].hash));
        if OUT {
            let mut follow = |names: &[u64]| from.relationships(cx, names, |link, _| visit(link, link.end));
            if self.types.is_empty() { follow(&[]) } else { hashes.clone().try_for_each(|hash| follow(&[hash])) }?;
        }
        if IN {
            let is_wanted = |field| self.types.is_empty() || hashes.clone().any(|hash| hash == field);
            // The index may be older than a deletion, so the store is asked again.
            self.graph.incoming()?.as_built().links(cx, from, |link, start| {
                let was_followed = OUT && start.id() == from.id();
                if is_wanted(link.id().field) && !was_followed && cx.admits(start, from)? {
                    visit(link, start)
                } else {
                    Ok(())
                }
            })?;
        }
        Ok(())
    }
}
