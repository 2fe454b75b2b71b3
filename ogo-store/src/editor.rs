//! A transaction as a query sees it: shared by all the nodes and relationships in its rows.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};
use std::sync::Arc;

use ogo_runtime::dynamic::Changes;
use ogo_runtime::dynamic::store::{
    Adjacent, Anchor, Batch, Capture, Captured, Editor, Entity, NodeField, NodeKey, Property, RelationshipKey,
    SharedCaptures, Side, Storage, Symbol,
};
use ogo_runtime::graph::NodeId;

use crate::tables::Tables;
use crate::transaction::Transaction;

/// No method calls back into the query or lends anything, so the cell is never busy.
pub struct SharedTransaction<'s> {
    transaction: RefCell<Transaction<'s>>,
    captures: &'s mut dyn SharedCaptures,
    released: Cell<Vec<Capture>>,
}

// The query shares the captures until it ends, and to change them sooner would copy them.
impl Drop for SharedTransaction<'_> {
    fn drop(&mut self) {
        self.transaction.get_mut().release(self.captures, self.released.get_mut());
    }
}

impl<'s> SharedTransaction<'s> {
    pub(crate) fn new(transaction: Transaction<'s>, captures: &'s mut dyn SharedCaptures) -> Self {
        Self { transaction: RefCell::new(transaction), captures, released: Cell::default() }
    }

    fn tables(&self) -> Ref<'_, Tables> {
        Ref::map(self.transaction.borrow(), Transaction::tables)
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
        Some(Batch { word, bits: bits & !self.transaction.borrow().deleted_nodes().word(word) })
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
        self.transaction.borrow_mut().settle();
        let mut entries = self.tables().adjacent(node, side, of_type).into_owned();
        entries.retain(|entry| !self.is_deleted(Entity::Relationship(entry.relationship)));
        entries.into()
    }

    fn property(&self, entity: Entity, key: Symbol) -> Option<Cow<'_, Property>> {
        self.tables().property(entity, key).map(|value| Cow::Owned(value.into_owned()))
    }

    fn is_list_field(&self, node: NodeKey, key: Symbol) -> Option<bool> {
        self.tables().is_list_field(node, key)
    }

    fn node_fields(&self) -> Vec<NodeField> {
        self.tables().node_fields()
    }

    fn keys(&self, entity: Entity) -> Vec<Symbol> {
        self.tables().keys(entity)
    }

    fn anchor(&self, node: NodeKey) -> Option<Anchor> {
        self.tables().anchor(node)
    }

    fn key_of(&self, object: NodeId) -> Option<NodeKey> {
        self.tables().key_of(object)
    }
}

impl Editor for SharedTransaction<'_> {
    fn intern(&self, name: &str) -> Symbol {
        self.transaction.borrow_mut().intern(name)
    }

    fn is_deleted(&self, entity: Entity) -> bool {
        self.transaction.borrow().is_deleted(entity)
    }

    fn create_node(&self, labels: &[Symbol]) -> NodeKey {
        self.transaction.borrow_mut().create_node(labels)
    }

    fn create_relationship(&self, start: NodeKey, of_type: Symbol, end: NodeKey) -> RelationshipKey {
        self.transaction.borrow_mut().create_relationship(start, of_type, end)
    }

    fn set_property(&self, entity: Entity, key: Symbol, value: Option<Property>) {
        self.transaction.borrow_mut().set_property(entity, key, value);
    }

    fn add_node_field(&self, field: NodeField) {
        self.transaction.borrow_mut().add_node_field(field);
    }

    fn set_label(&self, node: NodeKey, label: Symbol, has: bool) {
        self.transaction.borrow_mut().set_label(node, label, has);
    }

    fn delete_node(&self, node: NodeKey) {
        self.transaction.borrow_mut().delete_node(node);
    }

    fn delete_relationship(&self, relationship: RelationshipKey, ends: [NodeKey; 2]) {
        self.transaction.borrow_mut().delete_relationship(relationship, ends);
    }

    fn captured(&self) -> Option<Arc<dyn Captured>> {
        self.captures.share()
    }

    fn add_anchor(&self, anchor: Anchor) -> NodeKey {
        self.transaction.borrow_mut().add_anchor(anchor)
    }

    fn release(&self, captures: Vec<Capture>) {
        self.released.set(captures);
    }

    fn index_for_now(&self, label: Option<Symbol>, key: Symbol) {
        self.transaction.borrow_mut().index_for_now(label, key);
    }

    fn commit(&self) -> Result<Changes, NodeKey> {
        self.transaction.borrow_mut().commit()
    }
}
