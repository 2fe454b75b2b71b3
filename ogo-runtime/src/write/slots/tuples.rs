//! Tuples. As a property, one is a list.

use crate::value::Val;
use crate::write::{Access, Layout, Misfit, NodeVisitor, Schema, Slot, Target};

macro_rules! tuples {
    ($(($($part:ident $number:tt),+);)*) => {$(
        impl<$($part: Slot),+> Slot for ($($part,)+) {
            const NODES: bool = $($part::NODES)||+;
            const LAYOUT: Layout = Layout::Fixed;
            const IS_ITEM: bool = false;

            // A shared one is preferred, since that tells that the tuple does not own all its nodes.
            fn register(schema: &mut Schema) -> Option<Target> {
                [$($part::register(schema)),+].into_iter().flatten().max_by_key(|target| target.sharing.is_some())
            }

            #[inline(always)]
            fn each<'a>(this: Access<'a, Self>, visitor: &mut impl NodeVisitor<'a>) {
                match this {
                    Access::Unique(parts) => {$($part::each(Access::Unique(&mut parts.$number), visitor);)+}
                    Access::Shared(parts, why) => {$($part::each(Access::Shared(&parts.$number, why), visitor);)+}
                }
            }

            fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
                let Val::List(items) = value else { return Err(Misfit::of(value)) };
                if items.len() != [$($number),+].len() {
                    return Err(Misfit::Range);
                }
                Ok(($($part::from_val(&items[$number])?,)+))
            }

            fn to_val<'q>(&self) -> Val<'q> {
                [$(self.$number.to_val()),+].into_iter().collect()
            }

            fn filler(depth: u8) -> Option<Self> {
                Some(($($part::filler(depth)?,)+))
            }
        }
    )*};
}

tuples! {
    (A 0);
    (A 0, B 1);
    (A 0, B 1, C 2);
    (A 0, B 1, C 2, D 3);
    (A 0, B 1, C 2, D 3, E 4);
    (A 0, B 1, C 2, D 3, E 4, F 5);
}
