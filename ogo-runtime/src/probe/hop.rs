//! Whether a hop is typed: it is if each name is a field of the start's type, and all hold one type.

use core::marker::PhantomData;

use super::Probe;
use crate::context::{Context, Outcome};
use crate::graph::{AnyNode, Follows, Handle, Named, Node, Open, OpenHop, Source, TypedHop};
use crate::schema::{Blind, Data, Field, Fields, Full, Leads, No, Truth, TypeOf, Varies, Walk, Yes};
use crate::term::{FromVal, Operand, Term, Verdict, class};
use crate::value::Val;

/// An operand that can stand in a node pattern.
pub trait IntoNode<'q> {
    /// The node.
    type Node: Handle<'q>;

    /// It is an error if it is no node.
    fn into_node(self, cx: &'q Context) -> Outcome<Self::Node>;
}

impl<'q, T: Operand<'q, Class: NodeClass<'q, T>>> IntoNode<'q> for T {
    type Node = <T::Class as NodeClass<'q, T>>::Node;

    #[inline]
    fn into_node(self, cx: &'q Context) -> Outcome<Self::Node> {
        T::Class::node(cx, self)
    }
}

/// How an operand of this class becomes a node.
pub trait NodeClass<'q, T> {
    /// The node.
    type Node: Handle<'q>;

    /// See [`IntoNode::into_node`].
    fn node(cx: &'q Context, operand: T) -> Outcome<Self::Node>;
}

impl<'q, T: Handle<'q>> NodeClass<'q, T> for class::Node {
    type Node = T;

    #[inline]
    fn node(_: &'q Context, node: T) -> Outcome<T> {
        Ok(node)
    }
}

macro_rules! checked_at_run_time {
    ($($class:ident)*) => {$(
        impl<'q, T: Operand<'q>> NodeClass<'q, T> for class::$class {
            type Node = AnyNode<'q>;

            fn node(cx: &'q Context, operand: T) -> Outcome<AnyNode<'q>> {
                AnyNode::from_val(cx, operand.into_val(cx)?)
            }
        }
    )*};
}

checked_at_run_time!(Integer Float Boolean Text List Relationship Opaque Opaques Dynamic);

impl<'q> FromVal<'q> for AnyNode<'q> {
    fn from_val(cx: &'q Context, value: Val<'q>) -> Outcome<Self> {
        if let Val::Node(node) = value { Ok(node) } else { Err(crate::term::expected(cx, "a node", &value)) }
    }
}

/// The node that a term holds, or `None` for null.
#[inline]
pub fn node<'q, T: IntoNode<'q>, N>(cx: &'q Context, term: Term<T, N>) -> Outcome<Option<T::Node>> {
    term.0.map(|operand| operand.into_node(cx)).transpose()
}

/// The field of `Start` whose name has the hash `NAME`, if it has one.
pub struct Name<const NAME: u64, Start>(PhantomData<Start>);

/// Asks for a field of `start`.
#[inline]
pub fn name<const NAME: u64, Start>(_: Start) -> Probe<Name<NAME, Start>> {
    Probe(Name(PhantomData))
}

/// Stands for a field that must be looked for when the query runs.
#[derive(Clone, Copy)]
pub struct Unnamed;

/// Finds the type `F` of a field.
pub trait Select<F> {
    /// What is said to have the field.
    type Subject;
    /// Whether it may.
    type Exists;
    /// A [`Named`], or [`Unnamed`].
    type Out;
    /// That.
    const OUT: Self::Out;

    /// The field.
    #[inline]
    fn select(self) -> (Verdict<Self::Subject, (), Self::Exists>, Self::Out)
    where
        Self: Sized,
    {
        (Verdict::GIVEN, Self::OUT)
    }
}

impl<const NAME: u64, T: Field<NAME, Within, F>, F, Proof, Sight, Within> Select<F>
    for &&Probe<Name<NAME, Node<'_, T, Proof, Sight, Within>>>
{
    type Subject = T;
    type Exists = Yes;
    type Out = Named<NAME, F>;
    const OUT: Self::Out = Named(PhantomData);
}

impl<const NAME: u64, T, Proof, Sight, Within> Select<()> for &Probe<Name<NAME, Node<'_, T, Proof, Sight, Within>>> {
    type Subject = T;
    type Exists = No;
    type Out = Unnamed;
    const OUT: Unnamed = Unnamed;
}

impl<const NAME: u64> Select<()> for &Probe<Name<NAME, AnyNode<'_>>> {
    type Subject = ();
    type Exists = Yes;
    type Out = Unnamed;
    const OUT: Unnamed = Unnamed;
}

/// Finds the type `U` of the first node in a field, or [`Open`].
pub trait AimAt<U> {
    /// The type of the field.
    type Field: ?Sized;
    /// Whether it may hold nodes.
    type Nodes;
    /// Whether it is known to be able to hold several.
    type Many: Truth;

    /// The type.
    #[inline]
    fn aim(
        self,
    ) -> (Verdict<Self::Field, (), Self::Nodes>, Verdict<Self::Field, (), <Self::Many as Truth>::Not>, TypeOf<U>)
    where
        Self: Sized,
    {
        (Verdict::GIVEN, Verdict::GIVEN, PhantomData)
    }
}

macro_rules! aims {
    ($([$($refs:tt)+] [$($generics:tt)*] $field:ty: $target:ty, $nodes:ty, $many:ty;)*) => {$(
        impl<const NAME: u64, $($generics)*> AimAt<$target> for $($refs)+ Probe<Named<NAME, $field>> {
            type Field = $field;
            type Nodes = $nodes;
            type Many = $many;
        }
    )*};
}

aims! {
    [&&&&&] [F: Data<Nodes = Yes> + Leads<U> + ?Sized, U] F: U, Yes, F::Many;
    [&&&&] [F: Data<Nodes = No> + ?Sized] F: Open, No, No;
    [&&&] [F: Walk<Full> + ?Sized] F: Open, Yes, No;
    [&&] [] Varies: Open, Yes, No;
    [&] [F: ?Sized] F: Open, No, No;
}

impl AimAt<Open> for &Probe<Unnamed> {
    type Field = ();
    type Nodes = Yes;
    type Many = No;
}

impl<T: ?Sized, Sight> Source<'_, T, Sight> {
    /// The argument as if it were a field, to aim at.
    #[inline]
    pub fn as_field(self) -> Named<0, T> {
        Named(PhantomData)
    }
}

/// A node that a walk can start at.
pub trait Repeated: Sized {
    /// The node with its variant forgotten, as those further on will be.
    type Whole;
    /// Its type, or [`Open`].
    type Type;

    /// The node, and the type that the walk must keep to.
    fn repeated(self) -> (Self::Whole, TypeOf<Self::Type>);
}

impl<'q, T, Proof, Sight, Within> Repeated for Node<'q, T, Proof, Sight, Within> {
    type Whole = Node<'q, T, Proof, Sight>;
    type Type = T;

    #[inline]
    fn repeated(self) -> (Self::Whole, TypeOf<T>) {
        (Node::new(self.at()), PhantomData)
    }
}

impl Repeated for AnyNode<'_> {
    type Whole = Self;
    type Type = Open;

    #[inline]
    fn repeated(self) -> (Self, TypeOf<Open>) {
        (self, PhantomData)
    }
}

/// A hop from `Start` along the fields `Names`, hoping for nodes of type `U`. With `REPEATS`, it is part of a walk.
pub struct Candidate<'q, Start, Names, U, const REPEATS: bool> {
    start: Start,
    hashes: &'static [u64],
    hope: PhantomData<(&'q (), Names, TypeOf<U>)>,
}

/// Proposes a hop.
#[inline]
pub fn candidate<'q, const REPEATS: bool, Start: Handle<'q>, Names, U>(
    start: Start,
    (_, hashes): (Names, &'static [u64]),
    _: TypeOf<U>,
) -> Probe<Candidate<'q, Start, Names, U, REPEATS>> {
    Probe(Candidate { start, hashes, hope: PhantomData })
}

/// Settles a [`Candidate`].
pub trait Choose {
    /// The hop, its start, and whether it is open.
    type Out;
    /// The hop, its start, and whether it is open.
    fn choose(self) -> Self::Out;
}

macro_rules! typed_hops {
    ($([$($refs:tt)+] $onward:ty, $repeats:literal;)*) => {$(
        impl<'q, T: 'q, Proof, Sight, Within: 'q, Names: Follows<'q, T, Within, U>, U: Fields<$onward> + 'q> Choose
            for $($refs)+ Probe<Candidate<'q, Node<'q, T, Proof, Sight, Within>, Names, U, $repeats>>
        {
            type Out = (
                TypedHop<Node<'q, T, Proof, Sight, Within>, Names, Node<'q, U, Proof, $onward>>,
                Node<'q, T, Proof, Sight, Within>,
                No,
            );

            #[inline]
            fn choose(self) -> Self::Out {
                (TypedHop(PhantomData), self.0.start, No)
            }
        }
    )*};
}

typed_hops! {
    [&&&] Full, false;
    [&&] Blind, false;
    [&&&] Sight, true;
}

impl<'q, Start: Handle<'q>, Names, U, const REPEATS: bool> Choose for &Probe<Candidate<'q, Start, Names, U, REPEATS>> {
    type Out = (OpenHop, AnyNode<'q>, Yes);

    #[inline]
    fn choose(self) -> Self::Out {
        (OpenHop(self.0.hashes), self.0.start.erase(), Yes)
    }
}
