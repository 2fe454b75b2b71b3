//! A transaction as a query sees it: shared by all the nodes and relationships in its rows.

use std::borrow::Cow;
use std::cell::{Ref, RefCell};

use ogo_runtime::dynamic::Changes;
use ogo_runtime::dynamic::store::{
    Adjacent, Batch, Editor, Entity, NodeKey, Property, RelationshipKey, Side, Storage, Symbol,
};

use crate::tables::Tables;
use crate::transaction::Transaction;

/// No method calls back into the query or lends anything, so the cell is never busy.
pub struct SharedTransaction<'s>(RefCell<Transaction<'s>>);

impl<'s> SharedTransaction<'s> {
    pub(crate) fn new(transaction: Transaction<'s>) -> Self {
        Self(RefCell::new(transaction))
    }

    fn tables(&self) -> Ref<'_, Tables> {
        Ref::map(self.0.borrow(), Transaction::tables)
    }
}

impl Storage for SharedTransaction<'_> {
    fn serial(&self) -> u64 {
        self.tables().serial()
    }

    fn symbol(&self, name: &str) -> Option<Symbol> {
        self.tables().symbol(name)
    }

    fn symbol_by_hash(&self, hash: u64) -> Option<Symbol> {
        self.tables().symbol_by_hash(hash)
    }

    fn name(&self, symbol: Symbol) -> Cow<'_, str> {
        self.tables().name(symbol).into_owned().into()
    }

    fn generation(&self, node: NodeKey) -> Option<u32> {
        self.tables().generation(node)
    }

    fn nodes(&self, label: Option<Symbol>, word: u32) -> Option<Batch> {
        let Batch { word, bits } = self.tables().nodes(label, word)?;
        Some(Batch { word, bits: bits & !self.0.borrow().deleted_nodes().word(word) })
    }

    fn candidates(&self, label: Option<Symbol>, key: Symbol, fingerprint: u32) -> Option<Vec<NodeKey>> {
        let mut nodes = self.tables().candidates(label, key, fingerprint)?;
        nodes.retain(|&node| !self.is_deleted(Entity::Node(node)));
        Some(nodes)
    }

    fn labels(&self, node: NodeKey) -> Cow<'_, [Symbol]> {
        self.tables().labels(node).into_owned().into()
    }

    fn has_label(&self, node: NodeKey, label: Symbol) -> bool {
        self.tables().has_label(node, label) && !self.is_deleted(Entity::Node(node))
    }

    fn type_of(&self, relationship: RelationshipKey) -> Symbol {
        self.tables().type_of(relationship)
    }

    fn adjacent(&self, node: NodeKey, side: Side, of_type: Option<Symbol>) -> Cow<'_, [Adjacent]> {
        let mut entries = self.tables().adjacent(node, side, of_type).into_owned();
        entries.retain(|entry| !self.is_deleted(Entity::Relationship(entry.relationship)));
        entries.into()
    }

    fn property(&self, entity: Entity, key: Symbol) -> Option<Cow<'_, Property>> {
        self.tables().property(entity, key).map(|value| Cow::Owned(value.into_owned()))
    }

    fn keys(&self, entity: Entity) -> Vec<Symbol> {
        self.tables().keys(entity)
    }
}

impl Editor for SharedTransaction<'_> {
    fn intern(&self, name: &str) -> Symbol {
        self.0.borrow_mut().intern(name)
    }

    fn is_deleted(&self, entity: Entity) -> bool {
        self.0.borrow().is_deleted(entity)
    }

    fn create_node(&self, labels: &[Symbol]) -> NodeKey {
        self.0.borrow_mut().create_node(labels)
    }

    fn create_relationship(&self, start: NodeKey, of_type: Symbol, end: NodeKey) -> RelationshipKey {
        self.0.borrow_mut().create_relationship(start, of_type, end)
    }

    fn set_property(&self, entity: Entity, key: Symbol, value: Option<Property>) {
        self.0.borrow_mut().set_property(entity, key, value);
    }

    fn set_label(&self, node: NodeKey, label: Symbol, has: bool) {
        self.0.borrow_mut().set_label(node, label, has);
    }

    fn delete_node(&self, node: NodeKey) {
        self.0.borrow_mut().delete_node(node);
    }

    fn delete_relationship(&self, relationship: RelationshipKey, ends: [NodeKey; 2]) {
        self.0.borrow_mut().delete_relationship(relationship, ends);
    }

    fn index_for_now(&self, label: Option<Symbol>, key: Symbol) {
        self.0.borrow_mut().index_for_now(label, key);
    }

    fn commit(&self) -> Result<Changes, NodeKey> {
        self.0.borrow_mut().commit()
    }
}
