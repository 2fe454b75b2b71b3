//! A store as the root of a query.

use alloc::{boxed::Box, rc::Rc, sync::Arc};

use super::{Editor, Storage};

/// A store, or a pointer to one.
pub trait ReadStore {
    /// What it holds.
    fn storage(&self) -> &dyn Storage;
}

macro_rules! read_through {
    ($($pointer:ty),*) => {$(
        impl<T: ReadStore> ReadStore for $pointer {
            fn storage(&self) -> &dyn Storage {
                T::storage(self)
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
