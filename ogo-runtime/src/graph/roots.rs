//! The root and the node arguments: where the graph starts, and what is known of it at build time.

use core::marker::PhantomData;

use crate::context::{Context, Flow, Site};
use crate::memory::Ref;
use crate::schema::{Eyes, FieldInfo, Form, No, NodeType, NodeVisitor, Shape, Truth, TypeGraph, Walk};

use super::{INDEX, KEY, Label, NodeId, Outsees, RelationshipId};

/// An argument that holds nodes.
pub struct Source<'q, T: ?Sized, Sight> {
    pub(crate) at: Ref<'q, T>,
    pub(crate) site: Site<'q>,
    sight: PhantomData<fn() -> Sight>,
}

impl<T: ?Sized, Sight> Clone for Source<'_, T, Sight> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, Sight> Copy for Source<'_, T, Sight> {}

impl<'q, T: ?Sized, Sight> Source<'q, T, Sight> {
    #[inline(always)]
    pub(crate) fn new(at: Ref<'q, T>, site: Site<'q>) -> Self {
        Self { at, site, sight: PhantomData }
    }
}

/// Stands for the way from a query to the first node of an argument, which zero-sized nodes are known by.
#[inline(always)]
pub(crate) fn first_of(argument: &FieldInfo) -> RelationshipId {
    RelationshipId { owner: NodeId { address: 0, node_type: typeid::of::<()>() }, field: argument.hash, ordinal: 0 }
}

/// A list of [`Source`]s, the root first: `(root, (argument, ()))`.
pub trait Roots<'q>: Copy + RootTypes {
    /// Lets `visitor` into each.
    fn each(self, visitor: &mut impl SourceVisitor<'q>) -> Flow;

    /// The store that is the root. It is no [`Source`].
    #[cfg(feature = "store")]
    #[inline(always)]
    fn store(self) -> Option<&'q crate::dynamic::store::Session<'q>> {
        None
    }
}

/// What is known of some [`Roots`] at build time.
pub trait RootTypes {
    /// Their types, without the lifetime of the query.
    type Types;
    /// Whether one of them is walked [`Blind`](crate::schema::Blind).
    type AnyBlind: Truth;
    /// What they hold.
    const FORM: &'static Form;
    /// The types that they reach.
    const GRAPH: &'static TypeGraph = &TypeGraph::of(Self::FORM);
    /// Whether the root is a store.
    const HAS_STORE: bool = false;
    /// Whether some [`Source`] holds nodes.
    const HAS_OBJECTS: bool = Self::FORM.holds_nodes();
}

/// Is shown each [`Source`].
pub trait SourceVisitor<'q> {
    /// An argument.
    fn source<Sight, T: Walk<Sight> + ?Sized>(&mut self, source: Source<'q, T, Sight>) -> Flow;
}

impl RootTypes for () {
    type Types = ();
    type AnyBlind = No;
    const FORM: &'static Form = &Form::Leaf;
}

impl<'q> Roots<'q> for () {
    #[inline(always)]
    fn each(self, _: &mut impl SourceVisitor<'q>) -> Flow {
        Ok(())
    }
}

impl<T: Walk<Sight> + ?Sized, Sight: Eyes, Rest: RootTypes> RootTypes for (Source<'_, T, Sight>, Rest) {
    type Types = (PhantomData<T>, Rest::Types);
    type AnyBlind = <Sight::AreBlind as Truth>::Or<Rest::AnyBlind>;
    // An argument may lie within the root, or the root within it.
    const FORM: &'static Form = match Rest::FORM {
        Form::Leaf => T::FORM,
        _ => &Form::Shared(&Form::Group(&[T::FORM, Rest::FORM])),
    };
}

impl<'q, T: Walk<Sight> + ?Sized, Sight: Eyes, Rest: Roots<'q>> Roots<'q> for (Source<'q, T, Sight>, Rest) {
    #[inline(always)]
    fn each(self, visitor: &mut impl SourceVisitor<'q>) -> Flow {
        visitor.source(self.0)?;
        self.1.each(visitor)
    }
}

impl<'q, T: Walk<Sight> + ?Sized, Sight> Source<'q, T, Sight> {
    /// Visits the nodes that the argument is or holds.
    #[inline(always)]
    pub(crate) fn nodes(self, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        T::nodes(self.at, self.site, visitor)
    }
}

/// All that is reachable from `roots`.
#[derive(Clone, Copy)]
pub struct Graph<'q, R> {
    pub(crate) cx: &'q Context,
    pub(crate) roots: R,
}

/// Names that a query gives to the runtime as constants.
pub trait Names {
    /// Their hashes; none for any name.
    const NAMES: &'static [u64];
}

/// Any name.
pub struct AllNames;

impl Names for AllNames {
    const NAMES: &'static [u64] = &[];
}

/// What a query says if a name in it is not found.
pub trait Complaints {
    /// One for each use of a name.
    const COMPLAINTS: &'static [&'static str];
}

/// A condition that is settled at build time.
pub trait Flag: Copy {
    /// Whether it holds.
    const ON: bool;

    /// [`Self::ON`].
    #[inline(always)]
    fn is_on(self) -> bool {
        Self::ON
    }
}

impl<T: Truth> Flag for T {
    const ON: bool = T::HOLDS;
}

/// Whether the fields `N` may form a cycle among the types that `R` reach.
pub struct MayCycle<R, N>(PhantomData<fn() -> (R, N)>);

impl<R, N> Clone for MayCycle<R, N> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, N> Copy for MayCycle<R, N> {}

impl<R: RootTypes, N: Names> Flag for MayCycle<R, N> {
    const ON: bool = R::GRAPH.may_share_through(N::NAMES);
}

impl<'q, R: Roots<'q>> Graph<'q, R> {
    /// The graph of one run.
    #[inline(always)]
    pub fn new(cx: &'q Context, roots: R) -> Self {
        Self { cx, roots }
    }

    /// Lets a first run of a query that calls no method or visitor read cells without guards.
    #[inline(always)]
    pub fn glance(self, is_first_run: bool) {
        if const { !R::HAS_STORE } && is_first_run {
            self.cx.allow_glancing();
        }
    }

    /// See [`MayCycle`].
    #[inline(always)]
    pub fn may_cycle<N: Names>(self) -> MayCycle<R, N> {
        MayCycle(PhantomData)
    }

    /// Fails the build if the name is read on an open variable, and no type in the graph has such a field.
    #[inline(always)]
    pub fn expect_field<C: Complaints, const USE: usize, const NAME: u64, Open: Truth>(self, _: Open) {
        const { assert!(!Open::HOLDS || R::GRAPH.may_have_field(NAME), "{}", C::COMPLAINTS[USE]) }
    }

    /// As [`Self::expect_field`], for what may be a relationship.
    #[inline(always)]
    pub fn expect_property<C: Complaints, const USE: usize, const NAME: u64, Open: Truth>(self, _: Open) {
        const {
            let exists = !Open::HOLDS || NAME == INDEX || NAME == KEY || R::GRAPH.may_have_field(NAME);
            assert!(exists, "{}", C::COMPLAINTS[USE]);
        }
    }

    /// Fails the build if the graph cannot hold a `T`.
    #[inline(always)]
    pub fn expect_label<C: Complaints, const USE: usize, T: NodeType, Proof, Sight: Eyes, Within>(
        self,
        _: Label<T, Proof, Sight, Within>,
    ) where
        <R::AnyBlind as Truth>::And<<Sight::AreBlind as Truth>::Not>: Outsees<T, Proof>,
    {
        const {
            let shape: &Shape = T::SHAPE.get();
            assert!(shape.target.is_none() && R::GRAPH.may_have_shape(shape), "{}", C::COMPLAINTS[USE]);
        }
    }
}
