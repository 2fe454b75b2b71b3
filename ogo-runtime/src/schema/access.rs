//! The traits of anything that can be the type of a field.
//!
//! They are kept apart so that a query asks of a type no more than it uses. [`Data`], [`Leads`] and [`Holds`] stop at
//! the nearest node and so put no bound on its parameters; only [`Walk`] speaks for all that lies beyond.

use super::{Fields, Form, Part, Truth};
use crate::containers::AsNode;
use crate::context::{Flow, Outcome, Site};
use crate::graph::{AnyData, AnyNode};
use crate::memory::{Block, Ref};
use crate::term::Operand;
use crate::value::Val;

/// What kind of field a type makes.
pub trait Data {
    /// Whether it holds nodes. If not, it is a property.
    type Nodes: Truth;
    /// Whether it can hold more than one.
    type Many: Truth;
    /// Whether it can hold none.
    type Optional: Truth;
    /// Whether its relationships have an `index`.
    type Indexed: Truth;
    /// The `key` of its relationships.
    type Key: Part;
    /// The struct that gives its relationships their other properties.
    type Edge: Part;
    /// Whether the number of nodes before a node can differ from its `index`, or it has a `key` instead.
    const HAS_GAPS: bool = false;
}

/// Names the type of the first node that a type holds. It is a parameter because it may be private.
pub trait Leads<T> {}

/// A type all of whose nodes are `T`s. One that holds no node holds every `T`.
pub trait Holds<T>: Data {
    /// Whether this is the only way to its nodes that does not cross a shared pointer or a key.
    const OWNS: bool;

    /// Visits the nodes in order.
    fn each<'q>(
        at: Ref<'q, Self>,
        site: Site<'q>,
        visit: &mut impl FnMut(Ref<'q, T>, Slot<'q, Self::Key, Self::Edge>) -> Flow,
    ) -> Flow
    where
        T: 'q;

    /// Its nodes, if it is nothing but a slice of them.
    #[inline(always)]
    fn slice<'q>(_at: Ref<'q, Self>) -> Option<Ref<'q, [T]>> {
        None
    }

    /// Visits the node with this index, if there is one. `None` unless it is a slice of items that each hold one node.
    #[inline(always)]
    fn at_index<'q>(
        _at: Ref<'q, Self>,
        _site: Site<'q>,
        _index: usize,
        _visit: &mut impl FnMut(Ref<'q, T>, Slot<'q, Self::Key, Self::Edge>) -> Flow,
    ) -> Option<Flow>
    where
        T: 'q,
    {
        None
    }

    /// If it is keys into one slice, that slice, for a field with this way.
    #[inline(always)]
    fn block<'q>(_way: Ref<'q, ()>) -> Option<Block<'q>>
    where
        Self: 'q,
    {
        None
    }

    /// Visits its keys as positions in its [`Self::block`]. `visit` tells whether there is such a position.
    #[inline(always)]
    fn positions<'q>(_at: Ref<'q, Self>, _site: Site<'q>, _visit: &mut impl FnMut(usize) -> bool) -> Flow {
        Ok(())
    }
}

/// Where a node is in its field. Of nested containers, the innermost that has an index, or a key, gives it.
pub struct Slot<'q, Key: Part, Edge: Part> {
    /// The position in a sequence.
    pub index: Option<usize>,
    /// The key in a map.
    pub key: Option<Ref<'q, Key::Of>>,
    /// The relationship struct.
    pub edge: Option<Ref<'q, Edge::Of>>,
}

impl<Key: Part, Edge: Part> Slot<'_, Key, Edge> {
    /// In no container.
    pub const BARE: Self = Self { index: None, key: None, edge: None };
}

impl<Key: Part, Edge: Part> Clone for Slot<'_, Key, Edge> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<Key: Part, Edge: Part> Copy for Slot<'_, Key, Edge> {}

/// A property, read with its Rust type.
pub trait Read<'q>: 'q {
    /// What the query computes with.
    type Core: Operand<'q>;
    /// Whether it can be null.
    type Null: Truth;

    /// The value; `None` for null.
    fn read(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Self::Core>>;
}

/// A walk sees into fields of parameter type, which must therefore be walkable.
pub struct Full;

/// A walk takes fields of parameter type as opaque, as in generic code with no bound on the parameter.
pub struct Blind;

/// [`Full`] or [`Blind`].
pub trait Eyes {
    /// Which.
    type AreBlind: Truth;
}

impl Eyes for Full {
    type AreBlind = super::No;
}

impl Eyes for Blind {
    type AreBlind = super::Yes;
}

/// A type whose nodes, and all nodes beyond them, can be visited. `Sight` is [`Full`] or [`Blind`].
#[diagnostic::on_unimplemented(
    message = "ogo does not know how to read `{Self}`",
    label = "neither a node nor a property",
    note = "derive `ogo::Queryable` for it, or if it is a type parameter, give it that bound",
    note = "or mark the field `#[ogo(opaque)]` to keep it as a leaf, `#[ogo(skip)]` to hide it, or \
            `#[ogo(with = …)]` to convert it",
    note = "the containers of arrayvec, hashbrown, indexmap, parking_lot, petgraph, serde_json, slab, slotmap and \
            smallvec each need the feature of ogo that has the crate's name"
)]
pub trait Walk<Sight> {
    /// What it holds.
    const FORM: &'static Form;
    /// Whether it can hold more than one node.
    const MANY: bool;
    /// Whether it holds trait objects, and on the way to them crosses no pointer that shares.
    const OWNS_OBJECTS: bool = false;

    /// Visits the nearest nodes, in the order of [`Holds::each`].
    fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow;

    /// The property. It is not called on a type that holds nodes.
    fn value<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Val<'q>>;

    /// What a violation shows of an opaque value that is in fact a number, a boolean or text.
    #[inline(always)]
    fn revealed<'q>(_at: Ref<'q, Self>) -> Option<Val<'q>> {
        None
    }

    /// As [`Holds::block`].
    #[inline(always)]
    fn block<'q>(_way: Ref<'q, ()>) -> Option<Block<'q>>
    where
        Self: 'q,
    {
        None
    }

    /// As [`Holds::positions`].
    #[inline(always)]
    fn positions<'q>(_at: Ref<'q, Self>, _site: Site<'q>, _visit: &mut impl FnMut(usize) -> bool) -> Flow {
        Ok(())
    }
}

/// Is shown the nodes of a field.
pub trait NodeVisitor<'q> {
    /// Whether to call [`Self::enter`] and [`Self::leave`].
    const WANTS_POSITIONS: bool = false;
    /// Whether to show the nodes behind arena keys. A scan finds them in their arena instead.
    const FOLLOWS_KEYS: bool = true;

    /// A node.
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow;

    /// A node behind a trait object.
    fn object(&mut self, node: AnyNode<'q>) -> Flow;

    /// A trait object, or a pointer to one.
    #[inline(always)]
    fn pointer<P: AsNode + ?Sized>(&mut self, pointer: Ref<'q, P>) -> Flow {
        self.object(AnyNode::behind(pointer))
    }

    /// Tells whether it has dealt with all the nodes in `items`, which are then not shown one by one.
    #[inline(always)]
    fn takes_slice<Sight, Item>(&mut self, _items: Ref<'q, [Item]>) -> bool {
        false
    }

    /// The nodes until the matching [`Self::leave`] are at `position`.
    #[inline(always)]
    fn enter(&mut self, _position: Position<'q>) {}

    /// Ends the last [`Self::enter`]. It is not called after a halt.
    #[inline(always)]
    fn leave(&mut self) {}
}

/// One step into a container.
#[derive(Clone, Copy)]
pub enum Position<'q> {
    /// An item of a sequence.
    Index(usize),
    /// A component of a tuple.
    Component(usize),
    /// The value under a key.
    Key(AnyData<'q>),
    /// The target of a relationship struct.
    Edge(AnyNode<'q>),
}

/// A type at which the auto-deref of an argument stops: any that ogo knows, but for `&mut`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be queried",
    label = "not a node, nor a container of nodes",
    note = "add `#[derive(ogo::Queryable)]` to its definition"
)]
pub trait Root {}

/// Borrows an argument, or reborrows it if it is a reference.
pub trait Reborrow {
    /// `self`.
    #[inline(always)]
    fn __ogo_reborrow(&self) -> &Self {
        self
    }
}

impl<T: Root + ?Sized> Reborrow for T {}

/// A type that a query can read: a node, a property, or a container of them.
///
/// Implement it with `#[derive(Queryable)]`. As a bound, `K: Queryable` lets a query in generic code see into fields of
/// type `K`. The trait has no items of its own.
pub trait Queryable: Walk<Full> + Root {}

impl<T: Walk<Full> + Root + ?Sized> Queryable for T {}
