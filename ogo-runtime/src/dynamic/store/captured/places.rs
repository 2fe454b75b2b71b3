//! The objects that schema-less relationships can end at.
//!
//! Such a relationship knows its object by address, so a capture must keep the object at that address: the object lies
//! within the captured allocation, or no cell or lock is on the way to it. The address is only ever compared with those
//! of live nodes.

use alloc::vec::Vec;
use core::cell::RefCell;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::group::Search;
use super::{Capture, Captured, Group};
use crate::context::{Context, Flow, Outcome};
use crate::graph::{AnyNode, Handle, NodeId};
use crate::memory::{Ref, Scope};
use crate::schema::{Shape, Wanted};

/// An object at the end of schema-less relationships.
#[derive(Clone, Copy)]
pub struct Anchor {
    /// The object.
    pub object: NodeId,
    /// What keeps it in place.
    pub holder: Capture,
    shape: &'static Shape,
}

/// The objects that are kept in place, gathered one shape at a time.
#[derive(Default)]
pub(crate) struct Places<'q>(RefCell<HashMap<u64, Found<'q>, FixedState>>);

type Found<'q> = HashMap<NodeId, (AnyNode<'q>, Capture), FixedState>;

impl<'q> Places<'q> {
    /// `None` unless the object is in the store and stays where it is.
    pub(crate) fn anchor(
        &self,
        cx: &'q Context,
        all: Ref<'q, dyn Captured>,
        node: AnyNode<'q>,
    ) -> Outcome<Option<Anchor>> {
        let (object, shape) = (node.id(), node.shape());
        // The common case of a pointer straight to the node needs no search.
        let holder = match own_node(cx, all, Capture(object.address), object)? {
            Some(_) => Some(Capture(object.address)),
            None => self.find(cx, all, object, shape)?.map(|(_, holder)| holder),
        };
        Ok(holder.map(|holder| Anchor { object, holder, shape }))
    }

    /// `None` if its place is empty now, as a captured `Mutex<Option<T>>` can be.
    pub(crate) fn object(
        &self,
        cx: &'q Context,
        all: Ref<'q, dyn Captured>,
        anchor: Anchor,
    ) -> Outcome<Option<AnyNode<'q>>> {
        if let Some(node) = own_node(cx, all, anchor.holder, anchor.object)? {
            return Ok(Some(node));
        }
        Ok(self.find(cx, all, anchor.object, anchor.shape)?.map(|(node, _)| node))
    }

    fn find(
        &self,
        cx: &'q Context,
        all: Ref<'q, dyn Captured>,
        object: NodeId,
        shape: &'static Shape,
    ) -> Outcome<Option<(AnyNode<'q>, Capture)>> {
        if !self.0.borrow().contains_key(&shape.id) {
            let found = gather(cx, all, shape, |flow| flow)?;
            self.0.borrow_mut().insert(shape.id, found);
        }
        Ok(self.0.borrow()[&shape.id].get(&object).copied())
    }
}

/// The object, if it is the first node of the capture and lies within it.
fn own_node<'q>(
    cx: &'q Context,
    all: Ref<'q, dyn Captured>,
    holder: Capture,
    object: NodeId,
) -> Outcome<Option<AnyNode<'q>>> {
    let Some((number, position)) = all.get().locate(holder) else { return Ok(None) };
    let holds = |(group, _): &(&dyn Group, _)| group.extent(position).contains(&object.address);
    let Some((group, _)) = all.get().group(number).filter(holds) else { return Ok(None) };
    let mut first = None;
    crate::context::until_stopped(|stop| {
        group.nodes(position, all.beside(&()), cx, &mut |node| {
            first = Some(node);
            stop.now()
        })
    })?;
    Ok(first.filter(|node| node.id() == object))
}

/// Gives each anchor, whose holder is gone, another. One that no capture keeps in place becomes `None`.
pub fn find_holders(captured: &(dyn Captured + 'static), anchors: &[Anchor]) -> Vec<Option<Anchor>> {
    let scope = Scope::default();
    let (cx, all) = (scope.context(), scope.root(captured));
    let mut by_shape = HashMap::<_, _, FixedState>::default();
    let rehouse = |anchor: &Anchor| {
        // No query is running that could fail, so a capture that is busy is passed over.
        let search = || gather(cx, all, anchor.shape, |_| Ok(())).unwrap_or_default();
        let &(_, holder) = by_shape.entry(anchor.shape.id).or_insert_with(search).get(&anchor.object)?;
        Some(Anchor { holder, ..*anchor })
    };
    anchors.iter().map(rehouse).collect()
}

/// `judge` is given the outcome for each capture.
fn gather<'q>(
    cx: &'q Context,
    all: Ref<'q, dyn Captured>,
    shape: &'static Shape,
    judge: fn(Flow) -> Flow,
) -> Outcome<Found<'q>> {
    let mut gathering =
        Gathering { cx, way: all.beside(&()), shape, found: Found::default(), entered: HashMap::default() };
    for (_, group) in all.get().groups() {
        if let Some(search) = Search::of(group, Wanted::Shape(shape)) {
            (0..group.0.count()).try_for_each(|position| judge(gathering.add(group.0, position, &search)))?;
        }
    }
    Ok(gathering.found)
}

struct Gathering<'q> {
    cx: &'q Context,
    way: Ref<'q, ()>,
    shape: &'static Shape,
    found: Found<'q>,
    /// Each with whether its way was free of cells.
    entered: HashMap<NodeId, bool, FixedState>,
}

impl<'q> Gathering<'q> {
    fn add(&mut self, group: &'q dyn Group, position: usize, search: &Search) -> Flow {
        let (extent, mut stack) = (group.extent(position), Vec::new());
        let meet = |stack: &mut Vec<_>, node: AnyNode<'q>, from: Option<Ref<'q, ()>>| {
            let is_frozen = from.is_some_and(|from| from.way().is_beside(node.at().way()));
            if !node.is_zero_sized() && (is_frozen || extent.contains(&node.id().address)) {
                stack.push((node, is_frozen));
            }
            Ok(())
        };
        group.nodes(position, self.way, self.cx, &mut |node| meet(&mut stack, node, Some(self.way)))?;
        while let Some((node, is_frozen)) = stack.pop() {
            if node.shape().id == self.shape.id {
                self.found.entry(node.id()).or_insert((node, Capture(extent.start)));
            }
            let Search::Onward(route) = search else { continue };
            if self.entered.get(&node.id()).is_none_or(|&was_frozen| is_frozen && !was_frozen) {
                self.entered.insert(node.id(), is_frozen);
                let from = is_frozen.then(|| node.at().get().entered(node.at().beside(&()), self.cx));
                node.along(self.cx, route, &mut |child| meet(&mut stack, child, from))?;
            }
        }
        Ok(())
    }
}
