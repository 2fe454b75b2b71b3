//! A collection of opaque items, such as a `Vec<K>` in generic code. It is a list, and also one opaque value.

use alloc::boxed::Box;

use super::list::list_val;
use super::{Leaf, Operand, Peek, Term, class};
use crate::containers::Collection;
use crate::context::{Context, Flow, Outcome};
use crate::memory::Ref;
use crate::schema::{No, Truth, Yes};
use crate::value::Val;

/// A collection, or something that may hold one.
pub trait HoldsList {
    /// The collection.
    type List: Collection + ?Sized;
    /// Whether there may be none.
    type Null: Truth;

    /// The collection.
    fn list(&self) -> Option<&Self::List>;
}

macro_rules! listed {
    ($([$($sized:tt)*] $type:ty, $null:ty, |$holder:ident| $inner:expr;)*) => {$(
        impl<L: HoldsList $($sized)*> HoldsList for $type {
            type List = L::List;
            type Null = $null;

            #[inline(always)]
            fn list(&self) -> Option<&L::List> {
                let $holder = self;
                L::list($inner)
            }
        }
    )*};
}

listed! {
    [+ ?Sized] &L, L::Null, |reference| reference;
    [+ ?Sized] Box<L>, L::Null, |boxed| boxed;
    [] Option<L>, Yes, |option| option.as_ref()?;
}

/// A way to read an opaque `T`.
pub trait Reading<'q, T: ?Sized> {
    /// The operand.
    type Core: Operand<'q>;
    /// Whether it can be null.
    type Null: Truth;

    /// The operand.
    fn read(at: Ref<'q, T>) -> Option<Self::Core>;
}

/// Reads a value as it is.
pub struct AsItIs;

/// Reads `None` as null.
pub struct OrNull;

/// Reads a collection as a list, and its items by `R`.
pub struct Each<R>(R);

impl<'q, T: ?Sized + 'q> Reading<'q, T> for AsItIs {
    type Core = Leaf<'q, T>;
    type Null = No;

    #[inline(always)]
    fn read(at: Ref<'q, T>) -> Option<Self::Core> {
        Some(Leaf::new(at))
    }
}

impl<'q, T: 'q> Reading<'q, Option<T>> for OrNull {
    type Core = Leaf<'q, T>;
    type Null = Yes;

    #[inline(always)]
    fn read(at: Ref<'q, Option<T>>) -> Option<Self::Core> {
        at.try_map(Option::as_ref).map(Leaf::new)
    }
}

impl<'q, L: HoldsList<List: 'q> + ?Sized, R: Reading<'q, <L::List as Collection>::Item>> Reading<'q, L> for Each<R> {
    type Core = Leaf<'q, L::List, Self>;
    type Null = L::Null;

    #[inline(always)]
    fn read(at: Ref<'q, L>) -> Option<Self::Core> {
        at.try_map(L::list).map(Leaf::new)
    }
}

impl<'q, C: Collection + ?Sized, R: Reading<'q, C::Item>> Operand<'q> for Leaf<'q, C, Each<R>> {
    type Class = class::Opaques;
    type Vague = No;
    type Item = R::Core;
    type ItemNull = R::Null;

    fn into_val(self, cx: &'q Context) -> Outcome<Val<'q>> {
        list_val(cx, &self)
    }

    #[inline(always)]
    fn peek(&self) -> Peek<'_> {
        Peek::List(super::items::length(self.0.get()))
    }

    #[inline(always)]
    fn each(&self, _: &'q Context, visit: impl FnMut(Term<R::Core, R::Null>) -> Flow) -> Flow {
        self.0.get().items().map(|item| Term::new(R::read(self.0.beside(item)))).try_for_each(visit)
    }

    #[inline]
    fn item(&self, _: &'q Context, position: usize) -> Outcome<Option<R::Core>> {
        Ok(self.0.get().items().nth(position).and_then(|item| R::read(self.0.beside(item))))
    }
}
