//! Fields that are leaves of any type.

use core::any::type_name;

use crate::context::{Flow, Outcome, Site};
use crate::memory::{Ref, View};
use crate::schema::{Form, No, NodeVisitor, Walk, Yes};
use crate::value::{self, Val};

/// Views a field as a leaf that is never null.
pub struct Opaque;

/// Views an `Option` as a leaf that is null when it is `None`.
pub struct OpaqueOption;

pub(super) fn opaque_value<'q, T: ?Sized>() -> Val<'q> {
    Val::Opaque(value::Opaque { type_name: type_name::<T>() })
}

macro_rules! leaf {
    ([$($generics:tt)*] $view:ty, $optional:ty, |$at:pat_param| $value:expr) => {
        holds_no_nodes!([$($generics)*] $view, $optional);

        impl<Sight, $($generics)*> Walk<Sight> for $view {
            const FORM: &'static Form = &Form::Leaf;
            const MANY: bool = false;

            #[inline(always)]
            fn nodes<'q>(_: Ref<'q, Self>, _: Site<'q>, _: &mut impl NodeVisitor<'q>) -> Flow {
                Ok(())
            }

            fn value<'q>($at: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
                Ok($value)
            }

            fn revealed<'q>(at: Ref<'q, Self>) -> Option<Val<'q>> {
                crate::check::reveal(at.beside(&at.get().1))
            }
        }
    };
}

leaf!([T: ?Sized] View<T, Opaque>, No, |_| opaque_value::<T>());
leaf!([T] View<Option<T>, OpaqueOption>, Yes, |at| at.get().1.as_ref().map_or(Val::Null, |_| opaque_value::<T>()));
