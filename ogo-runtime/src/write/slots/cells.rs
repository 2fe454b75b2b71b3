//! Cells and locks, through which a shared borrow can write.

use alloc::boxed::Box;
use core::any::Any;
use core::cell::{Cell, RefCell};

use crate::value::Val;
use crate::write::slot::edit_whole;
use crate::write::{Access, Carrier, Edit, Layout, Misfit, NodeVisitor, Refusal, Schema, Slot, Spot, Target};

trait Guarded: From<Self::Content> {
    type Content;

    fn content(&mut self) -> Result<&mut Self::Content, Refusal>;
    fn into_content(self) -> Self::Content;
    /// Opens it for writing, or failing that for reading, which is enough to get to other cells.
    fn open<R>(&self, waits: bool, then: impl FnOnce(Access<'_, Self::Content>) -> R) -> Result<R, Refusal>;
}

impl<T> Guarded for RefCell<T> {
    type Content = T;

    #[inline]
    fn content(&mut self) -> Result<&mut T, Refusal> {
        Ok(self.get_mut())
    }

    fn into_content(self) -> T {
        self.into_inner()
    }

    fn open<R>(&self, _: bool, then: impl FnOnce(Access<'_, T>) -> R) -> Result<R, Refusal> {
        match self.try_borrow_mut() {
            Ok(mut guard) => Ok(then(Access::Unique(&mut guard))),
            Err(_) => Ok(then(Access::Shared(&*self.try_borrow().map_err(|_| Refusal::Busy)?, Refusal::Busy))),
        }
    }
}

impl<T: Copy> Guarded for Cell<T> {
    type Content = T;

    #[inline]
    fn content(&mut self) -> Result<&mut T, Refusal> {
        Ok(self.get_mut())
    }

    fn into_content(self) -> T {
        self.into_inner()
    }

    fn open<R>(&self, _: bool, then: impl FnOnce(Access<'_, T>) -> R) -> Result<R, Refusal> {
        let mut copy = self.get();
        let result = then(Access::Unique(&mut copy));
        self.set(copy);
        Ok(result)
    }
}

macro_rules! cells {
    ($([$($bound:tt)*] $cell:ty),*) => {$(
        impl<T: Slot $($bound)*> Slot for $cell {
            const NODES: bool = T::NODES;
            const LAYOUT: Layout = T::LAYOUT;
            const IS_ITEM: bool = T::IS_ITEM;
            const HAS_CELL: bool = true;

            fn register(schema: &mut Schema) -> Option<Target> {
                schema.has_cells |= T::NODES;
                T::register(schema)
            }

            #[inline]
            fn each<'a>(this: Access<'a, Self>, visitor: &mut impl NodeVisitor<'a>) {
                let opened = match this {
                    _ if !T::NODES => Ok(()),
                    Access::Unique(cell) => cell.content().map(|content| T::each(Access::Unique(content), visitor)),
                    Access::Shared(cell, _) => cell.open(visitor.waits(), |content| visitor.guarded(content)),
                };
                opened.unwrap_or_else(|refusal| visitor.unreachable(Some(refusal)));
            }

            fn edit(this: Access<'_, Self>, edit: Edit<'_>, waits: bool) -> Result<(), Refusal> {
                this.get().open(waits, |content| match edit {
                    // A cell inside this one is replaced, since nothing could tell who else shares it.
                    Edit::Swap(_) => edit_whole(content.unique()?, edit),
                    _ => T::edit(content, edit, waits),
                })?
            }

            fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
                T::from_val(value).map(Self::from)
            }

            fn to_val<'q>(&self) -> Val<'q> {
                self.open(false, |content| content.get().to_val()).unwrap_or_default()
            }

            fn prepare(value: &Val<'_>) -> Result<Box<dyn Any>, Misfit> {
                Ok(Box::new(T::from_val(value)?))
            }

            fn spot(key: &Val<'_>) -> Option<Spot> {
                T::spot(key)
            }

            fn filler(depth: u8) -> Option<Self> {
                T::filler(depth).map(Self::from)
            }

            fn adopt(carrier: Carrier) -> Option<Self> {
                T::adopt(carrier).map(Self::from)
            }

            fn release(self) -> Carrier {
                self.into_content().release()
            }
        }
    )*};
}

cells!([] RefCell<T>, [+ Copy] Cell<T>);

#[cfg(feature = "std")]
mod locks {
    use std::sync::{Mutex, PoisonError, RwLock, TryLockError};

    use super::*;

    fn refusal<G>(error: TryLockError<G>) -> Refusal {
        if let TryLockError::WouldBlock = error { Refusal::Busy } else { Refusal::Poisoned }
    }

    impl<T> Guarded for Mutex<T> {
        type Content = T;

        fn content(&mut self) -> Result<&mut T, Refusal> {
            self.get_mut().map_err(|_| Refusal::Poisoned)
        }

        fn into_content(self) -> T {
            self.into_inner().unwrap_or_else(PoisonError::into_inner)
        }

        fn open<R>(&self, waits: bool, then: impl FnOnce(Access<'_, T>) -> R) -> Result<R, Refusal> {
            let guard = if waits { self.lock().map_err(TryLockError::from) } else { self.try_lock() };
            Ok(then(Access::Unique(&mut *guard.map_err(refusal)?)))
        }
    }

    impl<T> Guarded for RwLock<T> {
        type Content = T;

        fn content(&mut self) -> Result<&mut T, Refusal> {
            self.get_mut().map_err(|_| Refusal::Poisoned)
        }

        fn into_content(self) -> T {
            self.into_inner().unwrap_or_else(PoisonError::into_inner)
        }

        fn open<R>(&self, waits: bool, then: impl FnOnce(Access<'_, T>) -> R) -> Result<R, Refusal> {
            if let Ok(mut guard) = self.try_write() {
                return Ok(then(Access::Unique(&mut guard)));
            }
            // A reader may be this thread, so only a writer is waited for.
            match self.try_read() {
                Ok(guard) => Ok(then(Access::Shared(&guard, Refusal::Busy))),
                Err(_) if waits => Ok(then(Access::Unique(&mut *self.write().map_err(|_| Refusal::Poisoned)?))),
                Err(error) => Err(refusal(error)),
            }
        }
    }

    cells!([] Mutex<T>, [] RwLock<T>);
}
