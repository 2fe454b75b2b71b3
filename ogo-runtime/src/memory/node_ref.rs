//! A node in a result.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;
use core::{fmt, mem};

use super::frames::Pin;
use super::{Exit, Ref};
use crate::context::Outcome;
use crate::graph::ErasedNode;

/// A live object that a query returned. It derefs to the object, and keeps held every borrow, lock and strong count on
/// the way to it from the root.
///
/// It compares, hashes and prints as the object does. Its own functions are called as `NodeRef::plain(node)`, so that
/// they hide no method of the object.
pub struct NodeRef<'g, T: ?Sized> {
    value: NonNull<T>,
    pin: Option<Pin>,
    graph: PhantomData<&'g T>,
}

impl<'g, T: ?Sized> NodeRef<'g, T> {
    /// # Safety
    ///
    /// `value` can be read for `'g`; or, given a pin, for as long within `'g` as the pin exists.
    #[inline(always)]
    pub(super) unsafe fn new(value: NonNull<T>, pin: Option<Pin>) -> Self {
        Self { value, pin, graph: PhantomData }
    }

    /// An ordinary reference, unless the way to the object crosses a cell, a lock, a `Weak` or the registry.
    #[inline]
    pub fn plain(this: Self) -> Option<&'g T> {
        // SAFETY: with no pin, the value can be read for `'g`.
        if this.pin.is_none() { Some(unsafe { this.value.as_ref() }) } else { None }
    }

    /// Whether both are the very same object.
    #[inline]
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        core::ptr::addr_eq(this.value.as_ptr(), other.value.as_ptr())
    }
}

// Makes the borrow checker keep the graph borrowed until the guards in the pin are dropped.
impl<T: ?Sized> Drop for NodeRef<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {}
}

impl<T: ?Sized> Deref for NodeRef<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: `self` is within `'g` and holds the pin.
        unsafe { self.value.as_ref() }
    }
}

impl<'q, 'g> Exit<'q, 'g> {
    /// As [`Self::keep`], for a node whose type is erased.
    pub(crate) fn keep_erased(self, at: Ref<'q, dyn ErasedNode + 'q>) -> Outcome<NodeRef<'g, dyn ErasedNode + 'g>> {
        // SAFETY: only the object's lifetime bound changes. Unless the way is transient, which `keep_pointer` refuses,
        // the node is reachable from a value borrowed for `'g`, so its type outlives `'g`.
        let value =
            unsafe { mem::transmute::<NonNull<dyn ErasedNode + 'q>, NonNull<dyn ErasedNode + 'g>>(at.get().into()) };
        self.keep_pointer(value, at.way())
    }
}

impl<T: ?Sized> Clone for NodeRef<'_, T> {
    fn clone(&self) -> Self {
        Self { value: self.value, pin: self.pin.clone(), graph: PhantomData }
    }
}

impl<T: ?Sized> AsRef<T> for NodeRef<'_, T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: ?Sized + fmt::Debug> fmt::Debug for NodeRef<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: ?Sized + fmt::Display> fmt::Display for NodeRef<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: ?Sized + PartialEq> PartialEq for NodeRef<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        T::eq(self, other)
    }
}

impl<T: ?Sized + Eq> Eq for NodeRef<'_, T> {}

impl<T: ?Sized + PartialOrd> PartialOrd for NodeRef<'_, T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        T::partial_cmp(self, other)
    }
}

impl<T: ?Sized + Ord> Ord for NodeRef<'_, T> {
    fn cmp(&self, other: &Self) -> Ordering {
        T::cmp(self, other)
    }
}

impl<T: ?Sized + Hash> Hash for NodeRef<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(self, state);
    }
}
