//! Finding nodes by the value of a property.

use std::collections::BTreeSet;

use ogo_runtime::dynamic::store::{NodeKey, Property, Symbol};

/// The nodes that have a label and a property, by the fingerprint of its value. The values stay in their columns.
#[derive(Clone)]
pub struct Index {
    /// `None` for all nodes.
    pub label: Option<Symbol>,
    pub key: Symbol,
    entries: BTreeSet<(u32, NodeKey)>,
}

impl Index {
    pub fn new(label: Option<Symbol>, key: Symbol, fingerprints: impl Iterator<Item = (u32, NodeKey)>) -> Self {
        Self { label, key, entries: fingerprints.collect() }
    }

    pub fn covers(&self, labels: &[Symbol]) -> bool {
        self.label.is_none_or(|label| labels.contains(&label))
    }

    pub fn insert(&mut self, value: &Property, node: NodeKey) {
        self.entries.insert((value.fingerprint(), node));
    }

    pub fn remove(&mut self, value: &Property, node: NodeKey) {
        self.entries.remove(&(value.fingerprint(), node));
    }

    pub fn candidates(&self, fingerprint: u32) -> Vec<NodeKey> {
        let from = self.entries.range((fingerprint, NodeKey(0))..);
        from.take_while(|entry| entry.0 == fingerprint).map(|entry| entry.1).collect()
    }
}
