//! All that a store holds. Each change here keeps the indexes in step, and none can be undone.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use ogo_runtime::dynamic::store::{
    Adjacent, Anchor, Batch, Entity, Lent, NodeField, NodeKey, Property, RelationshipKey, Side, Storage, Symbol,
};
use ogo_runtime::graph::NodeId;

use crate::anchors::Anchors;
use crate::columns::Columns;
use crate::index::Index;
use crate::names::Names;
use crate::nodes::Nodes;
use crate::number_set::NumberSet;
use crate::relationships::Relationships;

#[derive(Clone, Default)]
pub struct Tables {
    serial: Serial,
    pub names: Names,
    pub nodes: Nodes,
    pub relationships: Relationships,
    pub anchors: Anchors,
    pub indexes: Vec<Index>,
    /// Sorted by key. Only a snapshot has any.
    node_fields: Vec<NodeField>,
    node_properties: Columns,
    relationship_properties: Columns,
}

/// A number that no other store has, not even a clone.
struct Serial(u64);

impl Default for Serial {
    fn default() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed) as u64)
    }
}

impl Clone for Serial {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Tables {
    #[inline]
    fn columns(&self, entity: Entity) -> &Columns {
        match entity {
            Entity::Node(_) => &self.node_properties,
            Entity::Relationship(_) => &self.relationship_properties,
        }
    }

    pub fn count_properties(&self, entity: Entity) -> usize {
        self.columns(entity).keys(entity.number()).count()
    }

    /// Sets or removes a property, and gives the value that was there.
    pub fn replace_property(&mut self, entity: Entity, key: Symbol, value: Option<Property>) -> Option<Property> {
        let Entity::Node(node) = entity else {
            return self.relationship_properties.replace(entity.number(), key, value);
        };
        self.update_indexes(node, Some(key), Index::remove);
        let old = self.node_properties.replace(node.0, key, value);
        self.update_indexes(node, Some(key), Index::insert);
        old
    }

    pub fn add_node_field(&mut self, field: NodeField) {
        if self.fields_named(field.key).all(|known| *known != field) {
            self.node_fields.insert(self.node_fields.partition_point(|known| known.key <= field.key), field);
        }
    }

    fn fields_named(&self, key: Symbol) -> impl Iterator<Item = &NodeField> {
        let from = self.node_fields.partition_point(|field| field.key < key);
        self.node_fields[from..].iter().take_while(move |field| field.key == key)
    }

    pub fn relabel(&mut self, node: NodeKey, labels: &[Symbol]) {
        self.update_indexes(node, None, Index::remove);
        self.nodes.relabel(node, labels);
        self.update_indexes(node, None, Index::insert);
    }

    /// The node must have no relationships.
    pub fn remove_node(&mut self, node: NodeKey) {
        self.update_indexes(node, None, Index::remove);
        self.node_properties.clear(node.0);
        self.nodes.remove(node);
    }

    pub fn remove_relationships(&mut self, relationships: &NumberSet, ends: Vec<NodeKey>) {
        relationships.iter().for_each(|relationship| self.relationship_properties.clear(relationship));
        self.relationships.remove(relationships, ends);
    }

    /// Applies `update` to the indexes that have the node, of one key or of any.
    fn update_indexes(&mut self, node: NodeKey, key: Option<Symbol>, update: fn(&mut Index, &Property, NodeKey)) {
        for index in &mut self.indexes {
            if key.is_none_or(|key| key == index.key)
                && index.covers(self.nodes.labels(node))
                && let Some(value) = self.node_properties.get(node.0, index.key)
            {
                update(index, &value, node);
            }
        }
    }

    fn index(&self, label: Option<Symbol>, key: Symbol) -> Option<&Index> {
        self.indexes.iter().find(|index| (index.label, index.key) == (label, key))
    }

    pub fn ensure_index(&mut self, label: Option<Symbol>, key: Symbol) {
        if self.index(label, key).is_none() {
            let nodes = self.nodes.with(label).into_iter().flat_map(NumberSet::iter);
            let entry = |node| Some((self.node_properties.get(node, key)?.fingerprint(), NodeKey(node)));
            self.indexes.push(Index::new(label, key, nodes.filter_map(entry)));
        }
    }
}

impl Storage for Tables {
    fn serial(&self) -> u64 {
        self.serial.0
    }

    fn symbol(&self, name: &str) -> Option<Symbol> {
        self.names.find(name)
    }

    fn symbol_by_hash(&self, hash: u64) -> Option<Symbol> {
        self.names.find_by_hash(hash)
    }

    fn name(&self, symbol: Symbol) -> Cow<'_, str> {
        self.names.text(symbol).into()
    }

    fn generation(&self, node: NodeKey) -> Option<u32> {
        self.nodes.generation(node)
    }

    fn nodes(&self, label: Option<Symbol>, word: u32) -> Option<Batch> {
        self.nodes.with(label)?.batch(word)
    }

    fn candidates(&self, label: Option<Symbol>, key: Symbol, fingerprint: u32) -> Option<Vec<NodeKey>> {
        // What a field of nodes reads as is in no column, and so in no index.
        let is_field = self.fields_named(key).next().is_some();
        self.index(label, key).filter(|_| !is_field).map(|index| index.candidates(fingerprint))
    }

    fn labels(&self, node: NodeKey) -> Cow<'_, [Symbol]> {
        self.nodes.labels(node).into()
    }

    fn has_label(&self, node: NodeKey, label: Symbol) -> bool {
        self.nodes.labels(node).contains(&label)
    }

    fn type_of(&self, relationship: RelationshipKey) -> Symbol {
        self.relationships.type_of(relationship)
    }

    fn adjacent(&self, node: NodeKey, side: Side, of_type: Option<Symbol>) -> Cow<'_, [Adjacent]> {
        self.relationships.adjacent(node, side, of_type).into()
    }

    fn property(&self, entity: Entity, key: Symbol) -> Option<Cow<'_, Property>> {
        self.columns(entity).get(entity.number(), key)
    }

    fn lend(&self, entity: Entity, key: Symbol) -> Lent<'_> {
        self.columns(entity).lend(entity.number(), key)
    }

    fn is_list_field(&self, node: NodeKey, key: Symbol) -> Option<bool> {
        let has = |field: &&NodeField| field.labels.iter().all(|&label| self.has_label(node, label));
        self.fields_named(key).find(has).map(|field| field.is_list)
    }

    fn node_fields(&self) -> Vec<NodeField> {
        self.node_fields.clone()
    }

    fn keys(&self, entity: Entity) -> Vec<Symbol> {
        self.columns(entity).keys(entity.number()).collect()
    }

    fn anchor(&self, node: NodeKey) -> Option<Anchor> {
        self.anchors.get(node)
    }

    fn key_of(&self, object: NodeId) -> Option<NodeKey> {
        self.anchors.key_of(object)
    }
}
