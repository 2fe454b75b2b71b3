//! Where a store ends. A field of one of its objects may hold a node that is not in it, and that is no relationship.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::cell::RefCell;

use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashSet};

use super::{Capture, Captured, Depth, Members};
use crate::context::{Context, Halt, Outcome};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, Handle, NodeId, NodeSet};
use crate::memory::Ref;
use crate::schema::{Shape, Wanted};

/// What one run knows of the objects of its store. It borrows nothing, so that the [`Context`] can have it.
pub(crate) struct Boundary {
    captured: Arc<dyn Captured>,
    /// Deep captures alone lead to nothing outside the store.
    has_shallow: bool,
    /// The ids of the shapes whose nodes are all in `members`.
    settled: RefCell<Vec<u64>>,
    members: RefCell<NodeSet<AnyNode<'static>>>,
    deleted: RefCell<HashMap<NodeId, &'static Shape, FixedState>>,
}

impl Boundary {
    /// Makes the run that of a store with these captures, unless it is already.
    pub(crate) fn draw(cx: &Context, captured: &Arc<dyn Captured>) {
        cx.boundary.get_or_init(|| {
            let (settled, members, deleted) = Default::default();
            let has_shallow = captured.has(Depth::Shallow);
            Box::new(Self { captured: Arc::clone(captured), has_shallow, settled, members, deleted })
        });
    }

    /// Drops it out of line, so that a query without a store has nothing but a test.
    #[cold]
    #[inline(never)]
    #[expect(clippy::boxed_local, reason = "freeing the box is part of what must be out of line")]
    pub(crate) fn discard(self: Box<Self>) {}

    /// The captures, behind a guard that any result from them keeps.
    pub(crate) fn captured<'q>(&self, cx: &'q Context) -> Ref<'q, dyn Captured> {
        static KEY: u8 = 0;
        let key = Ref::constant(&KEY);
        cx.held::<_, Arc<dyn Captured>>(key).unwrap_or_else(|| cx.hold(key, Arc::clone(&self.captured)))
    }

    fn contains(&self, cx: &Context, node: AnyNode<'_>) -> Outcome<bool> {
        let shape = node.shape();
        if !self.settled.borrow().contains(&shape.id) {
            Members::new(cx, self.captured(cx), Wanted::Shape(shape)).each(&mut |member| {
                self.members.borrow_mut().insert_id(member.id(), member.stride());
                Ok(())
            })?;
            self.settled.borrow_mut().push(shape.id);
        }
        Ok(self.members.borrow_mut().contains_id(node.id(), node.stride()))
    }

    fn has_deleted(&self, node: AnyNode<'_>) -> bool {
        let deleted = self.deleted.borrow();
        !deleted.is_empty() && deleted.contains_key(&node.id())
    }

    #[inline(never)]
    fn admits(&self, cx: &Context, start: AnyNode<'_>, end: AnyNode<'_>) -> Outcome<bool> {
        if self.has_deleted(start) || self.has_deleted(end) {
            return Ok(false);
        }
        // A start that is outside the store came with an argument, which brings all that it reaches.
        Ok(!self.has_shallow || self.contains(cx, end)? || !self.contains(cx, start)?)
    }

    /// Hides a member from the rest of the run.
    pub(crate) fn delete(&self, node: AnyNode<'_>) {
        self.deleted.borrow_mut().insert(node.id(), node.shape());
    }

    pub(crate) fn deleted(&self) -> Vec<(NodeId, &'static Shape)> {
        self.deleted.borrow().iter().map(|(&id, &shape)| (id, shape)).collect()
    }

    /// The captures whose own nodes have all been deleted. It is an error if that leaves a deleted node in the store.
    pub(crate) fn conclude(&self, cx: &Context) -> Outcome<Vec<Capture>> {
        let deleted = self.deleted.take();
        let shapes: HashMap<_, _, FixedState> = deleted.values().map(|&shape| (shape.id, shape)).collect();
        let mut released = HashSet::<_, FixedState>::default();
        for &shape in shapes.values() {
            self.emptied(cx, shape, &|node| deleted.contains_key(&node.id()), &mut released)?;
        }
        for &shape in shapes.values() {
            let is_released = |capture| released.contains(&capture);
            Members::new(cx, self.captured(cx), Wanted::Shape(shape)).without(&is_released).each(&mut |node| {
                if deleted.contains_key(&node.id()) { Err(still_held(cx, shape)) } else { Ok(()) }
            })?;
        }
        Ok(released.into_iter().collect())
    }

    /// Adds the captures that may be of this shape, and that have nodes but only deleted ones.
    fn emptied(
        &self,
        cx: &Context,
        shape: &'static Shape,
        is_deleted: &dyn Fn(AnyNode<'_>) -> bool,
        released: &mut HashSet<Capture, FixedState>,
    ) -> Outcome<()> {
        let captured = self.captured(cx);
        for (_, (group, _)) in captured.get().groups() {
            if super::group::Search::of((group, Depth::Shallow), Wanted::Shape(shape)).is_none() {
                continue;
            }
            for position in 0..group.count() {
                let mut are_deleted = None;
                group.nodes(position, captured.beside(&()), cx, &mut |node| {
                    are_deleted = Some(are_deleted.unwrap_or(true) && is_deleted(node));
                    Ok(())
                })?;
                released.extend((are_deleted == Some(true)).then(|| Capture(group.extent(position).start)));
            }
        }
        Ok(())
    }
}

#[cold]
fn still_held(cx: &Context, shape: &Shape) -> Halt {
    let (name, advice) = (shape.name, "delete or release that too");
    let problem = format_args!("cannot delete a `{name}` that another captured object keeps in the store; {advice}");
    cx.fail(ErrorKind::StillConnected, problem)
}

impl Context {
    /// Whether a field of `start` that holds `end` is a relationship.
    #[inline(always)]
    pub(crate) fn admits<'q>(&self, start: impl Handle<'q>, end: impl Handle<'q>) -> Outcome<bool> {
        self.boundary.get().map_or(Ok(true), |boundary| boundary.admits(self, start.erase(), end.erase()))
    }

    /// Whether an object is in the store of this run, or was until the run deleted it.
    #[inline]
    pub(crate) fn has_captured(&self, node: AnyNode<'_>) -> Outcome<bool> {
        let Some(boundary) = self.boundary.get() else { return Ok(false) };
        Ok(boundary.has_deleted(node) || boundary.contains(self, node)?)
    }

    /// Whether this run has taken an object out of its store.
    #[inline]
    pub(crate) fn has_deleted(&self, node: AnyNode<'_>) -> bool {
        self.boundary.get().is_some_and(|boundary| boundary.has_deleted(node))
    }

    /// Fails if [`Self::has_deleted`].
    #[inline]
    pub(crate) fn require_undeleted(&self, node: AnyNode<'_>) -> Outcome<()> {
        if !self.has_deleted(node) {
            return Ok(());
        }
        Err(self
            .fail(ErrorKind::Deleted, format_args!("this `{}` was deleted earlier in the query", node.shape().name)))
    }
}
