//! Finding, from `&mut root`, the nodes that the query knew by their addresses.

use alloc::{boxed::Box, collections::VecDeque, vec::Vec};

use super::atlas::{Atlas, ROOT, Top, What};
use crate::error::{Error, ErrorKind};
use crate::graph::{NodeId, RelationshipId, first_of};
use crate::schema::FieldInfo;
use crate::write::walk::{Entry, FieldId, Manner, Met, Pass, Walker};
use crate::write::{Access, Edits, Part, Pointer, Refusal, Set, Spot, Table};

struct Survey<'s> {
    atlas: &'s mut Atlas,
    missing: Set<NodeId>,
    numbers: &'s Table<RelationshipId, usize>,
    /// The identity of each entry, if there are `numbers`.
    ids: Table<Entry, NodeId>,
    regions: Table<usize, Entry>,
    /// Regions that are still to be searched.
    queue: VecDeque<Entry>,
    in_root: Vec<(Spot, Entry)>,
    refused: Option<(FieldId, Refusal)>,
}

/// Gives every touched node an entry. The result is the regions that the root itself points at.
pub(super) fn find(atlas: &mut Atlas, edits: &Edits, root: &mut dyn Part) -> Result<Vec<(Spot, Entry)>, Error> {
    let missing = edits.nodes().filter(|node| !atlas.entries.contains_key(node)).collect();
    let created = ROOT + 1..atlas.places.len();
    let mut survey = Survey {
        ids: atlas.entries.iter().map(|(&id, &entry)| (entry, id)).collect(),
        atlas,
        missing,
        numbers: &edits.zero_sized,
        regions: Table::default(),
        queue: created.collect(),
        in_root: Vec::new(),
        refused: None,
    };
    Walker::walk_part(&mut survey, ROOT, Access::Unique(root));
    while let Some(entry) = survey.queue.pop_front().filter(|_| !survey.is_done()) {
        let Some(mut top) = survey.atlas.tops.remove(&entry) else { continue };
        match &mut top {
            Top::Node(node) => Walker::walk_node(&mut survey, entry, &mut **node),
            Top::Region(pointer) => Walker::walk_part(&mut survey, entry, pointer.content()),
        }
        survey.atlas.tops.insert(entry, top);
    }
    if let Some(node) = survey.missing.iter().next() {
        let name = survey.atlas.type_name(node.node_type);
        let problem = "no chain of fields that queries can write leads to it from the root";
        let unreached =
            || Error::new(ErrorKind::NotWritable, format_args!("a `{name}` cannot be written or moved: {problem}"));
        return Err(survey.refused.map_or_else(unreached, |(field, refusal)| survey.atlas.refusal(field, refusal)));
    }
    let in_root = survey.in_root;
    keep_ways(atlas);
    Ok(in_root)
}

/// Lists the children on the ways to the touched nodes, and lets go of all other regions.
fn keep_ways(atlas: &mut Atlas) {
    let mut is_kept = alloc::vec![false; atlas.places.len()];
    for mut entry in atlas.entries.values().copied() {
        while !core::mem::replace(&mut is_kept[entry], true) {
            let place = &atlas.places[entry];
            let Some(holder) = place.holder.filter(|_| !matches!(place.what, What::Region { .. })) else { break };
            atlas.children.entry(holder).or_default().push((place.spot.clone(), entry));
            entry = holder.0;
        }
    }
    atlas.children.values_mut().for_each(|children| children.sort_unstable());
    atlas.tops.retain(|&entry, _| is_kept[entry]);
}

impl Survey<'_> {
    /// What the query knew a node by. One that is zero-sized has its number from its relationship, if the query met it.
    fn identity(&self, field: FieldId, &Met { id, ordinal, zero_sized }: &Met) -> NodeId {
        let Some(alignment) = zero_sized else { return id };
        let relationship = match (self.ids.get(&field.0), self.atlas.spec(field)) {
            (Some(&owner), Some(spec)) => Some(RelationshipId { owner, field: spec.hash, ordinal }),
            _ => (field.0 == ROOT).then_some(RelationshipId { ordinal, ..first_of(&FieldInfo::argument("$1")) }),
        };
        let number = relationship.and_then(|relationship| self.numbers.get(&relationship));
        NodeId { address: number.map_or(0, |number| number * alignment), ..id }
    }
}

impl Pass for Survey<'_> {
    fn field(&mut self, field: FieldId, _: Access<'_, dyn Part + '_>) -> Option<Manner> {
        // A struct of one integer can be a node in one field and a key in another.
        let holds_nodes =
            self.atlas.spec(field).is_none_or(|spec| spec.is_links() && spec.declared.keys_into.is_none());
        holds_nodes.then(|| self.atlas.manner(field))
    }

    fn node(&mut self, field: FieldId, spot: Spot, met: Met) -> Option<Entry> {
        // Nodes are no longer recorded once all are found, which may be early in a long sequence.
        if self.is_done() {
            return None;
        }
        let node = self.identity(field, &met);
        let entry = self.atlas.add(Some(field), spot, What::Node { node_type: node.node_type, is_created: false });
        if !self.numbers.is_empty() {
            self.ids.insert(entry, node);
        }
        if self.missing.remove(&node) {
            self.atlas.entries.insert(node, entry);
        }
        Some(entry)
    }

    fn shared(&mut self, field: FieldId, spot: Spot, address: usize, pointer: &dyn Fn() -> Box<dyn Pointer>) {
        let region = *self.regions.entry(address).or_insert_with(|| {
            let what = What::Region { waits: self.atlas.manner(field).waits, is_created: false, has_cell: true };
            let region = self.atlas.add(Some(field), spot.clone(), what);
            self.atlas.tops.insert(region, Top::Region(pointer()));
            self.queue.push_back(region);
            region
        });
        if field.0 == ROOT {
            self.in_root.push((spot, region));
        }
    }

    fn refused(&mut self, field: FieldId, refusal: Refusal) {
        let pointing = self.atlas.places[field.0].holder.filter(|_| self.atlas.is_region(field.0));
        self.refused.get_or_insert((pointing.unwrap_or(field), refusal));
    }

    fn is_done(&self) -> bool {
        self.missing.is_empty()
    }
}
