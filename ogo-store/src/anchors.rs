//! The captured objects that schema-less relationships end at. Each has the key of a node that no search finds.

use foldhash::HashMap;
use ogo_runtime::dynamic::store::{Anchor, Capture, Depth, NodeKey, SharedCaptures, Side, find_holders};
use ogo_runtime::graph::NodeId;

use crate::number_set::NumberSet;
use crate::tables::Tables;

#[derive(Clone, Default)]
pub struct Anchors {
    by_key: HashMap<NodeKey, Anchor>,
    by_object: HashMap<NodeId, NodeKey>,
    by_holder: HashMap<Capture, Vec<NodeKey>>,
}

impl Anchors {
    #[inline]
    pub fn get(&self, node: NodeKey) -> Option<Anchor> {
        self.by_key.get(&node).copied()
    }

    #[inline]
    pub fn key_of(&self, object: NodeId) -> Option<NodeKey> {
        self.by_object.get(&object).copied()
    }

    fn insert(&mut self, node: NodeKey, anchor: Anchor) {
        self.by_key.insert(node, anchor);
        self.by_object.insert(anchor.object, node);
        self.by_holder.entry(anchor.holder).or_default().push(node);
    }
}

impl Tables {
    /// The object must have no key yet. No query can tell that it has one, so this is never undone.
    pub fn add_anchor(&mut self, anchor: Anchor) -> NodeKey {
        let node = self.nodes.add_hidden();
        self.anchors.insert(node, anchor);
        node
    }

    /// Drops captures, and the relationships of the objects that only they kept in place.
    pub fn release(&mut self, captures: &mut dyn SharedCaptures, released: &[Capture]) {
        let was_deep = released.iter().any(|&capture| captures.depth(capture) == Some(Depth::Deep));
        let held = released.iter().filter_map(|capture| self.anchors.by_holder.remove(capture));
        let nodes = held.flatten().collect();
        let orphans = Orphans { tables: self, captures, nodes, was_deep };
        released.iter().for_each(|&capture| orphans.captures.remove(capture));
    }

    fn remove_anchor(&mut self, node: NodeKey, anchor: Anchor) {
        let (mut relationships, mut ends) = (NumberSet::default(), vec![node]);
        for side in [Side::Outgoing, Side::Incoming] {
            for entry in self.relationships.adjacent(node, side, None) {
                relationships.insert(entry.relationship.0);
                ends.push(entry.node);
            }
        }
        self.remove_relationships(&relationships, ends);
        self.anchors.by_key.remove(&node);
        self.anchors.by_object.remove(&anchor.object);
        self.nodes.remove(node);
    }
}

/// Anchors that are losing their holders. Dropping it settles them, also if the `Drop` of an object panics.
struct Orphans<'s> {
    tables: &'s mut Tables,
    captures: &'s mut dyn SharedCaptures,
    nodes: Vec<NodeKey>,
    was_deep: bool,
}

impl Drop for Orphans<'_> {
    fn drop(&mut self) {
        if self.nodes.is_empty() {
            return;
        }
        let anchors: Vec<_> = self.nodes.iter().map(|node| self.tables.anchors.by_key[node]).collect();
        // Shallow captures alone are taken not to overlap, which spares releasing one of them a search.
        let others = self.captures.lend().filter(|others| self.was_deep || others.has(Depth::Deep));
        let mut moved = others.map(|others| find_holders(others, &anchors)).unwrap_or_default().into_iter();
        for (&node, anchor) in self.nodes.iter().zip(anchors) {
            match moved.next().flatten() {
                Some(moved) => self.tables.anchors.insert(node, moved),
                None => self.tables.remove_anchor(node, anchor),
            }
        }
        self.tables.relationships.tidy();
    }
}
