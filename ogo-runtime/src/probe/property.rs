//! `base.name`: finding the field.

use core::marker::PhantomData;

use super::Probe;
use super::glimpse::Glimpse;
use crate::context::{Context, Outcome, Site};
use crate::graph::{AnyNode, AnyRelationship, INDEX, KEY, Link, Mixed, Node, Relationship};
use crate::memory::Ref;
use crate::schema::{Field, FieldInfo, No, Part, Present, Truth, Whole, Yes};
use crate::term::{AnyTerm, Nothing, Operand, Or, Term, Verdict};
use crate::value::{Val, operators};

/// A value of type `F` in `Owner`, or null, that [`Load`](super::Load) has yet to make a term of.
pub struct Found<'q, F: ?Sized, Owner, Null> {
    pub(super) owner: Option<Owner>,
    pub(super) value: Option<Ref<'q, F>>,
    pub(super) site: Site<'q>,
    /// Invariant in `F`, as a node is in its type.
    null: PhantomData<fn(*const F, Null) -> *const F>,
}

impl<'q, F: ?Sized, Owner, Null> Found<'q, F, Owner, Null> {
    #[inline]
    pub(super) fn new(owner: Option<Owner>, value: Option<Ref<'q, F>>, site: Site<'q>) -> Self {
        Self { owner, value, site, null: PhantomData }
    }
}

/// The property whose name has the hash `NAME`, of a `Base`.
pub struct Property<'q, const NAME: u64, Base, Null> {
    cx: &'q Context,
    base: Term<Base, Null>,
    name: &'static str,
}

/// Asks for a property.
#[inline(always)]
pub fn property<'q, const NAME: u64, Base, Null>(
    cx: &'q Context,
    base: Term<Base, Null>,
    name: &'static str,
) -> Probe<Property<'q, NAME, Base, Null>> {
    Probe(Property { cx, base, name })
}

/// Finds a property. `F` is the type of the field, where there is one.
pub trait Locate<F> {
    /// What is said to have the property.
    type Subject;
    /// Whether it does.
    type Exists;
    /// Whether it is looked up by name in the graph.
    type Open: Truth;
    /// A [`Found`], or a term.
    type Out;

    /// The property.
    fn find(self) -> Outcome<Self::Out>;

    /// The property, with what the query must check of it.
    #[inline]
    fn locate(self) -> Outcome<(Verdict<Self::Subject, (), Self::Exists>, Self::Open, Self::Out)>
    where
        Self: Sized,
    {
        Ok((Verdict::GIVEN, Self::Open::default(), self.find()?))
    }
}

impl<'q, const NAME: u64, T: Field<NAME, Within, F> + 'q, F: 'q, Proof, Sight, Within, Null: Truth> Locate<F>
    for &&&&&Probe<Property<'q, NAME, Node<'q, T, Proof, Sight, Within>, Null>>
{
    type Subject = T;
    type Exists = Yes;
    type Open = No;
    type Out = Found<'q, F, Node<'q, T, Proof, Sight, Within>, Or<Null, T::Lacking>>;

    #[inline]
    fn find(self) -> Outcome<Self::Out> {
        Ok(field::<NAME, _, _, _, _, _, _>(self.0.cx, self.0.base.0))
    }
}

#[inline]
fn field<'q, const NAME: u64, T: Field<NAME, Within, F>, F, Proof, Sight, Within, Null>(
    cx: &'q Context,
    node: Option<Node<'q, T, Proof, Sight, Within>>,
) -> Found<'q, F, Node<'q, T, Proof, Sight, Within>, Null> {
    Found::new(node, node.and_then(|node| node.at().field::<NAME, Within, F>()), Site { cx, field: T::INFO })
}

/// A relationship from a typed node.
type From<'q, T, Proof, Sight, Within, End, Indexed, Key, Edge> =
    Relationship<'q, Node<'q, T, Proof, Sight, Within>, End, Indexed, Key, Edge>;

impl<'q, const NAME: u64, E: Field<NAME, Whole, F> + 'q, F: 'q, T, Proof, Sight, Within, End, Indexed, Key: Part, Null>
    Locate<F>
    for &&&&&Probe<Property<'q, NAME, From<'q, T, Proof, Sight, Within, End, Indexed, Key, Present<E>>, Null>>
{
    type Subject = E;
    type Exists = Yes;
    type Open = No;
    type Out = Found<'q, F, Node<'q, E, Proof, Sight>, Null>;

    #[inline]
    fn find(self) -> Outcome<Self::Out> {
        let edge = self.0.base.0.as_ref().and_then(|link| link.slot.edge);
        Ok(field::<NAME, _, _, _, _, _, _>(self.0.cx, edge.map(Node::new)))
    }
}

impl<'q, Start, End, Key: Part, Edge: Part, Null> Locate<()>
    for &&&&Probe<Property<'q, INDEX, Relationship<'q, Start, End, Yes, Key, Edge>, Null>>
{
    type Subject = ();
    type Exists = Yes;
    type Open = No;
    type Out = Term<i64, Null>;

    #[inline]
    fn find(self) -> Outcome<Self::Out> {
        Ok(Term::new(self.0.base.0.as_ref().and_then(|link| link.slot.index).map(|index| index as i64)))
    }
}

impl<'q, K: 'q, T, Proof, Sight, Within, End, Indexed, Edge: Part, Null> Locate<K>
    for &&&&Probe<Property<'q, KEY, From<'q, T, Proof, Sight, Within, End, Indexed, Present<K>, Edge>, Null>>
{
    type Subject = ();
    type Exists = Yes;
    type Open = No;
    type Out = Found<'q, K, Node<'q, T, Proof, Sight, Within>, Null>;

    #[inline]
    fn find(self) -> Outcome<Self::Out> {
        const UNUSED: &FieldInfo = &FieldInfo::argument("");
        let link = self.0.base.0.as_ref();
        let site = Site { cx: self.0.cx, field: link.map_or(UNUSED, |link| link.field) };
        Ok(Found::new(link.map(|link| link.start), link.and_then(|link| link.slot.key), site))
    }
}

/// A base whose properties are found by name when the query runs.
pub trait ByName<'q> {
    /// Whether the name must be that of some field in the graph, if the query knows the base to be a node or relationship.
    type Open: Truth;

    /// The property.
    fn by_name(&self, cx: &'q Context, name: &str, hash: u64) -> Outcome<Val<'q>>;
}

macro_rules! by_name {
    ($([$($generics:tt)*] $type:ty, $open:ty, |$base:ident, $cx:ident, $name:pat_param, $hash:ident| $read:expr;)*) => {$(
        impl<'q, $($generics)*> ByName<'q> for $type {
            type Open = $open;

            #[inline]
            fn by_name(&self, $cx: &'q Context, $name: &str, $hash: u64) -> Outcome<Val<'q>> {
                let $base = self;
                $read
            }
        }
    )*};
}

by_name! {
    [] AnyNode<'q>, Yes, |node, cx, _, hash| node.property(cx, hash);
    [] AnyRelationship<'q>, Yes, |link, cx, _, hash| link.property(cx, hash);
    [Start: crate::graph::Handle<'q>, End: crate::graph::Handle<'q>, Indexed] Relationship<'q, Start, End, Indexed, Mixed, Mixed>,
        Yes, |link, cx, _, hash| link.erase().property(cx, hash);
    [] Val<'q>, Yes, |value, cx, name, hash| operators::property(cx, value.clone(), name, hash);
    [] Nothing, No, |nothing, cx, name, hash| operators::property(cx, nothing.into_val(cx)?, name, hash);
}

impl<'q, const NAME: u64, Base: ByName<'q>, Null> Locate<()> for &&&Probe<Property<'q, NAME, Base, Null>> {
    type Subject = ();
    type Exists = Yes;
    type Open = Base::Open;
    type Out = AnyTerm<'q>;

    #[inline]
    fn find(self) -> Outcome<Self::Out> {
        let Property { cx, base, name } = &self.0;
        base.0.as_ref().map_or(Ok(Term::NULL), |base| base.by_name(cx, name, NAME).map(Term::dynamic))
    }
}

/// Comes before [`Locate`] for an open node. It is in scope only for the operand of a comparison.
pub trait LocateCompared<'q> {
    /// See [`Locate::locate`].
    fn locate(self) -> Outcome<(Verdict<(), (), Yes>, Yes, Term<Glimpse<'q>, Yes>)>;
}

impl<'q, const NAME: u64, Null> LocateCompared<'q> for &&&&Probe<Property<'q, NAME, AnyNode<'q>, Null>> {
    #[inline(always)]
    fn locate(self) -> Outcome<(Verdict<(), (), Yes>, Yes, Term<Glimpse<'q>, Yes>)> {
        let Some(node) = self.0.base.0 else { return Ok((Verdict::GIVEN, Yes, Term::NULL)) };
        Ok((Verdict::GIVEN, Yes, Glimpse::of(self.0.cx, node, NAME)?))
    }
}

/// The property does not exist. The verdict reports it, and the query is checked on as if it were null.
pub trait Otherwise<'q> {
    /// What lacks it.
    type Subject;

    /// See [`Locate::locate`].
    fn locate(self) -> Outcome<(Verdict<Self::Subject, (), No>, No, AnyTerm<'q>)>
    where
        Self: Sized,
    {
        Ok((Verdict::GIVEN, No, Term::NULL))
    }
}

impl<'q, const NAME: u64, T, Proof, Sight, Within, Null> Otherwise<'q>
    for &&Probe<Property<'q, NAME, Node<'q, T, Proof, Sight, Within>, Null>>
{
    type Subject = T;
}

impl<'q, const NAME: u64, Base: Operand<'q>, Null> Otherwise<'q> for &Probe<Property<'q, NAME, Base, Null>> {
    type Subject = <Base::Class as crate::term::class::Class>::Shown;
}
