//! Keeps a walk over hundreds of types within rustc's `recursion_limit`.
//!
//! rustc instantiates functions depth first, and gives up when one generic function is 128 times on its stack. A walk
//! passes through the same functions from each type to the next, so a chain of 128 types would be too much. But rustc
//! does not enter an instance that it has already seen named. So a walk starts with a roll call: each type has a function
//! of its own, which names the roll call of each neighbour and then the walk's step for that neighbour. When rustc comes
//! to a step, all the steps that follow it have been named. None of this runs, and an optimised build keeps none of it.

use core::marker::PhantomData;

use super::{Fields, Full, Leads, TypeGraph};

/// A walk that is instantiated for each type that it reaches.
pub trait Stepwise<'q> {
    /// The function that every way from one type to a `T` goes through.
    type Into<Sight: 'static, T: Fields<Sight> + 'q>: Step;

    /// Keeps the functions named until they have been instantiated: generic code cannot tell that this does nothing.
    #[inline(always)]
    fn name(_: &'static [Called]) {}
}

/// See [`Stepwise::Into`].
pub trait Step {
    /// The function.
    const ADDRESS: *const ();
}

/// A type's own roll call, and a walk's step into that type.
pub type Called = [*const (); 2];

/// Stands for the step of the walk `W` into a `T`.
pub struct StepInto<W, Sight, T>(PhantomData<(W, Sight, T)>);

/// Implements [`Stepwise`] for a walk whose step is the method `$step::<Sight, T>`.
macro_rules! stepwise {
    ([$($generics:tt)*] $walk:ty, $step:ident) => {
        impl<'q, $($generics)*> $crate::schema::Stepwise<'q> for $walk {
            type Into<Sight: 'static, T: $crate::schema::Fields<Sight> + 'q> = $crate::schema::StepInto<Self, Sight, T>;
        }

        impl<'q, Sight: 'static, T: $crate::schema::Fields<Sight> + 'q, $($generics)*> $crate::schema::Step
            for $crate::schema::StepInto<$walk, Sight, T>
        {
            const ADDRESS: *const () = <$walk>::$step::<Sight, T> as *const ();
        }
    };
}

pub(crate) use stepwise;

impl TypeGraph {
    /// Whether a walk of these types needs a roll call. It may pass through one function several times for each type.
    pub(crate) const fn is_large(&self) -> bool {
        self.len() > 24
    }
}

/// What a roll call says of a field of type `F`, whose nodes are `T`s. It is asked as [`Probe`](crate::adapters::Probe) is.
pub struct Neighbour<'q, F: ?Sized, T, W>(PhantomData<(&'q (), T, W, F)>);

impl<'q, F: Leads<T> + ?Sized, T: Fields<Full> + 'q, W: Stepwise<'q>> Neighbour<'q, F, T, W> {
    /// The functions for `T`.
    pub const CALLED: Called = [T::call_roll::<W> as *const (), W::Into::<Full, T>::ADDRESS];
}

/// The answer for a field that is not known to hold nodes.
pub trait NoNeighbour {
    /// No function.
    const CALLED: Called = [core::ptr::null(); 2];
}

impl<F: ?Sized, W> NoNeighbour for Neighbour<'_, F, (), W> {}
