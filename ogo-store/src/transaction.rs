//! Changes that apply whole or not at all.
//!
//! Creating and setting happen at once, and a journal holds what is needed to undo them. Deleting only marks, and is
//! carried out at the commit. The journal has one entry for each thing changed, however often that changes, so it also
//! gives the net counts.

use std::mem;

use foldhash::HashMap;
use ogo_runtime::dynamic::Changes;
use ogo_runtime::dynamic::store::{
    Anchor, Capture, Entity, NodeField, NodeKey, Property, RelationshipKey, SharedCaptures, Side, Storage, Symbol,
};

use crate::number_set::NumberSet;
use crate::tables::Tables;

/// Changes to a store, for a query or a bulk load. Dropping it undoes all that is not committed.
pub struct Transaction<'s> {
    tables: &'s mut Tables,
    journal: Journal,
    /// Indexes after these last only as long as the transaction.
    lasting_indexes: usize,
}

#[derive(Default)]
struct Journal {
    created: Entities,
    deleted: Entities,
    /// What properties were, but for those of created entities.
    properties: HashMap<(Entity, Symbol), Option<Property>>,
    /// What labels nodes had, but for created ones.
    labels: HashMap<NodeKey, Vec<Symbol>>,
    /// Whether each label that was given or taken had been in use.
    labels_in_use: HashMap<Symbol, bool>,
}

#[derive(Default)]
struct Entities {
    nodes: NumberSet,
    relationships: NumberSet,
    /// The ends of the relationships.
    ends: Vec<NodeKey>,
}

impl Entities {
    fn contains(&self, entity: Entity) -> bool {
        match entity {
            Entity::Node(node) => self.nodes.contains(node.0),
            Entity::Relationship(relationship) => self.relationships.contains(relationship.0),
        }
    }

    fn iter(&self) -> impl Iterator<Item = Entity> {
        let relationships = self.relationships.iter().map(RelationshipKey).map(Entity::Relationship);
        self.nodes.iter().map(NodeKey).map(Entity::Node).chain(relationships)
    }

    fn remove_from(self, tables: &mut Tables) {
        tables.remove_relationships(&self.relationships, self.ends);
        self.nodes.iter().for_each(|node| tables.remove_node(NodeKey(node)));
    }
}

impl<'s> Transaction<'s> {
    pub fn new(tables: &'s mut Tables) -> Self {
        Self { lasting_indexes: tables.indexes.len(), tables, journal: Journal::default() }
    }

    /// Must come between creating relationships and following them.
    pub fn settle(&mut self) {
        self.tables.relationships.settle();
    }

    /// The store as it is now, with what has been deleted still in it.
    pub fn tables(&self) -> &Tables {
        self.tables
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.tables.names.intern(name)
    }

    /// A label that is given twice counts once.
    pub fn create_node(&mut self, labels: &[Symbol]) -> NodeKey {
        if let Some(repeated) = (1..labels.len()).find(|&at| labels[..at].contains(&labels[at])) {
            let node = self.create_node(&labels[..repeated]);
            labels[repeated..].iter().for_each(|&label| self.set_label(node, label, true));
            return node;
        }
        labels.iter().for_each(|&label| self.note_use(label));
        let node = self.tables.nodes.add(labels);
        self.journal.created.nodes.insert(node.0);
        node
    }

    pub fn create_relationship(&mut self, start: NodeKey, of_type: Symbol, end: NodeKey) -> RelationshipKey {
        let relationship = self.tables.relationships.new_key(of_type);
        self.journal.created.relationships.insert(relationship.0);
        self.journal.created.ends.extend([start, end]);
        self.tables.relationships.connect(start, relationship, end);
        relationship
    }

    /// `None` removes the property.
    pub fn set_property(&mut self, entity: Entity, key: Symbol, value: Option<Property>) {
        let old = self.tables.replace_property(entity, key, value);
        if !self.journal.created.contains(entity) {
            self.journal.properties.entry((entity, key)).or_insert(old);
        }
    }

    /// It is not undone.
    pub fn add_node_field(&mut self, field: NodeField) {
        self.tables.add_node_field(field);
    }

    pub fn set_label(&mut self, node: NodeKey, label: Symbol, has: bool) {
        if self.tables.has_label(node, label) == has {
            return;
        }
        self.note_use(label);
        let old = self.tables.nodes.labels(node).to_vec();
        let new: Vec<_> = old.iter().copied().filter(|&other| other != label).chain(has.then_some(label)).collect();
        if !self.journal.created.nodes.contains(node.0) {
            self.journal.labels.entry(node).or_insert(old);
        }
        self.tables.relabel(node, &new);
    }

    pub fn delete_node(&mut self, node: NodeKey) {
        if self.journal.deleted.nodes.insert(node.0) {
            for &label in self.tables.nodes.labels(node) {
                self.journal.labels_in_use.entry(label).or_insert(true);
            }
        }
    }

    pub fn delete_relationship(&mut self, relationship: RelationshipKey, ends: [NodeKey; 2]) {
        if self.journal.deleted.relationships.insert(relationship.0) {
            self.journal.deleted.ends.extend(ends);
        }
    }

    pub fn is_deleted(&self, entity: Entity) -> bool {
        self.journal.deleted.contains(entity)
    }

    pub fn deleted_nodes(&self) -> &NumberSet {
        &self.journal.deleted.nodes
    }

    pub fn add_anchor(&mut self, anchor: Anchor) -> NodeKey {
        self.tables.add_anchor(anchor)
    }

    /// It cannot be undone, so it is for after the commit.
    pub fn release(&mut self, captures: &mut dyn SharedCaptures, released: &[Capture]) {
        self.settle();
        self.tables.release(captures, released);
    }

    pub fn index_for_now(&mut self, label: Option<Symbol>, key: Symbol) {
        self.tables.ensure_index(label, key);
    }

    /// Keeps the changes so far, unless a deleted node, which is the error, still has relationships.
    pub fn commit(&mut self) -> Result<Changes, NodeKey> {
        self.settle();
        if let Some(node) = self.deleted_nodes().iter().map(NodeKey).find(|&node| self.is_connected(node)) {
            return Err(node);
        }
        let mut changes = self.count_entities_and_properties();
        let Journal { deleted, labels_in_use, .. } = mem::take(&mut self.journal);
        self.tables.indexes.truncate(self.lasting_indexes);
        deleted.remove_from(self.tables);
        for (label, was_in_use) in labels_in_use {
            let is_in_use = self.tables.nodes.is_in_use(label);
            changes.labels_added += usize::from(is_in_use && !was_in_use);
            changes.labels_removed += usize::from(was_in_use && !is_in_use);
        }
        Ok(changes)
    }

    fn note_use(&mut self, label: Symbol) {
        self.journal.labels_in_use.entry(label).or_insert_with(|| self.tables.nodes.is_in_use(label));
    }

    fn is_connected(&self, node: NodeKey) -> bool {
        let sides = [Side::Outgoing, Side::Incoming].map(|side| self.tables.relationships.adjacent(node, side, None));
        sides.into_iter().flatten().any(|entry| !self.is_deleted(Entity::Relationship(entry.relationship)))
    }

    fn count_entities_and_properties(&self) -> Changes {
        let (Journal { created, deleted, properties, .. }, mut changes) = (&self.journal, Changes::default());
        for entity in created.iter().filter(|&entity| !deleted.contains(entity)) {
            match entity {
                Entity::Node(_) => changes.nodes_added += 1,
                Entity::Relationship(_) => changes.relationships_added += 1,
            }
            changes.properties_added += self.tables.count_properties(entity);
        }
        for entity in deleted.iter().filter(|&entity| !created.contains(entity)) {
            match entity {
                Entity::Node(_) => changes.nodes_removed += 1,
                Entity::Relationship(_) => changes.relationships_removed += 1,
            }
            changes.properties_removed += self.tables.count_properties(entity);
        }
        for (&(entity, key), old) in properties {
            let new = self.tables.property(entity, key);
            if !old.as_ref().zip(new.as_ref()).is_some_and(|(old, new)| old.is_same(new)) {
                changes.properties_removed += usize::from(old.is_some());
                match new {
                    // It was counted as removed with its owner, but had not been there before.
                    Some(_) if deleted.contains(entity) => changes.properties_removed -= 1,
                    Some(_) => changes.properties_added += 1,
                    None => {}
                }
            }
        }
        changes
    }
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        let Journal { created, properties, labels, .. } = mem::take(&mut self.journal);
        self.tables.indexes.truncate(self.lasting_indexes);
        for ((entity, key), old) in properties {
            self.tables.replace_property(entity, key, old);
        }
        for (node, old) in labels {
            self.tables.relabel(node, &old);
        }
        created.remove_from(self.tables);
        self.tables.relationships.tidy();
    }
}
