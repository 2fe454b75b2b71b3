//! From a field or an argument to a term of the type that suits it.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{Found, Loose, Probe};
use crate::adapters::{Opaque, OpaqueOption};
use crate::context::{Context, Flow, Outcome, Site};
use crate::graph::{Exact, Handle, Lends, Node, NodeId, RelationshipId, first_of};
use crate::memory::{Ref, View};
use crate::schema::{Blind, Data, Fields, Full, Holds, Leads, No, Read, Truth, Varies, Walk, Yes};
use crate::term::{AnyTerm, Each, Leaf, List, Or, OrNull, Reading, Real, Term, Whole};

/// Makes a term of a [`Found`]. `Target` is the type of the nodes in it, if it has any.
pub trait Load<Target> {
    /// The term.
    type Out;
    /// The term.
    fn load(self) -> Outcome<Self::Out>;
}

/// What a value was found in.
pub trait Origin<'q>: Copy {
    /// What is known of its lifetimes.
    type Proof;

    /// Fails if the field must not be looked into.
    #[inline(always)]
    fn check(self, _site: Site<'q>) -> Flow {
        Ok(())
    }

    /// The value, ready for its relationships to be followed, and the first of those.
    fn enter<F: ?Sized>(self, value: Ref<'q, F>, site: Site<'q>) -> (Ref<'q, F>, RelationshipId);

    /// Whether a node that was found in it is in the graph.
    #[inline(always)]
    fn admits(self, _: &Context, _: impl Handle<'q>) -> Outcome<bool> {
        Ok(true)
    }
}

impl<'q> Origin<'q> for Loose {
    type Proof = Exact;

    #[inline]
    fn enter<F: ?Sized>(self, value: Ref<'q, F>, site: Site<'q>) -> (Ref<'q, F>, RelationshipId) {
        (value, first_of(site.field))
    }
}

impl<'q, T: Fields<Sight>, Proof, Sight: 'static, Within> Origin<'q> for Node<'q, T, Proof, Sight, Within> {
    type Proof = Proof;

    #[inline(always)]
    fn check(self, site: Site<'q>) -> Flow {
        self.may_open(site.cx, || T::SHAPE.get().holds_argument(site.field.hash))
    }

    #[inline(always)]
    fn admits(self, cx: &Context, end: impl Handle<'q>) -> Outcome<bool> {
        cx.admits(self, end)
    }

    #[inline]
    fn enter<F: ?Sized>(self, value: Ref<'q, F>, site: Site<'q>) -> (Ref<'q, F>, RelationshipId) {
        let first = RelationshipId { owner: NodeId::of(self.at()), field: site.field.hash, ordinal: 0 };
        let entered = self.at().entered(site.cx).beside(value.get());
        (if value.way().is_estranged() { entered.estranged() } else { entered }, first)
    }
}

/// An origin whose opaque fields may be given to the user's code.
pub trait Lender: Copy {
    /// Fails if, after all, they may not.
    #[inline]
    fn vouch(self, _cx: &Context) -> Flow {
        Ok(())
    }
}

impl Lender for Loose {}

impl<T, Proof: Lends<T>, Sight, Within> Lender for Node<'_, T, Proof, Sight, Within> {
    #[inline]
    fn vouch(self, cx: &Context) -> Flow {
        self.lend(cx).map(drop)
    }
}

/// One choice, at the given number of references.
macro_rules! load {
    ([$($refs:tt)+] <$($generics:tt),*> $field:ty, $owner:ty [$($bounds:tt)*] -> $core:ty, $null:ty, |$value:pat_param, $owner_value:pat_param, $site:pat_param| $load:expr) => {
        impl<'q, Null: Truth, $($generics),*> Load<()> for $($refs)+ Probe<Found<'q, $field, $owner, Null>>
        where
            $($bounds)*
        {
            type Out = Term<$core, Or<Null, $null>>;

            #[inline]
            fn load(self) -> Outcome<Self::Out> {
                let (Some($value), Some($owner_value), $site) = (self.0.value, self.0.owner, self.0.site) else { return Ok(Term::new(None)) };
                Ok(Term::new($load))
            }
        }
    };
}

impl<T: Clone, Null> Load<()> for &&&&&&&&&&&&&&Probe<Term<T, Null>> {
    type Out = Term<T, Null>;

    #[inline]
    fn load(self) -> Outcome<Self::Out> {
        Ok(self.0.clone())
    }
}

/// The integer types.
pub trait Integer: Copy {}
/// The float types.
pub trait Float: Copy {}

macro_rules! mark {
    ($trait:ident: $($type:ty)*) => { $(impl $trait for $type {})* };
}

mark!(Integer: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
mark!(Float: f32 f64);

load!([&&&&&&&&&&&&&&] <T> T, Loose [T: Integer] -> Whole<T>, No, |at, _, _| Some(Whole(*at.get())));
load!([&&&&&&&&&&&&&] <T> T, Loose [T: Float] -> Real<T>, No, |at, _, _| Some(Real(*at.get())));
load!([&&&&&&&&&&&&] <F, O> F, O [F: Read<'q> + ?Sized, O: Origin<'q>] -> F::Core, F::Null, |at, owner, site| {
    owner.check(site)?;
    F::read(at, site)?
});

/// Gathers the nodes of a field, by whether it can hold [`Data::Many`].
pub trait Gather<T, Optional> {
    /// A node or a list.
    type Core;
    /// Whether that can be null.
    type Null: Truth;
    /// What has been gathered.
    type Nodes: Default;

    /// Takes a node.
    fn add(nodes: &mut Self::Nodes, node: T);
    /// The value.
    fn finish(nodes: Self::Nodes) -> Option<Self::Core>;
}

impl<T, Optional: Truth> Gather<T, Optional> for No {
    type Core = T;
    type Null = Optional;
    type Nodes = Option<T>;

    #[inline]
    fn add(only: &mut Option<T>, node: T) {
        *only = Some(node);
    }

    #[inline]
    fn finish(only: Option<T>) -> Option<T> {
        only
    }
}

impl<T, Optional> Gather<T, Optional> for Yes {
    type Core = List<T, No>;
    type Null = No;
    type Nodes = Vec<Term<T, No>>;

    #[inline]
    fn add(nodes: &mut Self::Nodes, node: T) {
        nodes.push(Term::sure(node));
    }

    #[inline]
    fn finish(nodes: Self::Nodes) -> Option<Self::Core> {
        crate::term::list(nodes).0
    }
}

#[cold]
fn outside_the_store(site: Site<'_>) -> crate::context::Halt {
    let problem = format_args!("holds a node that is not in the store, and cannot be null; use `OPTIONAL MATCH`");
    site.fail(crate::error::ErrorKind::InvalidValue, problem)
}

macro_rules! load_nodes {
    ([$($refs:tt)+] $sight:ty) => {
        impl<'q, F, U, O: Origin<'q>, Null: Truth> Load<U> for $($refs)+ Probe<Found<'q, F, O, Null>>
        where
            F: Data<Nodes = Yes> + Walk<$sight> + Leads<U> + Holds<U> + ?Sized,
            F::Many: Gather<Node<'q, U, O::Proof, $sight>, F::Optional>,
            U: Fields<$sight> + 'q,
        {
            type Out = Term<
                <F::Many as Gather<Node<'q, U, O::Proof, $sight>, F::Optional>>::Core,
                Or<Null, <F::Many as Gather<Node<'q, U, O::Proof, $sight>, F::Optional>>::Null>,
            >;

            #[inline]
            fn load(self) -> Outcome<Self::Out> {
                let (Some(owner), Some(at), site) = (self.0.owner, self.0.value, self.0.site) else { return Ok(Term::new(None)) };
                owner.check(site)?;
                let ((at, mut next), mut nodes) = (owner.enter(at, site), Default::default());
                F::each(at, site, &mut |node, _| {
                    let node = Node::new(next.advance().identify(site.cx, node));
                    if owner.admits(site.cx, node)? {
                        F::Many::add(&mut nodes, node);
                    } else if !F::Many::HOLDS && !F::Optional::HOLDS {
                        return Err(outside_the_store(site));
                    }
                    Ok(())
                })?;
                Ok(Term::new(F::Many::finish(nodes)))
            }
        }
    };
}

load_nodes!([&&&&&&&&&&&] Full);
load_nodes!([&&&&&&&&&&] Blind);

/// A type of field that is read by name, as on an open node.
pub trait Untyped {}

impl Untyped for Varies {}

impl<F: Data<Nodes = Yes>> Untyped for F {}

impl<'q, F: Untyped, O: Handle<'q>, Null> Load<()> for &&&&&&&&&Probe<Found<'q, F, O, Null>> {
    type Out = AnyTerm<'q>;

    #[inline]
    fn load(self) -> Outcome<Self::Out> {
        let Site { cx, field } = self.0.site;
        self.0.owner.map_or(Ok(Term::NULL), |owner| owner.erase().property(cx, field.hash).map(Term::dynamic))
    }
}

/// A choice for a container of opaque values.
macro_rules! leaves {
    ($($refs:tt $reading:ty;)*) => {$(
        load!($refs <F, O> F, O [F: ?Sized, $reading: Reading<'q, F>, O: Lender]
            -> <$reading as Reading<'q, F>>::Core, <$reading as Reading<'q, F>>::Null, |at, owner, site| {
            owner.vouch(site.cx)?;
            site.cx.stop_glancing()?;
            <$reading>::read(at, site)?
        });
    )*};
}

leaves! {
    [&&&&&&&&] Each<Each>;
    [&&&&&&&] Each<OrNull>;
    [&&&&&&] Each;
    [&&&&&] OrNull<OrNull>;
    [&&&&] OrNull;
}

/// A choice for an opaque value.
macro_rules! leaf {
    ($($refs:tt $field:ty, $(?$sized:ident)? -> $null:ty, |$at:ident| $leaf:expr;)*) => {$(
        load!($refs <T, O> $field, O [T: 'q $(+ ?$sized)?, O: Lender] -> Leaf<'q, T>, $null, |$at, owner, site| {
            owner.vouch(site.cx)?;
            site.cx.stop_glancing()?;
            Option::map($leaf, Leaf::new)
        });
    )*};
}

// What is left is opaque. References are seen through, so that a field and an argument compare however each is held.
leaf! {
    [&&&] &&T, ?Sized -> No, |at| Some(at.map(|leaf| **leaf));
    [&&&] View<&T, Opaque>, ?Sized -> No, |at| Some(at.map(|leaf| leaf.1));
    [&&] &T, ?Sized -> No, |at| Some(at.map(|leaf| *leaf));
    [&&] View<T, Opaque>, -> No, |at| Some(at.map(|leaf| &leaf.1));
    [&&] View<Option<T>, OpaqueOption>, -> Yes, |at| at.try_map(|leaf| leaf.1.as_ref());
    [&&] Reverse<T>, -> No, |at| Some(at.map(|leaf| &leaf.0));
    [&] T, ?Sized -> No, |at| Some(at);
}
