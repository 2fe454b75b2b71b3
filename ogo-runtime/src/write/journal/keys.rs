//! What a write does to keys: where their items will be, which must be rewritten, and which must keep their arena.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::finish::{AllTouched, Earlier, Touched, touch};
use super::{Added, Journal};
use crate::context::{Flow, Outcome};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, AnyRelationship, Handle, NodeId};
use crate::schema::Form;
use crate::write::edits::{Anchor, Berth, Rekey, final_indexes};
use crate::write::schema::FieldSpec;
use crate::write::{Edits, Kind, Layout, Set, Spot, Table};

/// Relationship structs, by their identities.
pub(super) type Edges<'q> = BTreeMap<NodeId, AnyNode<'q>>;

impl<'q> Journal<'q> {
    /// Finds the keys of the items that leave an arena or move up or down in it. Those in relationship structs are the result.
    pub(super) fn follow_arenas(&self, touched: &mut AllTouched<'q>) -> Outcome<Edges<'q>> {
        let (mut moved, mut edges) = (Vec::new(), Edges::new());
        for (&(_, hash), field) in touched.iter() {
            let spec = self.field(field.holder, hash).filter(|spec| spec.declared.arena.is_some());
            let Some(is_sequence) = spec.and_then(|spec| spec.kind).map(|kind| kind.layout == Layout::Sequence) else {
                continue;
            };
            let first_added = field.added.iter().filter_map(|added| added.spot.as_ref()).min();
            let mut is_shifted = false;
            for item in self.earlier(field)? {
                is_shifted |= is_sequence
                    && (item.is_removed || first_added.is_some_and(|first| item.spot.as_ref() >= Some(first)));
                moved.extend((is_shifted || item.is_removed).then_some(item.link.end));
            }
        }
        for item in moved {
            for link in self.incoming(item, &[])? {
                if !self.is_added(&link) && self.is_key(&link)? {
                    match link.details(self.cx)?.edge {
                        Some(edge) => drop(edges.insert(edge.id(), edge)),
                        None => drop(touch(touched, &link)),
                    }
                }
            }
        }
        Ok(edges)
    }

    fn is_key(&self, link: &AnyRelationship<'q>) -> Outcome<bool> {
        let edge = link.details(self.cx)?.edge;
        let mut fields = edge.unwrap_or(link.start).shape().fields.iter();
        Ok(fields.any(|field| (edge.is_some() || field.hash == link.field.hash) && has_keys(field.form)))
    }

    /// Rewrites the keys of a relationship struct that keeps all its targets.
    pub(super) fn rekey_edge(&self, edge: AnyNode<'q>, edits: &mut Edits) -> Flow {
        let ((field, kind), mut targets) = (self.target_of(edge)?, Vec::new());
        edge.neighbours(self.cx, &[field.hash], |end| {
            targets.push(end.id());
            Ok(())
        })?;
        edits.rekeys.push(Rekey { holder: edge.id(), field, kind, targets });
        Ok(())
    }

    pub(super) fn finish_keys(
        &self,
        touched: &Touched<'q>,
        (field, kind): (FieldSpec, Kind),
        earlier: &[Earlier<'q>],
        edits: &mut Edits,
    ) -> Flow {
        if !self.is_deleted(touched.holder.id()) {
            let targets = self.final_order(touched, earlier)?;
            edits.rekeys.push(Rekey { holder: touched.holder.id(), field, kind, targets });
        }
        Ok(())
    }

    /// The nodes that a sequence will have.
    fn final_order(&self, touched: &Touched<'q>, earlier: &[Earlier<'q>]) -> Outcome<Vec<NodeId>> {
        let kept: Vec<_> = earlier.iter().filter(|item| !item.is_removed).map(|item| item.link.end.id()).collect();
        let wanted: Vec<_> = touched.added.iter().map(|added| added.spot.as_ref().and_then(Spot::index)).collect();
        let problem = format_args!("is given an `index` twice, or one past its end");
        let indexes = final_indexes(&wanted, kept.len())
            .ok_or_else(|| self.fail_at(ErrorKind::InvalidValue, touched.holder, touched.name, problem))?;
        let added: BTreeMap<_, _> =
            indexes.into_iter().zip(touched.added.iter().map(|added| added.link.end.id())).collect();
        let (len, mut kept) = (kept.len() + added.len(), kept.into_iter());
        Ok((0..len).filter_map(|index| added.get(&index).copied().or_else(|| kept.next())).collect())
    }

    /// Finds the keys in owned subtrees that move. Their items may be above the subtree.
    pub(super) fn anchor_moved_keys(&self, touched: &AllTouched<'q>, edits: &mut Edits) -> Flow {
        let mut tops = Vec::new();
        for Added { link, .. } in touched.values().flat_map(|field| &field.added).filter(|_| self.has_keys) {
            let target = self.field(link.start, link.field.hash).and_then(|field| field.kind?.target);
            let is_shared = target.is_some_and(|target| target.sharing.is_some());
            tops.extend((!is_shared && !self.is_created(link.end.id()) && !self.is_key(link)?).then_some(link.end));
        }
        let mut seen: Set<_> = tops.iter().map(|top| top.id()).collect();
        for top in tops {
            let mut anchor = Anchor { top: top.id(), inside: Set::default(), keys: Vec::new() };
            let mut pending = Vec::from([top]);
            while let Some(node) = pending.pop() {
                anchor.inside.insert(node.id());
                for link in self.outgoing(node, &[])?.into_iter().filter(|link| !self.is_added(link)) {
                    match self.is_key(&link)? {
                        true => anchor.keys.push((link.field.name, link.end.id())),
                        false => pending.extend(seen.insert(link.end.id()).then_some(link.end)),
                    }
                }
            }
            edits.anchors.extend((!anchor.keys.is_empty()).then_some(anchor));
        }
        Ok(())
    }

    /// Notes where in which arenas the nodes that keys lead to will be.
    pub(super) fn find_berths(&self, touched: &AllTouched<'q>, edits: &mut Edits) -> Flow {
        let anchored = edits.anchors.iter().flat_map(|anchor| anchor.keys.iter().map(|key| key.1));
        let items = edits.rekeys.iter().flat_map(|rekey| rekey.targets.iter().copied()).chain(anchored);
        let mut berths: Table<_, Vec<Berth>> = items.map(|item| (item, Vec::new())).collect();
        if berths.is_empty() {
            return Ok(());
        }
        self.scan_all(|owner| {
            for (field, arena) in self.arenas(owner) {
                let untouched = Touched { holder: owner, name: field.declared.name, added: Vec::new() };
                for (spot, item) in
                    self.final_items(touched.get(&(owner.id(), field.hash)).unwrap_or(&untouched), field)?
                {
                    if let Some(berths) = berths.get_mut(&item) {
                        berths.push(Berth { owner: owner.id(), arena, spot });
                    }
                }
            }
            Ok(())
        })?;
        edits.berths = berths;
        Ok(())
    }

    /// The arenas of a node that are sequences or maps of one item for each place, with their Rust names.
    fn arenas(&self, owner: AnyNode<'q>) -> Vec<(FieldSpec, &'static str)> {
        let has_no_holes =
            |kind: Kind| kind.target.and_then(|target| target.sharing).is_none_or(|sharing| !sharing.is_weak);
        let log = self.log.borrow();
        let fields = log.schema.definition(owner.id().node_type).into_iter().flat_map(|definition| &definition.fields);
        fields
            .filter_map(|field| Some((*field, field.declared.arena.filter(|_| field.kind.is_some_and(has_no_holes))?)))
            .collect()
    }

    fn final_items(&self, arena: &Touched<'q>, field: FieldSpec) -> Outcome<Vec<(Spot, NodeId)>> {
        let earlier = self.earlier(arena)?;
        if field.kind.is_some_and(|kind| kind.layout == Layout::Sequence) {
            return Ok((0..).map(Spot::At).zip(self.final_order(arena, &earlier)?).collect());
        }
        let kept = earlier.iter().filter(|item| !item.is_removed).map(|item| (&item.spot, item.link.end));
        let items = kept.chain(arena.added.iter().map(|added| (&added.spot, added.link.end)));
        Ok(items.filter_map(|(spot, item)| Some((spot.clone()?, item.id()))).collect())
    }
}

fn has_keys(form: &Form) -> bool {
    match *form {
        Form::Keys(_) => true,
        Form::Shared(inner) => has_keys(inner),
        Form::Group(parts) => parts.iter().any(|part| has_keys(part)),
        _ => false,
    }
}
