//! The guards that frames can hold, and the locks that are held without their types.
//!
//! One lock can be reached as a `Mutex<Circle>` and as a `Mutex<dyn Shape>`. To take it only once, its guard is erased,
//! and each reader puts the type of its own reference to the lock together with the address that the guard gives.

#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::{boxed::Box, rc::Rc};
use core::cell;

use super::StableGuard;

// SAFETY: the referent is on the heap, and nothing changes or frees it while the box is in a frame.
unsafe impl<T: ?Sized> StableGuard for Box<T> {}

// SAFETY: the referent is on the heap, and this count keeps it there and keeps every other owner from changing it.
unsafe impl<T: ?Sized> StableGuard for Rc<T> {}

// SAFETY: as for `Rc`.
#[cfg(target_has_atomic = "ptr")]
unsafe impl<T: ?Sized> StableGuard for Arc<T> {}

// SAFETY: the referent is in the cell, which stays borrowed until the guard is dropped.
unsafe impl<T: ?Sized> StableGuard for cell::Ref<'_, T> {}

#[cfg(feature = "std")]
pub(crate) use locks::{Lock, Refusal};

#[cfg(feature = "std")]
mod locks {
    use alloc::boxed::Box;
    use core::ops::Deref;
    use core::ptr;
    use std::sync::{Mutex, MutexGuard, RwLock, TryLockError};
    use std::thread;

    use crate::context::Context;
    use crate::memory::Ref;

    /// Why a lock was not taken.
    pub(crate) enum Refusal {
        Busy,
        Poisoned,
    }

    impl<G> From<TryLockError<G>> for Refusal {
        fn from(error: TryLockError<G>) -> Self {
            match error {
                TryLockError::WouldBlock => Self::Busy,
                TryLockError::Poisoned(_) => Self::Poisoned,
            }
        }
    }

    /// A lock that can be taken for reading.
    ///
    /// # Safety
    ///
    /// The lock has its data inside it, and is larger than the data. A guard derefs to that data, which can be read
    /// until the guard is dropped. `cast` gives `self` with its provenance and metadata.
    pub(crate) unsafe trait Lock {
        type Data: ?Sized;
        /// Whether it has one reader at a time, so that taking it proves that this query did not have it.
        const EXCLUSIVE: bool;

        fn take(&self, waits: bool) -> Result<impl Deref<Target = Self::Data>, Refusal>;

        fn cast(&self) -> *const Self::Data;
    }

    /// A guard that only reads, and so leaves no poison behind a panic.
    struct Reading<'a, T: ?Sized> {
        guard: MutexGuard<'a, T>,
        // Dropped after the guard. `std` has no way to keep the poison from being set at all.
        _antidote: Antidote<'a, T>,
    }

    struct Antidote<'a, T: ?Sized>(Option<&'a Mutex<T>>);

    impl<T: ?Sized> Drop for Antidote<'_, T> {
        #[inline]
        fn drop(&mut self) {
            if let Some(mutex) = self.0.filter(|_| thread::panicking()) {
                mutex.clear_poison();
            }
        }
    }

    impl<T: ?Sized> Deref for Reading<'_, T> {
        type Target = T;

        #[inline]
        fn deref(&self) -> &T {
            &self.guard
        }
    }

    // SAFETY: a mutex is its state and its data, and these are its own guards.
    unsafe impl<T: ?Sized> Lock for Mutex<T> {
        type Data = T;
        const EXCLUSIVE: bool = true;

        #[inline]
        fn take(&self, waits: bool) -> Result<impl Deref<Target = T>, Refusal> {
            let guard = if waits { self.lock().map_err(TryLockError::from) } else { self.try_lock() }?;
            // A guard that is taken during a panic poisons nothing.
            Ok(Reading { guard, _antidote: Antidote((!thread::panicking()).then_some(self)) })
        }

        #[inline]
        fn cast(&self) -> *const T {
            ptr::from_ref(self) as *const T
        }
    }

    // SAFETY: as for `Mutex`.
    unsafe impl<T: ?Sized> Lock for RwLock<T> {
        type Data = T;
        const EXCLUSIVE: bool = false;

        #[inline]
        fn take(&self, waits: bool) -> Result<impl Deref<Target = T>, Refusal> {
            Ok(if waits { self.read().map_err(TryLockError::from) } else { self.try_read() }?)
        }

        #[inline]
        fn cast(&self) -> *const T {
            ptr::from_ref(self) as *const T
        }
    }

    #[cfg(feature = "parking_lot")]
    macro_rules! parking_lot_locks {
        ($($lock:ident, exclusive: $exclusive:literal, $wait:ident, $try:ident;)*) => {$(
            // SAFETY: as for `Mutex`.
            unsafe impl<T: ?Sized> Lock for parking_lot::$lock<T> {
                type Data = T;
                const EXCLUSIVE: bool = $exclusive;

                #[inline]
                fn take(&self, waits: bool) -> Result<impl Deref<Target = T>, Refusal> {
                    if waits { Ok(self.$wait()) } else { self.$try().ok_or(Refusal::Busy) }
                }

                #[inline]
                fn cast(&self) -> *const T {
                    ptr::from_ref(self) as *const T
                }
            }
        )*};
    }

    #[cfg(feature = "parking_lot")]
    parking_lot_locks! {
        Mutex, exclusive: true, lock, try_lock;
        FairMutex, exclusive: true, lock, try_lock;
        ReentrantMutex, exclusive: false, lock, try_lock;
        RwLock, exclusive: false, read, try_read;
    }

    struct Locked<Rest: ?Sized> {
        lock_size: usize,
        data_address: usize,
        _rest: Rest,
    }

    trait Erased {}

    impl<T> Erased for T {}

    type ErasedGuard<'q> = Box<Locked<dyn Erased + 'q>>;

    impl Context {
        /// The data of `lock`, if this query holds it.
        #[inline]
        pub(crate) fn held_lock<'q, L: Lock + ?Sized>(&'q self, lock: Ref<'q, L>) -> Option<Ref<'q, L::Data>> {
            data(lock, self.held::<L, ErasedGuard<'q>>(lock)?)
        }

        /// Takes `lock`, and keeps it and a `receipt` for as long as anything needs its data.
        #[inline]
        pub(crate) fn take_lock<'q, L: Lock + ?Sized, Receipt: 'static>(
            &'q self,
            lock: Ref<'q, L>,
            waits: bool,
            receipt: impl FnOnce() -> Receipt,
        ) -> Result<Ref<'q, L::Data>, Refusal> {
            let guard = lock.get().take(waits)?;
            let (lock_size, data_address) = (size_of_val(lock.get()), ptr::from_ref(&*guard).addr());
            let guard: ErasedGuard<'q> = Box::new(Locked { lock_size, data_address, _rest: (guard, receipt()) });
            data(lock, self.hold(lock, guard)).ok_or(Refusal::Busy)
        }
    }

    /// `locked` is from a frame that was made for a lock at the address of `lock`.
    #[inline]
    fn data<'q, L: Lock + ?Sized>(
        lock: Ref<'q, L>,
        locked: Ref<'q, Locked<dyn Erased + 'q>>,
    ) -> Option<Ref<'q, L::Data>> {
        let data = lock.get().cast().with_addr(locked.get().data_address);
        // SAFETY: two locks at one address are one inside the other, so these two, being of one size, are the same. The
        // data is at that address, has the lock's metadata, and is guarded by the frame, which the result's way holds.
        (locked.get().lock_size == size_of_val(lock.get())).then(|| locked.beside(unsafe { &*data }))
    }
}
