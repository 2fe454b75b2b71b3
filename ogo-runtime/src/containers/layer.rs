//! Lets the collections of other crates hold arena keys and raw pointers, as those of `std` do.

use super::{Collection, Mapping};
use crate::context::Flow;
use crate::memory::Ref;
use crate::schema::{Absent, Present, Slot, Truth};

/// [`Layer::each`](crate::adapters::Layer::each) for a collection.
#[inline(always)]
pub fn items<'q, Indexed: Truth, C: Collection + ?Sized>(
    at: Ref<'q, C>,
    mut visit: impl FnMut(Ref<'q, C::Item>, Slot<'q, Absent, Absent>) -> Flow,
) -> Flow {
    let place = |index| Slot { index: Indexed::HOLDS.then_some(index), ..Slot::BARE };
    at.get().indexed_items().try_for_each(|(index, item)| visit(at.beside(item), place(index)))
}

/// [`Layer::each`](crate::adapters::Layer::each) for a map.
#[inline(always)]
pub fn values<'q, M: Mapping + ?Sized>(
    at: Ref<'q, M>,
    mut visit: impl FnMut(Ref<'q, M::Value>, Slot<'q, Present<M::Key>, Absent>) -> Flow,
) -> Flow {
    let place = |key| Slot { key: Some(at.beside(key)), ..Slot::BARE };
    at.get().entries().try_for_each(|(key, value)| visit(at.beside(value), place(key)))
}

/// Implements `Layer` for a [`Collection`] or a [`Mapping`]. The generics end with a comma.
#[doc(hidden)]
#[macro_export]
macro_rules! __layer {
    ([$($generics:tt)*] $type:ty => $item:ty, indexed: $indexed:ident) => {
        $crate::__layer!(
            @[$($generics)*] $type => $item, $indexed, $crate::schema::Absent, items::<$crate::schema::$indexed, _>
        );
    };
    ([$($generics:tt)*] $type:ty => $key:ty, $value:ty) => {
        $crate::__layer!(@[$($generics)*] $type => $value, No, $crate::schema::Present<$key>, values);
    };
    (@[$($generics:tt)*] $type:ty => $inner:ty, $indexed:ident, $key:ty, $($each:tt)+) => {
        impl<$($generics)*> $crate::adapters::Layer for $type {
            type Inner = $inner;
            type Many = $crate::schema::Yes;
            type Optional = $crate::schema::Yes;
            type Indexed = $crate::schema::$indexed;
            type Key = $key;

            #[inline(always)]
            fn each<'__q>(
                at: $crate::memory::Ref<'__q, Self>,
                site: $crate::context::Site<'__q>,
                visit: impl FnMut(
                    $crate::memory::Ref<'__q, $inner>,
                    $crate::schema::Slot<'__q, $key, $crate::schema::Absent>,
                ) -> $crate::context::Flow,
            ) -> $crate::context::Flow {
                $crate::memory::Author::User.may_run(site.cx)?;
                $crate::containers::layer::$($each)+(at, visit)
            }
        }
    };
}
