//! The stores as their users see them.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::sync::Arc;

use ogo_runtime::dynamic::store::{
    Capture, Captures, Depth, Group, Pointer, ReadStore, SharedCaptures, Storage, WriteStore,
};
use ogo_runtime::schema::{Queryable, Root};

use crate::editor::SharedTransaction;
use crate::tables::Tables;
use crate::transaction::Transaction;

/// A graph of schema-less nodes that queries create, and of live objects that it captures.
///
/// A query reads it as `store`, where labels are Rust types, or as `dyn store`, where they are names. It writes it as
/// `dyn &mut store`, whole or not at all. The graph is the store's nodes and the relationships among them.
///
/// A clone has its own schema-less nodes, and captures the same objects.
#[derive(Clone, Default)]
pub struct Store {
    tables: Tables,
    captures: Captures<dyn Group + Send + Sync>,
}

/// A [`Store`] that stays on one thread, and so can capture an `Rc`, and objects that are not `Send` or `Sync`.
#[derive(Clone, Default)]
pub struct LocalStore {
    tables: Tables,
    captures: Captures<dyn Group>,
}

impl Store {
    /// Adds the node behind a pointer, and none that it leads to. Of a collection, it adds each node.
    ///
    /// The store keeps a strong count and copies nothing. To capture an object again does nothing.
    pub fn capture<T: Queryable + Send + Sync + ?Sized + 'static>(&mut self, object: &Arc<T>) {
        self.captures.add(object, Depth::Shallow);
    }

    /// As [`capture`](Self::capture), with whatever is reachable from the object when each query runs.
    pub fn capture_all<T: Queryable + Send + Sync + ?Sized + 'static>(&mut self, object: &Arc<T>) {
        self.captures.add(object, Depth::Deep);
    }

    /// Undoes [`capture`](Self::capture) or [`capture_all`](Self::capture_all), and tells whether there was one to undo.
    ///
    /// The nodes that leave the store lose their schema-less relationships.
    pub fn release<T: Queryable + ?Sized + 'static>(&mut self, object: &Arc<T>) -> bool {
        self.drop_capture(object.capture())
    }

    /// Starts changes that are undone unless they are committed.
    pub(crate) fn transaction(&mut self) -> Transaction<'_> {
        Transaction::new(&mut self.tables)
    }
}

// A query that panics is undone, and the store never changes what it has captured.
impl UnwindSafe for Store {}
impl RefUnwindSafe for Store {}

impl LocalStore {
    /// As [`Store::capture`].
    pub fn capture(&mut self, object: &impl Capturable) {
        self.captures.add(object.pointer(), Depth::Shallow);
    }

    /// As [`Store::capture_all`].
    pub fn capture_all(&mut self, object: &impl Capturable) {
        self.captures.add(object.pointer(), Depth::Deep);
    }

    /// As [`Store::release`].
    pub fn release(&mut self, object: &impl Capturable) -> bool {
        self.drop_capture(object.pointer().capture())
    }
}

/// A pointer that a [`LocalStore`] captures: an `Rc<T>` or an `Arc<T>`, where `T: Queryable + 'static`.
pub trait Capturable: sealed::Points {}

impl<P: sealed::Points> Capturable for P {}

mod sealed {
    pub trait Points {
        type Pointer: super::Pointer;

        fn pointer(&self) -> &Self::Pointer;
    }
}

macro_rules! capturable {
    ($($pointer:ident),*) => {$(
        impl<T: Queryable + ?Sized + 'static> sealed::Points for $pointer<T> {
            type Pointer = Self;

            fn pointer(&self) -> &Self {
                self
            }
        }
    )*};
}

capturable!(Rc, Arc);

impl<P: sealed::Points> sealed::Points for &P {
    type Pointer = P::Pointer;

    fn pointer(&self) -> &P::Pointer {
        P::pointer(self)
    }
}

macro_rules! stores {
    ($($store:ident),*) => {$(
        impl $store {
            /// An empty store.
            pub fn new() -> Self {
                Self::default()
            }

            /// How many schema-less nodes it has. Only a query can count its objects.
            pub fn node_count(&self) -> usize {
                self.tables.nodes.len()
            }

            /// How many schema-less relationships it has.
            pub fn relationship_count(&self) -> usize {
                self.tables.relationships.len()
            }

            /// Lets queries find the schema-less nodes with a label by the value of a property, without looking at the
            /// others.
            ///
            /// Writes keep the index up to date. It changes no answer, and asking for it again does nothing.
            pub fn create_index(&mut self, label: &str, property: &str) {
                let (label, key) = (self.tables.names.intern(label), self.tables.names.intern(property));
                self.tables.ensure_index(Some(label), key);
            }

            fn drop_capture(&mut self, capture: Capture) -> bool {
                let is_captured = self.captures.depth(capture).is_some();
                if is_captured {
                    self.tables.release(&mut self.captures, &[capture]);
                }
                is_captured
            }
        }

        impl fmt::Debug for $store {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let (nodes, relationships) = (self.node_count(), self.relationship_count());
                let mut store = f.debug_struct(stringify!($store));
                store.field("nodes", &nodes).field("relationships", &relationships).finish_non_exhaustive()
            }
        }

        impl Root for $store {}

        impl ReadStore for $store {
            fn storage(&self) -> &dyn Storage {
                &self.tables
            }

            fn captures(&self) -> &dyn SharedCaptures {
                &self.captures
            }
        }

        impl WriteStore for $store {
            type Editor<'s> = SharedTransaction<'s>;

            fn begin(&mut self) -> SharedTransaction<'_> {
                SharedTransaction::new(Transaction::new(&mut self.tables), &mut self.captures)
            }
        }
    )*};
}

stores!(Store, LocalStore);
