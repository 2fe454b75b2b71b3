//! The nodes and relationships of a snapshot, in a fixed order.

use std::borrow::Cow;

use ogo_runtime::dynamic::store::{Entity, NodeKey, Property, ReadStore, Side, Storage, Symbol};

use crate::Store;

/// Nothing has been deleted from a snapshot, so its nodes are numbered from 0 without a gap.
#[derive(Clone, Copy)]
pub struct Elements<'s> {
    storage: &'s dyn Storage,
    nodes: u32,
}

/// A node or a relationship.
pub struct Element<'s> {
    /// The labels of a node, or the one type of a relationship.
    pub names: Vec<Cow<'s, str>>,
    /// Sorted by key.
    pub properties: Vec<(Cow<'s, str>, Cow<'s, Property>)>,
}

impl Element<'_> {
    /// As in a pattern, but without backticks: `:Expr:Add`.
    pub fn labels(&self) -> String {
        self.names.iter().flat_map(|name| [":", name]).collect()
    }
}

impl<'s> Elements<'s> {
    pub fn of(snapshot: &'s Store) -> Self {
        Self { storage: snapshot.storage(), nodes: snapshot.node_count() as u32 }
    }

    /// Each with its number.
    pub fn nodes(self) -> impl Iterator<Item = (usize, Element<'s>)> {
        let element = move |node| self.element(Entity::Node(node), &self.storage.labels(node));
        (0..self.nodes).map(move |number| (number as usize, element(NodeKey(number))))
    }

    /// Each with the numbers of its start and its end.
    pub fn relationships(self) -> impl Iterator<Item = ([usize; 2], Element<'s>)> {
        (0..self.nodes).flat_map(move |start| {
            let mut entries = self.storage.adjacent(NodeKey(start), Side::Outgoing, None).into_owned();
            entries.sort_unstable_by_key(|entry| entry.relationship);
            entries.into_iter().map(move |entry| {
                let of_type = self.storage.type_of(entry.relationship);
                let element = self.element(Entity::Relationship(entry.relationship), &[of_type]);
                ([start as usize, entry.node.0 as usize], element)
            })
        })
    }

    fn element(self, entity: Entity, names: &[Symbol]) -> Element<'s> {
        let entry = |key| Some((self.storage.name(key), self.storage.property(entity, key)?));
        let mut properties: Vec<_> = self.storage.keys(entity).into_iter().filter_map(entry).collect();
        properties.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
        Element { names: names.iter().map(|&name| self.storage.name(name)).collect(), properties }
    }
}
