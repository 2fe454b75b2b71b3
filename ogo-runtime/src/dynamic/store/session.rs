//! A store during one query.

use super::{Adjacent, Editor, Entity, NodeKey, Record, RelationshipKey, Side, Storage, Symbol};
use crate::context::Flow;
use crate::graph::{AnyNode, AnyRelationship};
use crate::memory::Ref;

/// What the stored nodes and relationships of a query point to.
pub struct Session<'q> {
    pub(super) storage: Ref<'q, dyn Storage + 'q>,
    editor: Option<&'q (dyn Editor + 'q)>,
    pub(super) serial: u64,
}

impl<'q> Session<'q> {
    pub(super) fn reading(storage: Ref<'q, dyn Storage + 'q>) -> Self {
        Self { storage, editor: None, serial: storage.get().serial() }
    }

    /// A store that the query may write. Results borrow nothing from it.
    pub fn writing(editor: &'q (dyn Editor + 'q)) -> Self {
        Self { editor: Some(editor), ..Self::reading(Ref::transient(editor)) }
    }

    #[inline]
    pub(crate) fn storage(&self) -> &'q (dyn Storage + 'q) {
        self.storage.get()
    }

    #[inline]
    pub(crate) fn editor(&self) -> Option<&'q (dyn Editor + 'q)> {
        self.editor
    }

    /// A query that writes may bring a name into use, so it gets a symbol for each.
    pub(crate) fn resolve(&self, name: &str) -> Option<Symbol> {
        self.editor.map_or_else(|| self.storage().symbol(name), |editor| Some(editor.intern(name)))
    }

    #[inline]
    pub(crate) fn node(&'q self, node: NodeKey) -> AnyNode<'q> {
        AnyNode::stored(Record::Live(self, Entity::Node(node)))
    }

    /// The relationship that `entry` is, on one side of the node `from`.
    #[inline]
    pub(crate) fn relationship(&'q self, from: NodeKey, side: Side, entry: Adjacent) -> AnyRelationship<'q> {
        let (start, end) = if side == Side::Outgoing { (from, entry.node) } else { (entry.node, from) };
        let record = Record::Live(self, Entity::Relationship(entry.relationship));
        AnyRelationship::stored(self.node(start), record, self.node(end))
    }

    #[inline]
    pub(crate) fn scan(&'q self, label: Option<Symbol>, visit: &mut impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        let mut word = 0;
        while let Some(batch) = self.storage().nodes(label, word) {
            word = batch.word + 1;
            for node in batch {
                visit(self.node(NodeKey(node)))?;
            }
        }
        Ok(())
    }

    /// The key of a node. A snapshot has one if it was taken of a node that this store still has.
    #[inline]
    pub(crate) fn find_node(&self, record: Record<'_>) -> Option<NodeKey> {
        let Entity::Node(node) = record.entity() else { return None };
        let is_here = match record {
            Record::Live(..) => true,
            Record::Snapshot(old) => old.serial == self.serial && self.storage().generation(node) == old.generation,
        };
        is_here.then_some(node)
    }

    /// As [`Self::find_node`], with the keys of both ends.
    pub(super) fn find_relationship(&self, link: &AnyRelationship<'_>) -> Option<(RelationshipKey, [NodeKey; 2])> {
        let record = link.record()?;
        let Entity::Relationship(key) = record.entity() else { return None };
        let (start, end) = (self.find_node(link.start.record()?)?, self.find_node(link.end.record()?)?);
        let is_here = matches!(record, Record::Live(..))
            || self.editor.is_some_and(|editor| editor.is_deleted(record.entity()))
            || (self.storage().adjacent(start, Side::Outgoing, None).iter())
                .any(|entry| (entry.relationship, entry.node) == (key, end));
        is_here.then_some((key, [start, end]))
    }
}
