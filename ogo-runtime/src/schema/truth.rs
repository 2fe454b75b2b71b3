//! Booleans and options at the level of types.

use core::marker::PhantomData;

use crate::memory::Ref;

/// [`Yes`] or [`No`].
pub trait Truth: Copy + Default + 'static {
    /// Which.
    const HOLDS: bool;
    /// Disjunction.
    type Or<Other: Truth>: Truth;
    /// Conjunction.
    type And<Other: Truth>: Truth;
    /// Negation.
    type Not: Truth;
}

/// True.
#[derive(Clone, Copy, Default)]
pub struct Yes;

/// False.
#[derive(Clone, Copy, Default)]
pub struct No;

impl Truth for Yes {
    const HOLDS: bool = true;
    type Or<Other: Truth> = Yes;
    type And<Other: Truth> = Other;
    type Not = No;
}

impl Truth for No {
    const HOLDS: bool = false;
    type Or<Other: Truth> = Other;
    type And<Other: Truth> = No;
    type Not = Yes;
}

/// A type that a relationship may carry: [`Present`] or [`Absent`].
pub trait Part {
    /// The type; `()` if absent.
    type Of;
    /// This part if it is present, else the other.
    type Or<Other: Part>: Part;

    /// The value of [`Self::Or`].
    fn or<'q, Other: Part>(
        this: Option<Ref<'q, Self::Of>>,
        other: Option<Ref<'q, Other::Of>>,
    ) -> Option<Ref<'q, <Self::Or<Other> as Part>::Of>>;
}

/// The relationship carries a `T`.
pub struct Present<T>(PhantomData<T>);

/// The relationship carries no such thing.
pub struct Absent;

impl<T> Part for Present<T> {
    type Of = T;
    type Or<Other: Part> = Self;

    #[inline(always)]
    fn or<'q, Other: Part>(this: Option<Ref<'q, T>>, _: Option<Ref<'q, Other::Of>>) -> Option<Ref<'q, T>> {
        this
    }
}

impl Part for Absent {
    type Of = ();
    type Or<Other: Part> = Other;

    #[inline(always)]
    fn or<'q, Other: Part>(_: Option<Ref<'q, ()>>, other: Option<Ref<'q, Other::Of>>) -> Option<Ref<'q, Other::Of>> {
        other
    }
}
