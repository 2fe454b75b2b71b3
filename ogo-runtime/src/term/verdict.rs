//! Whether an operation makes sense for its operands' types. Generated code turns a `No` into an error that shows the
//! query.

use core::marker::PhantomData;

use super::class::{self, Class, Pair, Rules, RulesOf};
use super::{Operand, Term};

/// Says, as a [`Truth`](crate::schema::Truth), whether something about `A` and `B` is in order.
pub struct Verdict<A: ?Sized, B, Holds>(PhantomData<fn(&A, B, Holds)>);

impl<A: ?Sized, B, Holds> Verdict<A, B, Holds> {
    pub(crate) const GIVEN: Self = Self(PhantomData);
}

/// The class of an operand.
pub struct Kind<C>(PhantomData<C>);

impl<C> Clone for Kind<C> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Kind<C> {}

impl<T, Null> Term<T, Null> {
    /// Its class.
    #[inline(always)]
    pub fn kind<'q>(&self) -> Kind<T::Class>
    where
        T: Operand<'q>,
    {
        Kind(PhantomData)
    }

    /// The class of its items.
    #[inline(always)]
    pub fn item_kind<'q>(&self) -> Kind<<T::Item as Operand<'q>>::Class>
    where
        T: Operand<'q>,
    {
        Kind(PhantomData)
    }
}

macro_rules! verdicts {
    ($($(#[$doc:meta])* $name:ident: $rule:ident;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name<B: Class>(self, _: Kind<B>) -> Verdict<A::Shown, B::Shown, <RulesOf<A, B> as Rules>::$rule>
        where
            A: Class + Pair<B>,
        {
            Verdict::GIVEN
        }
    )*};
}

impl<A> Kind<A> {
    /// A class that is inferred later, by [`Self::is`].
    pub const PENDING: Self = Self(PhantomData);

    /// Makes the two classes one.
    #[inline(always)]
    pub fn is(self, _: Self) {}

    verdicts! {
        /// For `=` and `<>`.
        equates: Equates;
        /// For `<` and its like.
        orders: Orders;
        /// For `+`.
        adds: Adds;
        /// For other arithmetic.
        computes: Computes;
    }
}

/// What a number goes with.
pub const NUMBER: Kind<class::Integer> = Kind::PENDING;
/// What a condition goes with.
pub const BOOLEAN: Kind<class::Boolean> = Kind::PENDING;
/// What text goes with.
pub const TEXT: Kind<class::Text> = Kind::PENDING;
/// What a list goes with.
pub const LIST: Kind<class::List> = Kind::PENDING;
/// What a node goes with.
pub const NODE: Kind<class::Node> = Kind::PENDING;
