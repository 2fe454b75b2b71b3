//! A node whose type the query knows, and the proof that it may be handed to the user.

use core::any::TypeId;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use super::{AnyNode, Run, Siblings};
use crate::context::{Context, Flow, Halt, Outcome};
use crate::error::ErrorKind;
use crate::memory::Ref;
use crate::schema::{Blind, Covariant, Fields, NoParameters, NodeType, Parameters, Shortens, Whole};

/// What makes a node one node. A struct and its first field share an address, and never a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId {
    /// Where it is.
    pub address: usize,
    /// Its type, with lifetimes ignored.
    pub node_type: TypeId,
}

impl NodeId {
    /// The id of `node`.
    #[inline(always)]
    pub fn of<T>(node: Ref<'_, T>) -> Self {
        Self { address: node.address(), node_type: typeid::of::<T>() }
    }
}

impl Hash for NodeId {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.address);
    }
}

/// A [`Node`] or an [`AnyNode`].
pub trait Handle<'q>: Copy {
    /// Whether all such handles are of one type of node.
    const TYPED: bool;
    /// Such nodes, where they wait their turn in a walk over a tree.
    type Siblings: Siblings<Self>;

    /// Whether such a handle can be of a node of this type.
    fn can_be(node_type: TypeId) -> bool;
    /// Its identity.
    fn id(self) -> NodeId;
    /// The least distance between the addresses of two nodes of its type.
    fn stride(self) -> usize;
    /// The node without its type.
    fn erase(self) -> AnyNode<'q>;
    /// Whether its address was made up.
    fn is_zero_sized(self) -> bool;
    /// The node as a `U`, if that is its type up to lifetimes. It has no proof, so it cannot be lent.
    fn relabelled<U>(self) -> Option<Node<'q, U, (), ()>>;
    /// The node with another way, which must lead to the same node or to what holds it.
    fn by_way(self, way: Ref<'q, ()>) -> Self;
}

/// Stands for the type of a node that is known only when the query runs.
pub struct Open;

/// A node of type `T`. `Proof` is [`Exact`] or [`Labelled`], `Sight` says how it is walked once its type is erased, and
/// `Within` is its variant if that is known.
pub struct Node<'q, T, Proof, Sight, Within = Whole> {
    at: Ref<'q, T>,
    /// Invariant in `T`: a key takes the type of its target from that of its holder, so that must not be widened.
    known: PhantomData<fn(T, Proof, Sight, Within) -> T>,
}

impl<T, Proof, Sight, Within> Clone for Node<'_, T, Proof, Sight, Within> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, Proof, Sight, Within> Copy for Node<'_, T, Proof, Sight, Within> {}

impl<'q, T, Proof, Sight, Within> Node<'q, T, Proof, Sight, Within> {
    /// `Proof` must be no stronger than that of whatever `at` was reached from.
    #[inline(always)]
    pub(crate) fn new(at: Ref<'q, T>) -> Self {
        Self { at, known: PhantomData }
    }

    /// The node, for reading through the derived accessors only.
    #[inline(always)]
    pub(crate) fn at(self) -> Ref<'q, T> {
        self.at
    }

    /// Fails if the field is `of_parameter` type and the node's arguments are a label's guess, made without sight of them.
    /// Reading it would use implementations that the true type may lack.
    #[inline(always)]
    pub(crate) fn may_open(self, cx: &Context, of_parameter: impl FnOnce() -> bool) -> Flow {
        let is_guess = typeid::of::<Sight>() == typeid::of::<Blind>() && typeid::of::<Proof>() != typeid::of::<Exact>();
        if is_guess && of_parameter() { Err(unseen::<T>(cx)) } else { Ok(()) }
    }

    /// The node, for the user's code.
    #[inline(always)]
    pub fn lend(self, cx: &Context) -> Outcome<Ref<'q, T>>
    where
        Proof: Lends<T>,
    {
        if Proof::RESTS_ON_ROOTS && self.at.way().is_foreign() { Err(unproved::<T>(cx)) } else { Ok(self.at) }
    }
}

#[cold]
fn unseen<T>(cx: &Context) -> Halt {
    let (name, advice) =
        (core::any::type_name::<T>(), "reach the node by named hops, or bound its parameters by `Queryable`");
    cx.fail(ErrorKind::ShortBorrow, format_args!("a label cannot prove the arguments of `{name}`; {advice}"))
}

/// The error for a label that claims generic arguments of a node that the roots do not vouch for.
#[cold]
pub(crate) fn unproved<T>(cx: &Context) -> Halt {
    let (name, origin) = (core::any::type_name::<T>(), "a value, a type argument, a method or a `with` function");
    let problem = format_args!("a label cannot prove the lifetimes of a `{name}` that comes from {origin}");
    cx.fail(ErrorKind::ShortBorrow, problem)
}

impl<'q, T: Fields<Sight>, Proof, Sight: 'static, Within> Handle<'q> for Node<'q, T, Proof, Sight, Within> {
    const TYPED: bool = true;
    type Siblings = Run<'q, T>;

    #[inline(always)]
    fn can_be(node_type: TypeId) -> bool {
        node_type == typeid::of::<T>()
    }

    #[inline(always)]
    fn id(self) -> NodeId {
        NodeId::of(self.at)
    }

    #[inline(always)]
    fn is_zero_sized(self) -> bool {
        size_of::<T>() == 0
    }

    #[inline(always)]
    fn relabelled<U>(self) -> Option<Node<'q, U, (), ()>> {
        self.at.relabel().map(Node::new)
    }

    #[inline(always)]
    fn by_way(self, way: Ref<'q, ()>) -> Self {
        Self::new(way.beside(self.at.get()))
    }

    #[inline(always)]
    fn stride(self) -> usize {
        const { if size_of::<T>() == 0 { align_of::<T>() } else { size_of::<T>() } }
    }

    #[inline(always)]
    fn erase(self) -> AnyNode<'q> {
        AnyNode::new::<Sight, T>(self.at)
    }
}

/// The node's type is what rustc inferred from the arguments, so its lifetimes are true.
pub struct Exact;

/// The node's type comes from a label, which is matched without regard to lifetimes. `Roots` are the types of the root
/// and the node arguments, which are borrowed for `'g`.
pub struct Labelled<'g, Roots>(PhantomData<fn(&'g (), Roots) -> (&'g (), Roots)>);

/// The lifetimes in `T` are true of a node with this proof, so it can be returned and have its methods called.
pub trait Lends<T> {
    /// Whether that holds only of a node that the roots own or borrow.
    const RESTS_ON_ROOTS: bool = false;
}

impl<T> Lends<T> for Exact {}

impl<'g, T: NodeType<Parameters: Provable<'g, T, Roots>>, Roots> Lends<T> for Labelled<'g, Roots> {
    const RESTS_ON_ROOTS: bool = T::Parameters::RESTS_ON_ROOTS;
}

/// The ways to prove the lifetimes in a label.
pub trait Provable<'g, T, Roots> {
    /// See [`Lends::RESTS_ON_ROOTS`].
    const RESTS_ON_ROOTS: bool = true;
}

impl<T, Roots> Provable<'_, T, Roots> for NoParameters {
    const RESTS_ON_ROOTS: bool = false;
}

// Whatever is reachable from the roots outlives `'g`, and a covariant type may forget by how much.
impl<'g, T: Shortens<'g>, Roots> Provable<'g, T, Roots> for Covariant {}

// Static roots reach only static types, and two static types with one id are one type.
impl<T: 'static, Roots: 'static, List> Provable<'_, T, Roots> for Parameters<List> {}
