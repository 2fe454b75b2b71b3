//! Copies of a graph that stay as they are while the program goes on.

use ogo_runtime::dynamic::store::{Copying, Editor, WriteStore};
use ogo_runtime::error::Error;
use ogo_runtime::result::Value;
use ogo_runtime::schema::Queryable;

use crate::{LocalStore, Store};

/// What a snapshot or an export can be made of: anything `Queryable`, or a store. No other crate can implement it.
#[diagnostic::on_unimplemented(
    message = "no snapshot can be taken of `{Self}`",
    label = "not a node, a container of nodes or a store",
    note = "add `#[derive(ogo::Queryable)]` to its definition; if it points to a store, pass `&*pointer`"
)]
pub trait Source: sealed::Copyable {}

impl<T: Queryable + ?Sized> Source for T {}
impl Source for Store {}
impl Source for LocalStore {}

mod sealed {
    use super::{Copying, Error, LocalStore, Queryable, Store};

    pub trait Copyable {
        fn copy_by(&self, copying: &Copying<'_, '_>) -> Result<(), Error>;
    }

    impl<T: Queryable + ?Sized> Copyable for T {
        fn copy_by(&self, copying: &Copying<'_, '_>) -> Result<(), Error> {
            copying.objects(self)
        }
    }

    impl Copyable for Store {
        fn copy_by(&self, copying: &Copying<'_, '_>) -> Result<(), Error> {
            copying.store(self)
        }
    }

    impl Copyable for LocalStore {
        fn copy_by(&self, copying: &Copying<'_, '_>) -> Result<(), Error> {
            copying.store(self)
        }
    }
}

impl Store {
    /// A schema-less copy of all that `root` leads to. It borrows nothing, and keeps every property as it is.
    ///
    /// # Errors
    ///
    /// As a query that reads everything would fail, such as on a busy cell; or if a property holds a node.
    pub fn snapshot(root: &(impl Source + ?Sized)) -> Result<Self, Error> {
        copy(root, None)
    }

    /// A schema-less copy of the nodes in `rows`, which a query over `root` gave, and of all relationships among them.
    ///
    /// Nodes count wherever they are in a row: in lists, maps and paths, and at the ends of relationships.
    ///
    /// # Errors
    ///
    /// As [`Self::snapshot`], or if `root` does not lead to one of the nodes.
    pub fn snapshot_rows<'g>(
        root: &(impl Source + ?Sized),
        rows: impl IntoIterator<Item: Into<Value<'g>>>,
    ) -> Result<Self, Error> {
        copy(root, Some(&rows.into_iter().map(Into::into).collect::<Vec<_>>()))
    }
}

fn copy(root: &(impl Source + ?Sized), only: Option<&[Value<'_>]>) -> Result<Store, Error> {
    let mut store = Store::new();
    let target = store.begin();
    root.copy_by(&Copying { target: &target, only })?;
    target.commit().expect("a copy deletes no node");
    drop(target);
    Ok(store)
}
