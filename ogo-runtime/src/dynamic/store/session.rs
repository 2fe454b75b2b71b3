//! A store during one query.

use alloc::sync::Arc;

use super::{
    Adjacent, Boundary, Captured, Editor, Entity, Members, NodeKey, Places, ReadStore, Record, RelationshipKey, Side,
    Storage, Symbol,
};
use crate::context::{Context, Flow, Outcome};
use crate::graph::{AnyNode, AnyRelationship, Handle};
use crate::memory::Ref;
use crate::schema::Wanted;

/// What the stored nodes and relationships of a query point to.
pub struct Session<'q> {
    pub(super) storage: Ref<'q, dyn Storage + 'q>,
    editor: Option<&'q (dyn Editor + 'q)>,
    pub(super) serial: u64,
    captured: Option<Arc<dyn Captured>>,
    /// The same, if results may borrow it.
    lent: Option<Ref<'q, dyn Captured>>,
}

impl<'q> Session<'q> {
    pub(super) fn reading(store: Ref<'q, impl ReadStore + ?Sized>) -> Self {
        let (storage, captures) = (store.beside(store.get().storage()), store.get().captures());
        let (captured, lent) = (captures.share(), captures.lend().map(|lent| store.beside(lent)));
        Self { storage, editor: None, serial: storage.get().serial(), captured, lent }
    }

    /// A store that the query may write. Results borrow nothing from it.
    pub fn writing(editor: &'q (dyn Editor + 'q)) -> Self {
        let (serial, captured) = (editor.serial(), editor.captured());
        Self { storage: Ref::transient(editor), editor: Some(editor), serial, captured, lent: None }
    }

    /// Keeps the relationships between objects to the store, for the rest of the run.
    pub(crate) fn enter(&self, cx: &Context) {
        self.captured.iter().for_each(|captured| Boundary::draw(cx, captured));
    }

    /// What the store has captured, unless that is nothing.
    pub(super) fn captured(&self, cx: &'q Context) -> Option<Ref<'q, dyn Captured>> {
        self.lent.or_else(|| Some(cx.boundary.get()?.captured(cx)))
    }

    #[inline]
    pub(crate) fn members(&self, cx: &'q Context, wanted: Wanted) -> Option<Members<'q, 'q>> {
        self.captured(cx).map(|captured| Members::new(cx, captured, wanted))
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

    /// The node or the captured object that a key stands for.
    #[inline(always)]
    fn end(&'q self, cx: &'q Context, places: &Places<'q>, node: NodeKey) -> Outcome<Option<AnyNode<'q>>> {
        let Some(anchor) = self.captured.as_ref().and_then(|_| self.storage().anchor(node)) else {
            return Ok(Some(self.node(node)));
        };
        let Some(all) = self.captured(cx) else { return Ok(None) };
        Ok(places.object(cx, all, anchor)?.map(AnyNode::copied))
    }

    #[inline]
    pub(super) fn relationship(
        &'q self,
        start: AnyNode<'q>,
        key: RelationshipKey,
        end: AnyNode<'q>,
    ) -> AnyRelationship<'q> {
        AnyRelationship::stored(start, Record::Live(self, Entity::Relationship(key)), end)
    }

    /// Visits the schema-less relationships on some sides of a node, each with its far end.
    #[inline]
    pub(crate) fn follow(
        &'q self,
        cx: &'q Context,
        places: &Places<'q>,
        from: NodeKey,
        sides: &[Side],
        of_type: Option<Symbol>,
        mut visit: impl FnMut(AnyRelationship<'q>, AnyNode<'q>) -> Flow,
    ) -> Flow {
        let Some(near) = self.end(cx, places, from)? else { return Ok(()) };
        for (position, &side) in sides.iter().enumerate() {
            for &Adjacent { relationship, node } in self.storage().adjacent(from, side, of_type).iter() {
                // A loop was already followed forwards.
                if (position == 0 || node != from)
                    && let Some(far) = self.end(cx, places, node)?
                {
                    let (start, end) = if side == Side::Outgoing { (near, far) } else { (far, near) };
                    visit(self.relationship(start, relationship, end), far)?;
                }
            }
        }
        Ok(())
    }

    /// The key of a schema-less node, or of a captured object that has been given one.
    #[inline]
    pub(crate) fn key_of(&self, node: AnyNode<'_>) -> Option<NodeKey> {
        match node.record() {
            Some(record) => self.find_node(record),
            None => self.captured.as_ref().and_then(|_| self.storage().key_of(node.id())),
        }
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
        let (start, end) = (self.key_of(link.start)?, self.key_of(link.end)?);
        let is_here = matches!(record, Record::Live(..))
            || self.editor.is_some_and(|editor| editor.is_deleted(record.entity()))
            || (self.storage().adjacent(start, Side::Outgoing, None).iter())
                .any(|entry| (entry.relationship, entry.node) == (key, end));
        is_here.then_some((key, [start, end]))
    }
}
