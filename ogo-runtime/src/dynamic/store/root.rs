//! A store as the root of a query.

use alloc::{boxed::Box, rc::Rc, sync::Arc};

use super::{Editor, NoStore, Session, SharedCaptures, Storage};
use crate::memory::Scope;
use crate::probe::Probe;
use crate::schema::Root;

/// A store, or a pointer to one.
pub trait ReadStore {
    /// What it holds.
    fn storage(&self) -> &dyn Storage;
    /// Its live objects.
    fn captures(&self) -> &dyn SharedCaptures;
}

macro_rules! read_through {
    ($($pointer:ty),*) => {$(
        impl<T: ReadStore> ReadStore for $pointer {
            fn storage(&self) -> &dyn Storage {
                T::storage(self)
            }

            fn captures(&self) -> &dyn SharedCaptures {
                T::captures(self)
            }
        }
    )*};
}

read_through!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);

/// A store, or a pointer that owns one.
#[diagnostic::on_unimplemented(
    message = "`dyn &mut` takes an `ogo::Store`, and this is `{Self}`",
    label = "not a store",
    note = "to read objects by name, pass the root as `dyn root`"
)]
pub trait WriteStore {
    /// Its transaction.
    type Editor<'s>: Editor
    where
        Self: 's;

    /// Starts a transaction.
    fn begin(&mut self) -> Self::Editor<'_>;
}

macro_rules! write_through {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: WriteStore> WriteStore for $pointer {
            type Editor<'s> = T::Editor<'s> where Self: 's;

            fn begin(&mut self) -> Self::Editor<'_> {
                T::begin(self)
            }
        }
    )*};
}

write_through!(&mut T, Box<T>);

/// Finds a root by auto-deref, as [`Reborrow`](crate::schema::Reborrow) does.
pub trait ReborrowMut {
    /// `self`.
    #[inline(always)]
    fn __ogo_reborrow_mut(&mut self) -> &mut Self {
        self
    }
}

impl<T: Root + ?Sized> ReborrowMut for T {}

/// Takes the root of a query that reads apart into a store and objects. See [`crate::probe`].
pub trait SplitRoot<'q> {
    /// A reference to the objects.
    type Objects;
    /// A [`Session`] or [`NoStore`].
    type Store;

    /// The parts.
    fn split_root(self) -> (Self::Store, Self::Objects);
}

impl<'q, 'g, T: ReadStore> SplitRoot<'q> for &&Probe<(&'q Scope<'g, '_>, &'g T)> {
    type Objects = &'static ();
    type Store = Session<'q>;

    #[inline]
    fn split_root(self) -> (Session<'q>, &'static ()) {
        (Session::reading(self.0.0.root(self.0.1)), &())
    }
}

impl<'q, 'g, T: ?Sized> SplitRoot<'q> for &Probe<(&'q Scope<'g, '_>, &'g T)> {
    type Objects = &'g T;
    type Store = NoStore;

    #[inline(always)]
    fn split_root(self) -> (NoStore, &'g T) {
        (NoStore, self.0.1)
    }
}
