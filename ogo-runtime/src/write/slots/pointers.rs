//! `Option`, `Box`, and shared pointers.

use alloc::boxed::Box;
use core::any::{Any, TypeId};

use crate::value::Val;
use crate::write::slot::{Sharing, edit_whole};
use crate::write::{
    Access, Carrier, Edit, Layout, Misfit, NodeVisitor, Part, Pointer, Refusal, Schema, Slot, Spot, Target,
};

impl<T: Slot> Slot for Option<T> {
    const NODES: bool = T::NODES;
    const LAYOUT: Layout = Layout::Optional.of_items::<T>();
    const IS_ITEM: bool = false;

    fn register(schema: &mut Schema) -> Option<Target> {
        T::register(schema)
    }

    #[inline(always)]
    fn each<'a>(this: Access<'a, Self>, visitor: &mut impl NodeVisitor<'a>) {
        match this {
            Access::Unique(Some(item)) => T::each(Access::Unique(item), visitor),
            Access::Shared(Some(item), refusal) => T::each(Access::Shared(item, refusal), visitor),
            _ => {}
        }
    }

    fn edit(this: Access<'_, Self>, edit: Edit<'_>, _: bool) -> Result<(), Refusal> {
        let slot = this.unique()?;
        let (Edit::Take([(_, carrier)]) | Edit::Put([(_, carrier)])) = edit else { return edit_whole(slot, edit) };
        *carrier = core::mem::replace(slot, carrier.take().and_then(T::adopt)).map(T::release);
        Ok(())
    }

    #[inline(always)]
    fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
        if let Val::Null = value { Ok(None) } else { T::from_val(value).map(Some) }
    }

    #[inline(always)]
    fn to_val<'q>(&self) -> Val<'q> {
        self.as_ref().map_or(Val::Null, T::to_val)
    }

    fn filler(_: u8) -> Option<Self> {
        Some(None)
    }
}

impl<T: Slot> Slot for Box<T> {
    const NODES: bool = T::NODES;
    const LAYOUT: Layout = T::LAYOUT;
    const IS_ITEM: bool = T::IS_ITEM;
    const HAS_CELL: bool = T::HAS_CELL;

    fn register(schema: &mut Schema) -> Option<Target> {
        T::register(schema)
    }

    #[inline(always)]
    fn each<'a>(this: Access<'a, Self>, visitor: &mut impl NodeVisitor<'a>) {
        T::each(this.map(|this| &mut **this, |this| &**this), visitor);
    }

    fn shared_cell(&self) -> Option<usize> {
        T::shared_cell(self)
    }

    fn edit(this: Access<'_, Self>, edit: Edit<'_>, waits: bool) -> Result<(), Refusal> {
        if T::LAYOUT == Layout::Required && !T::HAS_CELL && !matches!(edit, Edit::Swap(_)) {
            return edit_whole(this.unique()?, edit);
        }
        T::edit(this.map(|this| &mut **this, |this| &**this), edit, waits)
    }

    fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
        T::from_val(value).map(Box::new)
    }

    fn to_val<'q>(&self) -> Val<'q> {
        T::to_val(self)
    }

    fn prepare(value: &Val<'_>) -> Result<Box<dyn Any>, Misfit> {
        T::prepare(value)
    }

    fn spot(key: &Val<'_>) -> Option<Spot> {
        T::spot(key)
    }

    fn filler(depth: u8) -> Option<Self> {
        T::filler(depth).map(Box::new)
    }

    fn adopt(carrier: Carrier) -> Option<Self> {
        T::adopt_boxed(carrier)
    }

    fn release(self) -> Carrier {
        T::release_boxed(self)
    }
}

impl Slot for &'static str {
    fn to_val<'q>(&self) -> Val<'q> {
        crate::value::Text::constant(self).into()
    }
}

fn downcast<T: 'static>(carrier: Carrier) -> Result<T, Option<Box<dyn Any>>> {
    let Carrier::Pointer(pointer) = carrier else { return Err(None) };
    pointer.downcast().map(|pointer| *pointer).map_err(Some)
}

macro_rules! shared_pointers {
    ($module:ident, $strong:ident) => {
        impl<T: Slot> Pointer for alloc::$module::$strong<T> {
            fn duplicate(&self) -> Box<dyn Pointer> {
                Box::new(self.clone())
            }

            fn content(&mut self) -> Access<'_, dyn Part> {
                if Self::get_mut(self).is_none() {
                    return Access::Shared(&**self, Refusal::Shared);
                }
                Access::Unique(Self::get_mut(self).expect("nothing can copy the only pointer while it is borrowed"))
            }
        }

        impl<T: Slot> Slot for alloc::$module::$strong<T> {
            const NODES: bool = T::NODES;
            // What is added to a container behind a shared pointer would appear in every field that points at it.
            const LAYOUT: Layout = if T::NODES { Layout::Required.of_items::<T>() } else { T::LAYOUT };
            const IS_ITEM: bool = T::IS_ITEM;
            const HAS_CELL: bool = T::HAS_CELL && !T::NODES;

            fn register(schema: &mut Schema) -> Option<Target> {
                schema.has_shared_cells |= Self::HAS_CELL;
                let share = |carrier| T::adopt(carrier).map(|node| Box::new(Self::new(node)) as Box<dyn Pointer>);
                let sharing = Sharing { pointer: TypeId::of::<Self>(), is_weak: false, has_cell: T::HAS_CELL, share };
                Some(Target { sharing: Some(sharing), ..T::register(schema)? })
            }

            #[inline]
            fn each<'a>(this: Access<'a, Self>, visitor: &mut impl NodeVisitor<'a>) {
                if T::NODES {
                    visitor.shared(Self::as_ptr(this.get()).addr(), &|| Box::new(this.get().clone()));
                }
            }

            fn shared_cell(&self) -> Option<usize> {
                Self::HAS_CELL.then(|| T::shared_cell(self).unwrap_or(Self::as_ptr(self).addr()))
            }

            fn edit(this: Access<'_, Self>, edit: Edit<'_>, waits: bool) -> Result<(), Refusal> {
                match Self::HAS_CELL {
                    true => T::edit(Access::Shared(this.get(), Refusal::Shared), edit, waits),
                    false => edit_whole(this.unique()?, edit),
                }
            }

            fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
                T::from_val(value).map(Self::new)
            }

            fn to_val<'q>(&self) -> Val<'q> {
                T::to_val(self)
            }

            fn prepare(value: &Val<'_>) -> Result<Box<dyn Any>, Misfit> {
                if Self::HAS_CELL { T::prepare(value) } else { Ok(Box::new(Self::from_val(value)?)) }
            }

            fn filler(depth: u8) -> Option<Self> {
                T::filler(depth).map(Self::new)
            }

            fn adopt(carrier: Carrier) -> Option<Self> {
                downcast(carrier).ok()
            }
        }

        impl<T: Slot> Slot for alloc::$module::Weak<T> {
            const NODES: bool = T::NODES;
            const LAYOUT: Layout = Layout::Optional.of_items::<T>();
            const IS_ITEM: bool = T::IS_ITEM;

            fn register(schema: &mut Schema) -> Option<Target> {
                let strong = alloc::$module::$strong::<T>::register(schema)?;
                Some(Target { sharing: strong.sharing.map(|sharing| Sharing { is_weak: true, ..sharing }), ..strong })
            }

            #[inline]
            fn each<'a>(this: Access<'a, Self>, visitor: &mut impl NodeVisitor<'a>) {
                match this.get().upgrade() {
                    Some(strong) if T::NODES => {
                        visitor.shared(this.get().as_ptr().addr(), &|| Box::new(strong.clone()))
                    }
                    _ => visitor.unreachable(None),
                }
            }

            fn edit(this: Access<'_, Self>, mut edit: Edit<'_>, _: bool) -> Result<(), Refusal> {
                let slot = this.unique()?;
                if let Edit::Take([(_, carrier)]) | Edit::Put([(_, carrier)]) = &mut edit {
                    carrier.get_or_insert_with(|| Self::new().release());
                }
                edit_whole(slot, edit)
            }

            fn filler(_: u8) -> Option<Self> {
                Some(Self::new())
            }

            fn adopt(carrier: Carrier) -> Option<Self> {
                match downcast(carrier) {
                    Ok(weak) => Some(weak),
                    Err(strong) => strong?.downcast_ref().map(alloc::$module::$strong::downgrade),
                }
            }
        }
    };
}

shared_pointers!(rc, Rc);
#[cfg(target_has_atomic = "ptr")]
shared_pointers!(sync, Arc);
