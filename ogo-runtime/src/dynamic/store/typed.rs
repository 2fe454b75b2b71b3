//! A store as the root of a query without `dyn`.
//!
//! Generated code passes its roots and hops through an [`OpenStore`] or a [`NoStore`], as the type of the root decides.
//! The second hands them back, so other queries pay nothing.

use core::marker::PhantomData;

use super::captured::Places;
use super::{Session, Side};
use crate::context::{Context, Flow, Outcome, until_stopped};
use crate::graph::{
    AnyNode, AnyRelationship, Handle, Hop, OpenHop, ReverseHop, RootTypes, Roots, SourceVisitor, TypedHop,
};
use crate::schema::Form;

/// Stands for the store of a query whose root is none.
#[derive(Clone, Copy)]
pub struct NoStore;

/// As those of [`OpenStore`].
#[expect(missing_docs, reason = "each does nothing")]
impl NoStore {
    #[inline(always)]
    pub fn open(self, _: &Context) -> Self {
        self
    }

    #[inline(always)]
    pub fn session<'q>(self) -> Option<&'q Session<'q>> {
        None
    }

    #[inline(always)]
    pub fn roots<R>(self, roots: R) -> R {
        roots
    }

    #[inline(always)]
    pub fn hop<H>(self, hop: H) -> H {
        hop
    }

    #[inline(always)]
    pub fn points_at<H>(self, _: H, _: &[u64]) -> Outcome<bool> {
        Ok(false)
    }
}

/// The store of a run.
pub struct OpenStore<'q> {
    cx: &'q Context,
    session: &'q Session<'q>,
    places: Places<'q>,
}

impl<'q> Session<'q> {
    /// Makes this the store of a run.
    pub fn open(&'q self, cx: &'q Context) -> OpenStore<'q> {
        self.enter(cx);
        OpenStore { cx, session: self, places: Places::default() }
    }
}

type Visit<'v, 'q> = &'v mut dyn FnMut(AnyRelationship<'q>, AnyNode<'q>) -> Flow;

impl<'q> OpenStore<'q> {
    /// For a [`DynamicGraph`](crate::dynamic::DynamicGraph).
    #[inline]
    pub fn session(&self) -> Option<&'q Session<'q>> {
        Some(self.session)
    }

    /// The store and the node arguments.
    #[inline]
    pub fn roots<R>(&self, arguments: R) -> StoreRoots<'q, R> {
        StoreRoots(self.session, arguments)
    }

    /// A hop that keeps to the store, and follows its schema-less relationships too.
    #[inline]
    pub fn hop<H>(&self, hop: H) -> StoreHop<'_, 'q, H> {
        StoreHop(self, hop)
    }

    /// Whether a schema-less relationship with one of these types, or any, ends at the node.
    pub fn points_at(&self, node: impl Handle<'q>, names: &[u64]) -> Outcome<bool> {
        until_stopped(|stop| self.follow(node.erase(), &[Side::Incoming], names, &mut |_, _| stop.now()))
    }

    fn follow(&self, from: AnyNode<'q>, sides: &[Side], names: &[u64], visit: Visit<'_, 'q>) -> Flow {
        let Some(from) = self.session.key_of(from) else { return Ok(()) };
        let storage = self.session.storage();
        let types = names.iter().filter_map(|&hash| storage.symbol_by_hash(hash)).map(Some);
        let mut types = types.chain(names.is_empty().then_some(None));
        types.try_for_each(|of_type| self.session.follow(self.cx, &self.places, from, sides, of_type, &mut *visit))
    }
}

/// See [`OpenStore::roots`].
#[derive(Clone, Copy)]
pub struct StoreRoots<'q, R>(&'q Session<'q>, R);

impl<R: RootTypes> RootTypes for StoreRoots<'_, R> {
    // Captured types are `'static`, so a label's lifetimes depend on the arguments alone.
    type Types = (PhantomData<NoStore>, R::Types);
    type AnyBlind = R::AnyBlind;
    const FORM: &'static Form = &Form::Unknown;
    const HAS_STORE: bool = true;
    const HAS_OBJECTS: bool = R::FORM.holds_nodes();
}

impl<'q, R: Roots<'q>> Roots<'q> for StoreRoots<'q, R> {
    #[inline(always)]
    fn each(self, visitor: &mut impl SourceVisitor<'q>) -> Flow {
        self.1.each(visitor)
    }

    #[inline(always)]
    fn store(self) -> Option<&'q Session<'q>> {
        Some(self.0)
    }
}

/// See [`OpenStore::hop`].
#[derive(Clone, Copy)]
pub struct StoreHop<'r, 'q, H>(&'r OpenStore<'q>, H);

impl<'q, Start, Names, End> Hop<'q> for StoreHop<'_, 'q, TypedHop<Start, Names, End>>
where
    TypedHop<Start, Names, End>: Hop<'q>,
{
    type Start = <TypedHop<Start, Names, End> as Hop<'q>>::Start;
    type End = <TypedHop<Start, Names, End> as Hop<'q>>::End;
    type Link = <TypedHop<Start, Names, End> as Hop<'q>>::Link;
    const OWNS: bool = TypedHop::<Start, Names, End>::OWNS;

    // No schema-less relationship has the name of a field of its start.
    #[inline]
    fn links(self, cx: &'q Context, from: Self::Start, mut visit: impl FnMut(Self::Link, Self::End) -> Flow) -> Flow {
        self.1.links(cx, from, |link, end| if cx.admits(from, end)? { visit(link, end) } else { Ok(()) })
    }
}

impl<'q> Hop<'q> for StoreHop<'_, 'q, OpenHop> {
    type Start = AnyNode<'q>;
    type End = AnyNode<'q>;
    type Link = AnyRelationship<'q>;
    const OWNS: bool = false;

    fn links(self, cx: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow) -> Flow {
        self.1.links(cx, from, &mut visit)?;
        self.0.follow(from, &[Side::Outgoing], self.1.0, &mut visit)
    }
}

impl<'q, const EITHER: bool> Hop<'q> for StoreHop<'_, 'q, ReverseHop<'_, 'q, EITHER>> {
    type Start = AnyNode<'q>;
    type End = AnyNode<'q>;
    type Link = AnyRelationship<'q>;
    const OWNS: bool = false;
    const UNDIRECTED: bool = EITHER;
    const GOES_BACK: bool = EITHER;

    fn far_end(self, goal: AnyNode<'q>) -> Option<AnyNode<'q>> {
        EITHER.then_some(goal)
    }

    fn links_back(self, cx: &'q Context, to: AnyNode<'q>, visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow) -> Flow {
        self.links(cx, to, visit)
    }

    fn links(self, cx: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow) -> Flow {
        self.1.links(cx, from, &mut visit)?;
        self.0.follow(from, Side::both_or_one(EITHER, true), self.1.names, &mut visit)
    }
}
