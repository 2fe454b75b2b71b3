//! The captured pointers of one type.

use alloc::{boxed::Box, rc::Rc, sync::Arc, vec::Vec};
use core::any::{Any, TypeId};
use core::ops::Range;

use super::{Capture, Depth};
use crate::containers::Erase;
use crate::context::{Context, Flow, Site};
use crate::dynamic::graph::Visit;
use crate::graph::{AnyNode, NodeId, RelationshipId};
use crate::memory::{Block, Ref};
use crate::schema::{FieldInfo, Form, Full, Queryable, Route, TypeGraph, Walk, Wanted};

/// A pointer that keeps its object alive and in one place.
pub trait Pointer: Walk<Full> + Clone + 'static {
    /// The types that it reaches.
    const GRAPH: &'static TypeGraph = &TypeGraph::of(Self::FORM);

    /// The addresses of the object.
    fn extent(&self) -> Range<usize>;

    /// What a store knows it by.
    fn capture(&self) -> Capture {
        Capture(self.extent().start)
    }
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        impl<T: Queryable + ?Sized + 'static> Pointer for $pointer<T> {
            fn extent(&self) -> Range<usize> {
                let start = Self::as_ptr(self).addr();
                start..start + size_of_val::<T>(self)
            }
        }
    )*};
}

pointers!(Rc, Arc);

/// A `Vec` of any [`Pointer`].
pub trait Group: Any {
    /// What each pointer holds.
    fn form(&self) -> &'static Form;
    /// The types that they reach.
    fn graph(&self) -> &'static TypeGraph;
    /// How many there are.
    fn count(&self) -> usize;
    /// See [`Pointer::extent`].
    fn extent(&self, position: usize) -> Range<usize>;
    /// All of them.
    fn block<'q>(&'q self, way: Ref<'q, ()>) -> Option<Block<'q>>;
    /// Visits the nearest nodes of one.
    fn nodes<'q>(&'q self, position: usize, way: Ref<'q, ()>, cx: &'q Context, visit: Visit<'_, 'q>) -> Flow;
    /// Drops one, and puts the last in its place.
    fn discard(&mut self, position: usize);
    /// Without auto traits.
    fn as_group(&self) -> &dyn Group;
    /// For a downcast.
    fn as_any_mut(&mut self) -> &mut dyn Any;
}

/// What an error says of a captured cell or lock.
const CAPTURED: &FieldInfo = &FieldInfo { owner: "Store", name: "captured", hash: 0, waits: false };

impl<P: Pointer> Group for Vec<P> {
    fn form(&self) -> &'static Form {
        P::FORM
    }

    fn graph(&self) -> &'static TypeGraph {
        P::GRAPH
    }

    fn count(&self) -> usize {
        self.len()
    }

    fn extent(&self, position: usize) -> Range<usize> {
        self[position].extent()
    }

    fn block<'q>(&'q self, way: Ref<'q, ()>) -> Option<Block<'q>> {
        Block::new(way.beside(self.as_slice()))
    }

    fn nodes<'q>(&'q self, position: usize, way: Ref<'q, ()>, cx: &'q Context, visit: Visit<'_, 'q>) -> Flow {
        let pointer = &self[position];
        let owner = NodeId { address: pointer.capture().0, node_type: TypeId::of::<Capture>() };
        let mut next = RelationshipId { owner, field: 0, ordinal: 0 };
        let mut identify = |node: AnyNode<'q>| visit(AnyNode::from_erased(next.advance().identify(cx, node.at())));
        P::nodes(way.beside(pointer), Site { cx, field: CAPTURED }, &mut Erase(&mut identify))
    }

    fn discard(&mut self, position: usize) {
        self.swap_remove(position);
    }

    fn as_group(&self) -> &dyn Group {
        self
    }

    fn as_any_mut(&mut self) -> &mut dyn Any {
        self
    }
}

/// A trait object that a group of `P` can become, with the auto traits that its store is to have.
pub trait Holder<P>: Group {
    /// Boxes the group.
    fn erase(pointers: Vec<P>) -> Box<Self>;
}

impl<P: Pointer> Holder<P> for dyn Group {
    fn erase(pointers: Vec<P>) -> Box<Self> {
        Box::new(pointers)
    }
}

impl<P: Pointer + Send + Sync> Holder<P> for dyn Group + Send + Sync {
    fn erase(pointers: Vec<P>) -> Box<Self> {
        Box::new(pointers)
    }
}

/// What a search has to do with the pointers of a group, as their type tells.
#[expect(clippy::large_enum_variant, reason = "there is one at a time, on the stack")]
pub(super) enum Search {
    /// Look at their nearest nodes.
    Nearest,
    /// Go on from those, through the fields that the route enters.
    Onward(Route),
}

impl Search {
    /// `None` if the group cannot lead to what is wanted.
    pub(super) fn of((group, depth): (&dyn Group, Depth), wanted: Wanted) -> Option<Self> {
        let (form, graph) = (group.form(), group.graph());
        match depth {
            Depth::Shallow => may_be(form, wanted).then_some(Self::Nearest),
            Depth::Deep => Some(Route::new(graph, wanted)).filter(|route| route.enters(form)).map(Self::Onward),
        }
    }
}

fn may_be(form: &Form, wanted: Wanted) -> bool {
    match *form {
        Form::Leaf | Form::Keys(_) => false,
        Form::Parameter | Form::Unknown => true,
        Form::Node(shape, _) => shape.get().target.is_some() || wanted.includes(shape.get()),
        Form::Shared(inner) => may_be(inner, wanted),
        Form::Group(parts) => parts.iter().any(|part| may_be(part, wanted)),
    }
}
