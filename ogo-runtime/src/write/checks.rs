//! What rustc can tell of a write to a typed variable. See [`crate::probe`].

use core::marker::PhantomData;

use super::{Object, Opens, Slot};
use crate::context::{Context, Outcome, Site};
use crate::graph::Node;
use crate::probe::Probe;
use crate::schema::{Data, Field, FieldInfo, Full, No, Root, Varies, Walk, Yes};
use crate::term::{Kind, Leaf, Operand, Term, Verdict, class};
use crate::value::Val;

/// Finds a root by auto-deref, as [`Reborrow`](crate::schema::Reborrow) does.
pub trait BorrowRoot {
    /// `self`.
    #[inline(always)]
    fn __ogo_borrow_root(&mut self) -> &mut Self {
        self
    }
}

impl<T: Root + ?Sized> BorrowRoot for T {}

/// A write to the field `NAME` of a `Base`.
pub struct Written<const NAME: u64, Base>(PhantomData<Base>);

/// Asks about a write to `base`.
#[inline(always)]
pub fn written<const NAME: u64, Base, Null>(_base: &Term<Base, Null>) -> Probe<Written<NAME, Base>> {
    Probe(Written(PhantomData))
}

/// Declares a question, and its answers from the most specific on.
macro_rules! question {
    ($(#[$doc:meta])* $trait:ident::$method:ident; $([$($refs:tt)+] [$($generics:tt)*] $type:ty => $field:ty, $shown:ty, $holds:ty;)*) => {
        $(#[$doc])*
        #[allow(clippy::wrong_self_convention, reason = "method lookup on `self` is what gives the answer")]
        pub trait $trait<F>: Sized {
            /// What an error names.
            type Shown;
            /// The answer.
            type Holds;

            /// The answer.
            #[inline(always)]
            fn $method(self) -> Verdict<Self::Shown, (), Self::Holds> {
                Verdict::GIVEN
            }
        }

        $(impl<$($generics)*> $trait<$field> for $($refs)+ Probe<$type> {
            type Shown = $shown;
            type Holds = $holds;
        })*
    };
}

type Typed<'q, const NAME: u64, T, P, S, W> = Written<NAME, Node<'q, T, P, S, W>>;

question! {
    /// Whether the type of a typed node derives `Writable`.
    IsObject::is_object;
    [&&&] [const NAME: u64, T: Object, P, S, W] Typed<'_, NAME, T, P, S, W> => (), T, Yes;
    [&&] [const NAME: u64, T, P, S, W] Typed<'_, NAME, T, P, S, W> => (), T, No;
    [&] [Other] Other => (), (), Yes;
}

/// A type of field that is written, or that is known only when the query runs.
pub trait MayBeSlot {}

impl<F: Slot> MayBeSlot for F {}

impl MayBeSlot for Varies {}

impl<F, Owner, const ARENA: u64, Holder, Layout> MayBeSlot
    for crate::memory::View<F, crate::adapters::Keys<Owner, ARENA, Holder, Layout>>
where
    F: Slot,
{
}

question! {
    /// Whether a field that a writable type has is open.
    IsOpen::is_open;
    [&&&] [const NAME: u64, T: Opens<NAME> + Field<NAME, W, F>, F: MayBeSlot, P, S, W] Typed<'_, NAME, T, P, S, W> => F, T, Yes;
    [&&] [const NAME: u64, T: Object + Field<NAME, W, F>, F, P, S, W] Typed<'_, NAME, T, P, S, W> => F, T, No;
    [&] [Other] Other => (), (), Yes;
}

question! {
    /// Whether a field is relationships.
    IsLinks::is_links;
    [&&&] [const NAME: u64, T: Field<NAME, W, F>, F: Data, P, S, W] Typed<'_, NAME, T, P, S, W> => F, T, F::Nodes;
    [&] [Other] Other => (), (), Yes;
}

question! {
    /// Whether a property of the first class loses nothing of a value of the second.
    IsExact::is_exact;
    [&&&] [] (Kind<class::Integer>, Kind<class::Float>) => (), (), No;
    [&] [Other] Other => (), (), Yes;
}

/// The value that a write stores.
pub trait Storable<'q> {
    /// The value.
    fn storable(self, cx: &'q Context) -> Outcome<Val<'q>>;
}

// In generic code a `V` is opaque, though with `V: Queryable` it can be read.
impl<'q, T: Walk<Full> + ?Sized, R, Null> Storable<'q> for &&Probe<&Term<Leaf<'q, T, R>, Null>>
where
    Leaf<'q, T, R>: Operand<'q>,
{
    fn storable(self, cx: &'q Context) -> Outcome<Val<'q>> {
        match &self.0.0 {
            Some(leaf) if !T::FORM.holds_nodes() => {
                T::value(leaf.0, Site { cx, field: const { &FieldInfo::argument("a value") } })
            }
            _ => self.0.clone().into_val(cx),
        }
    }
}

impl<'q, T: Operand<'q>, Null> Storable<'q> for &Probe<&Term<T, Null>> {
    #[inline]
    fn storable(self, cx: &'q Context) -> Outcome<Val<'q>> {
        self.0.clone().into_val(cx)
    }
}
