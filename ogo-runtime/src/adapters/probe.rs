//! Lets a derive ask what can be proved of a type where it is defined.
//!
//! An inherent item of [`Probe`] is chosen if its bounds can be proved there, and otherwise the item of [`Unproved`].

use core::marker::PhantomData;

use super::blind::Unseen;
use crate::context::Flow;
use crate::memory::View;
use crate::schema::{Blind, Data, FieldInfo, FieldVisitor, Form, Full, NodeType, Truth, Walk};

/// The questions about `T`. It is invariant, so that none is answered for a supertype.
pub struct Probe<T: ?Sized>(PhantomData<*mut T>);

/// Names an item of a [`Probe`].
#[doc(hidden)]
#[macro_export]
macro_rules! __probe {
    ($type:ty, $($item:tt)*) => {{
        use $crate::adapters::Unproved as _;
        $crate::adapters::Probe::<$type>::$($item)*
    }};
}

impl<T: ?Sized> Probe<T> {
    /// For the questions that are asked by method call, whose answers are types.
    pub const NEW: Self = Self(PhantomData);

    /// The probe for the type inside `value`.
    pub fn of(_value: Option<T>) -> Self
    where
        T: Sized,
    {
        Self::NEW
    }
}

impl<T: Walk<Full> + ?Sized> Probe<T> {
    /// What it holds.
    pub const FORM: &'static Form = T::FORM;
}

impl<T: Data + ?Sized> Probe<T> {
    /// Whether it can hold more than one node.
    pub const MANY: bool = T::Many::HOLDS;
}

impl<T: Clone + TryInto<usize>> Probe<T> {
    /// The position that a newtype stands for: what its own conversion gives.
    #[inline(always)]
    pub fn position(key: &T, _integer: impl Sized) -> Option<usize> {
        key.clone().try_into().ok()
    }
}

/// The answers where nothing is proved.
pub trait Unproved<T> {
    /// Anything.
    const FORM: &'static Form = &Form::Unknown;
    /// Any number.
    const MANY: bool = true;

    /// The integer inside.
    #[inline(always)]
    fn position(_key: &T, integer: impl TryInto<usize>) -> Option<usize> {
        integer.try_into().ok()
    }

    /// Shows the field as one whose nodes are out of sight.
    #[inline(always)]
    fn visit<'q, const NAME: u64, Owner: NodeType + 'q, const AT: usize, const PLAIN: bool>(
        visitor: &mut impl FieldVisitor<'q>,
        info: &'static FieldInfo,
        value: &'q T,
    ) -> Flow {
        visitor.field::<NAME, Blind, _>(info, View::<T, Unseen<Owner, AT>>::of(value))
    }
}

impl<T> Unproved<T> for Probe<T> {}
