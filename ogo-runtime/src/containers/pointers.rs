//! The wrappers of `std` that need no guard.

use alloc::borrow::{Cow, ToOwned};
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::{boxed::Box, rc::Rc};
use core::cell::OnceCell;
use core::cmp::Reverse;
use core::mem::ManuallyDrop;
use core::num::{Saturating, Wrapping};
use core::pin::Pin;

macro_rules! pointer {
    ($($kind:ident)? [$($generics:tt)*] $type:ty, shares: $shares:literal) => {
        wrapper!($($kind)? [$($generics)*] $type => T, optional: No, shares: $shares, |at, _| {
            Ok(Some(at.beside(&**at.get())))
        });
    };
}

pointer!(fundamental [T: ?Sized] Box<T>, shares: false);
pointer!(fundamental [T: ?Sized] &T, shares: true);
pointer!(no_root [T: ?Sized] &mut T, shares: false);
pointer!([T: ?Sized] Rc<T>, shares: true);
#[cfg(target_has_atomic = "ptr")]
pointer!([T: ?Sized] Arc<T>, shares: true);
pointer!([T: ?Sized] ManuallyDrop<T>, shares: false);

pointer!(fundamental [T: ?Sized] Pin<Box<T>>, shares: false);
pointer!(fundamental [T: ?Sized] Pin<&T>, shares: true);
pointer!(fundamental [T: ?Sized] Pin<&mut T>, shares: false);
pointer!([T: ?Sized] Pin<Rc<T>>, shares: true);
#[cfg(target_has_atomic = "ptr")]
pointer!([T: ?Sized] Pin<Arc<T>>, shares: true);

wrapper!([T: ToOwned + ?Sized] Cow<'_, T> => T, optional: No, shares: true, |at, site| {
    // The owned form is read through a `Borrow` that may be the user's.
    if matches!(at.get(), Cow::Owned(_)) && typeid::of::<T>() != typeid::of::<str>() {
        site.cx.stop_glancing()?;
    }
    Ok(Some(at.beside(&**at.get())))
});

wrapper!([T] Option<T> => T, optional: Yes, shares: false, |at, _| Ok(at.try_map(Option::as_ref)));
wrapper!([T] Reverse<T> => T, optional: No, shares: false, |at, _| Ok(Some(at.map(|outer| &outer.0))));
wrapper!([T] Wrapping<T> => T, optional: No, shares: false, |at, _| Ok(Some(at.map(|outer| &outer.0))));
wrapper!([T] Saturating<T> => T, optional: No, shares: false, |at, _| Ok(Some(at.map(|outer| &outer.0))));

// Once filled, these cannot change while they are borrowed.
wrapper!([T] OnceCell<T> => T, optional: Yes, shares: false, |at, _| Ok(at.try_map(OnceCell::get)));
#[cfg(feature = "std")]
wrapper!([T] std::sync::OnceLock<T> => T, optional: Yes, shares: false, |at, _| Ok(at.try_map(|lock| lock.get())));

objects_behind_pointers!([T,] Option<T>);
objects_behind_pointers!([T: ?Sized,] Rc<T>);
#[cfg(target_has_atomic = "ptr")]
objects_behind_pointers!([T: ?Sized,] Arc<T>);

// So that what one query returns can be an argument of the next.
wrapper!([T: ?Sized] crate::memory::NodeRef<'_, T> => T, optional: No, shares: true, |at, _| Ok(Some(at.map(|node| &**node))));
