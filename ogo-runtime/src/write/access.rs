//! A borrow that may or may not allow writing, and the visitors that are handed such borrows.

use alloc::boxed::Box;

use super::{Object, Pointer, Slot, Spot};

/// Why something cannot be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It is behind `&`, `Rc` or `Arc`, with no cell or lock.
    Shared,
    /// Its cell is borrowed, or its lock is held.
    Busy,
    /// Its lock is poisoned.
    Poisoned,
    /// It is under a key of a map that no value of a query stands for.
    Key,
    /// It is no longer as the query saw it.
    Changed,
}

/// A borrow of a value. Through a shared one, only what is in a cell or a lock can be written.
pub enum Access<'a, T: ?Sized> {
    /// It can be written.
    Unique(&'a mut T),
    /// It cannot, for this reason.
    Shared(&'a T, Refusal),
}

impl<'a, T: ?Sized> Access<'a, T> {
    /// The value.
    #[inline(always)]
    pub fn get(&self) -> &T {
        match self {
            Self::Unique(value) => value,
            Self::Shared(value, _) => value,
        }
    }

    /// The value, for writing.
    #[inline(always)]
    pub fn unique(self) -> Result<&'a mut T, Refusal> {
        match self {
            Self::Unique(value) => Ok(value),
            Self::Shared(_, refusal) => Err(refusal),
        }
    }

    /// The same access for a shorter time.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Access<'_, T> {
        match self {
            Self::Unique(value) => Access::Unique(value),
            Self::Shared(value, refusal) => Access::Shared(value, *refusal),
        }
    }

    /// A part of the value.
    #[inline(always)]
    pub fn map<U: ?Sized>(
        self,
        unique: impl FnOnce(&'a mut T) -> &'a mut U,
        shared: impl FnOnce(&'a T) -> &'a U,
    ) -> Access<'a, U> {
        match self {
            Self::Unique(value) => Access::Unique(unique(value)),
            Self::Shared(value, refusal) => Access::Shared(shared(value), refusal),
        }
    }
}

/// Is shown the fields of an [`Object`] whose types are [`Slot`]s.
pub trait FieldVisitor<'a> {
    /// The field at `position` in the node's shape.
    fn field<F: Slot>(&mut self, position: usize, value: Access<'a, F>);
}

/// Is shown the nearest nodes in a [`Slot`]. Each place for a node makes one call, but for those to `key`.
pub trait NodeVisitor<'a> {
    /// A node that the slot owns or borrows.
    fn node<T: Object>(&mut self, node: Access<'a, T>);

    /// The content of a cell, which stays open for this call only.
    fn guarded<F: Slot>(&mut self, content: Access<'_, F>);

    /// An `Rc` or an `Arc` to `address`, or a live `Weak`. `pointer` makes a strong one.
    fn shared(&mut self, address: usize, pointer: &dyn Fn() -> Box<dyn Pointer>);

    /// A dead `Weak`, or a cell that refuses to open.
    fn unreachable(&mut self, _refusal: Option<Refusal>) {}

    /// The next node is under this key of a map.
    #[inline(always)]
    fn key(&mut self, _key: &dyn Fn() -> Option<Spot>) {}

    /// Whether the rest of a sequence can be left out.
    #[inline(always)]
    fn is_done(&self) -> bool {
        false
    }

    /// Whether to wait for locks.
    #[inline(always)]
    fn waits(&self) -> bool {
        false
    }
}
