//! From the type that a label names to what is known of its nodes.

use core::marker::PhantomData;

use super::Probe;
use crate::adapters::Begins;
use crate::context::{Context, Outcome};
use crate::graph::{
    AnyNode, Complaints, Exact, Graph, Label, Labelled, Node, RootTypes, Source, inherits_parameters, unproved,
};
use crate::memory::{Exit, Way};
use crate::schema::{
    Blind, Covariant, Fields, Full, Is, No, NoParameters, NodeType, Parameters, Truth, TypeOf, Whole, Yes,
};
use crate::term::{Operand, Peek, Term, Verdict};

/// The proof that a label gives its nodes, by the parameters of its type.
pub trait Proves {
    /// [`Exact`] or [`Labelled`].
    type Proof<'g, Roots>;
    /// Whether the type has no parameters.
    const ARE_NONE: bool = false;
}

impl Proves for NoParameters {
    type Proof<'g, Roots> = Exact;
    const ARE_NONE: bool = true;
}

impl Proves for Covariant {
    type Proof<'g, Roots> = Labelled<'g, Roots>;
}

impl<List> Proves for Parameters<List> {
    type Proof<'g, Roots> = Labelled<'g, Roots>;
}

/// A label for `T` in a graph with the roots `R`.
pub type Naming<'g, R, T> = PhantomData<(fn(&'g ()) -> &'g (), R, TypeOf<T>)>;

/// Names the type of a label.
#[inline(always)]
pub fn naming<'q, 'g, R, T>(_: Exit<'q, 'g>, _: Graph<'q, R>, _: TypeOf<T>) -> Probe<Naming<'g, R, T>> {
    Probe(PhantomData)
}

/// Makes a label that sees as far into its nodes as the caller's bounds allow.
pub trait Sighted {
    /// The label.
    type Out;
    /// The label.
    fn label(self) -> Self::Out;
}

macro_rules! sighted {
    ($([$($refs:tt)+] $sight:ty, $bound:path;)*) => {$(
        impl<'g, R: RootTypes, T: $bound + NodeType<Parameters: Proves>> Sighted for $($refs)+ Probe<Naming<'g, R, T>> {
            type Out = Label<T, <T::Parameters as Proves>::Proof<'g, R::Types>, $sight, Whole>;

            #[inline(always)]
            fn label(self) -> Self::Out {
                Label::PROVED
            }
        }
    )*};
}

sighted! {
    [&&] Full, Fields<Full>;
    [&] Blind, Sized;
}

/// The last resort of [`Sighted`], as [`Unrooted`](super::Unrooted) is of a root.
pub trait Unlabelled<T>: Sized {
    /// Cannot be called.
    fn label<Unknown>(self) -> Unknown
    where
        T: NodeType,
    {
        unreachable!("a type that meets the bound is a label")
    }
}

impl<R, T> Unlabelled<T> for Probe<Naming<'_, R, T>> {}

/// Roots that are all nodes whose parameters begin with `P`.
pub trait Alike<P> {}

impl<P> Alike<P> for () {}

impl<P: Begins<T::Parameters>, T: NodeType, Sight, Rest: Alike<P>> Alike<P> for (Source<'_, T, Sight>, Rest) {}

/// Proves a label such as `Node<K>` by the root `Tree<K>`, if rustc finds that its arguments are the root's first and
/// each field on the way hands them on.
pub trait Inherit {
    /// The label.
    type Out;
    /// The label. If the roots have its arguments and a field does not hand them on, the build fails.
    fn inherit<C: Complaints, const USE: usize>(self) -> Self::Out;
}

impl<R: RootTypes + Alike<T::Parameters>, T: NodeType, Proof, Sight, Within> Inherit
    for &&Probe<(Graph<'_, R>, Label<T, Proof, Sight, Within>)>
{
    type Out = Label<T, Exact, Sight, Within>;

    #[inline(always)]
    fn inherit<C: Complaints, const USE: usize>(self) -> Self::Out {
        const { assert!(inherits_parameters::<R, T>(), "{}", C::COMPLAINTS[USE]) };
        if R::AnyBlind::HOLDS {
            self.0.0.cx.inherits_blindly.set(true);
        }
        Label::PROVED
    }
}

impl<R, L: Copy> Inherit for &Probe<(Graph<'_, R>, L)> {
    type Out = L;

    #[inline(always)]
    fn inherit<C: Complaints, const USE: usize>(self) -> L {
        self.0.1
    }
}

/// A variant of an enum, named by a label.
pub trait Pick<Within> {
    /// Whether the enum has it.
    type Exists;
    /// The label.
    type Out;
    /// The enum.
    type Subject;
    /// The label.
    fn pick(self) -> (Verdict<Self::Subject, (), Self::Exists>, Self::Out);
}

macro_rules! picks {
    ($([$($refs:tt)+] $bound:path, $exists:ty, $within:ty;)*) => {$(
        impl<T: $bound, Proof, Sight, Within> Pick<Within> for $($refs)+ Probe<(Label<T, Proof, Sight, Whole>, Within)> {
            type Exists = $exists;
            type Out = Label<T, Proof, Sight, $within>;
            type Subject = T;

            #[inline(always)]
            fn pick(self) -> (Verdict<T, (), $exists>, Self::Out) {
                (Verdict::GIVEN, Label::PROVED)
            }
        }
    )*};
}

picks! {
    [&&] Is<Within>, Yes, Within;
    [&] Sized, No, Whole;
}

/// Gives a node the type of a label, if it has the label.
pub trait Narrow {
    /// The node.
    type Out;
    /// The node.
    fn narrow(self, cx: &Context) -> Outcome<Option<Self::Out>>;
}

// A node that has the type already keeps its proof.
impl<'q, T: Is<Within>, Proof, Sight, Was, Unused, Other, Within> Narrow
    for &&Probe<(Node<'q, T, Proof, Sight, Was>, Label<T, Unused, Other, Within>)>
{
    type Out = Node<'q, T, Proof, Sight, Within>;

    #[inline(always)]
    fn narrow(self, _: &Context) -> Outcome<Option<Self::Out>> {
        let node = self.0.0.at();
        Ok(node.get().is().then(|| Node::new(node)))
    }
}

macro_rules! narrows {
    ($([$($generics:tt)*] $node:ty;)*) => {$(
        impl<'q, $($generics)* T: Is<Within> + NodeType<Parameters: Proves> + 'q, Proof, Sight, Within> Narrow for &Probe<($node, Label<T, Proof, Sight, Within>)> {
            type Out = Node<'q, T, Proof, Sight, Within>;

            #[inline(always)]
            fn narrow(self, cx: &Context) -> Outcome<Option<Self::Out>> {
                let is_unproved = |way: Way<'_>| way.is_foreign() || way.is_estranged() && cx.inherits_blindly.get();
                match self.0.1.narrow(self.0.0) {
                    Some(node) if !T::Parameters::ARE_NONE && is_unproved(node.at().way()) => Err(unproved::<T>(cx)),
                    node => Ok(node),
                }
            }
        }
    )*};
}

narrows! {
    [] AnyNode<'q>;
    [U: Fields<Own>, Other, Own: 'static, Was,] Node<'q, U, Other, Own, Was>;
}

/// `x:Label` as an expression. A relationship has no such label.
#[inline(always)]
pub fn has_label<'q, X: Operand<'q> + super::IntoNode<'q>, N: Truth, T: Is<Within> + 'q, Proof, Sight, Within>(
    cx: &'q Context,
    operand: Term<X, N>,
    label: Label<T, Proof, Sight, Within>,
) -> Outcome<Term<bool, N>> {
    let Some(operand) = operand.0 else { return Ok(Term::new(None)) };
    let is_link = matches!(operand.peek(), Peek::Relationship(..));
    Ok(Term::new(Some(!is_link && label.narrow(operand.into_node(cx)?).is_some())))
}
