//! The store as its users see it.

use std::fmt;

use ogo_runtime::dynamic::store::{ReadStore, Storage, WriteStore};
use ogo_runtime::schema::Root;

use crate::editor::SharedTransaction;
use crate::tables::Tables;
use crate::transaction::Transaction;

/// A graph that needs no Rust types: nodes with any labels and properties, and relationships with a type and properties.
///
/// A query reads it as `dyn store`, and writes it as `dyn &mut store`. A write applies whole or not at all.
#[derive(Clone, Default)]
pub struct Store {
    tables: Tables,
}

impl Store {
    /// An empty store.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many nodes it has.
    pub fn node_count(&self) -> usize {
        self.tables.nodes.len()
    }

    /// How many relationships it has.
    pub fn relationship_count(&self) -> usize {
        self.tables.relationships.len()
    }

    /// Lets queries find the nodes with a label by the value of a property, without looking at the others.
    ///
    /// Writes keep the index up to date. It changes no answer, and asking for it again does nothing.
    pub fn create_index(&mut self, label: &str, property: &str) {
        let (label, key) = (self.tables.names.intern(label), self.tables.names.intern(property));
        self.tables.ensure_index(Some(label), key);
    }

    /// Starts changes that are undone unless they are committed.
    pub(crate) fn transaction(&mut self) -> Transaction<'_> {
        Transaction::new(&mut self.tables)
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (nodes, relationships) = (self.node_count(), self.relationship_count());
        f.debug_struct("Store").field("nodes", &nodes).field("relationships", &relationships).finish_non_exhaustive()
    }
}

impl Root for Store {}

impl ReadStore for Store {
    fn storage(&self) -> &dyn Storage {
        &self.tables
    }
}

impl WriteStore for Store {
    type Editor<'s> = SharedTransaction<'s>;

    fn begin(&mut self) -> SharedTransaction<'_> {
        SharedTransaction::new(self.transaction())
    }
}
