//! Checks that Rust could own the graph that a query leaves, and plans the moves that lead to it.

use alloc::vec::Vec;
use core::any::Any;

use super::atlas::{Atlas, ROOT, Top, What};
use super::sweep::{Cargo, Move, Stage};
use crate::error::{Error, ErrorKind};
use crate::write::edits::Relink;
use crate::write::schema::FieldSpec;
use crate::write::slot::Sharing;
use crate::write::walk::{Entry, FieldId};
use crate::write::{Carrier, Edits, Kind, Layout, Set, Spot, Table, Target};

struct Owners<'o> {
    atlas: &'o mut Atlas,
    /// The field that is to own each node.
    owner: Table<Entry, FieldId>,
    /// The strong pointers that are to be made, by the node that is to hold them.
    pointers: Vec<(Entry, Entry)>,
    /// The nodes that have been given an owner.
    acquired: Set<Entry>,
    /// Those among them whose old field still holds them. That is sound if the node that has the field is dropped.
    salvaged: Vec<(Entry, FieldId)>,
}

/// Fills `takes` and `puts`, and gives the entries that the root or the result will lead to.
pub(super) fn settle(
    atlas: &mut Atlas,
    edits: &mut Edits,
    in_root: &[(Spot, Entry)],
    takes: &mut Stage,
    puts: &mut Stage,
) -> Result<Set<Entry>, Error> {
    let owned = atlas.children.iter().flat_map(|(&field, children)| children.iter().map(move |child| (child.1, field)));
    let mut owners =
        Owners { owner: owned.collect(), atlas, pointers: Vec::new(), acquired: Set::default(), salvaged: Vec::new() };
    let deleted: Set<_> = edits.deleted.iter().map(|&node| owners.atlas.entry(node)).collect();
    owners.empty_root(&deleted, in_root, takes)?;
    for relink in &edits.relinks {
        let field = owners.field(relink);
        relink.removed.iter().for_each(|spot| owners.release(field, spot));
    }
    for relink in &edits.relinks {
        let (field, Some(target)) = (owners.field(relink), relink.kind.target) else { continue };
        for (spot, node) in &relink.added {
            let cargo = owners.acquire(field, target, owners.atlas.entry(*node))?;
            puts.put(field, Move { spot: spot.clone(), cargo, spare: None });
        }
    }
    for &(node, target) in &edits.claims {
        owners.acquire((ROOT, 0), target, owners.atlas.entry(node))?;
    }
    let alive = owners.alive(&deleted)?;
    for relink in &edits.relinks {
        let holder = owners.field(relink).0;
        owners.plan_takes(relink, alive.contains(&holder) && !deleted.contains(&holder), takes)?;
    }
    for &(node, old) in &owners.salvaged {
        owners.plan_take(old, &owners.atlas.places[node].spot, takes)?;
    }
    Ok(alive)
}

impl Owners<'_> {
    fn field(&self, relink: &Relink) -> FieldId {
        (self.atlas.entry(relink.holder), relink.field.position)
    }

    fn release(&mut self, field: FieldId, spot: &Spot) {
        if let Some(child) = self.atlas.child(field, spot) {
            self.owner.remove(&child);
        }
    }

    /// Takes deleted nodes out of a root that is a container, and so has no relationships to delete.
    fn empty_root(&mut self, deleted: &Set<Entry>, in_root: &[(Spot, Entry)], takes: &mut Stage) -> Result<(), Error> {
        let regions: Set<_> = deleted.iter().filter_map(|&entry| self.atlas.region_of(entry)).collect();
        let owned = self.atlas.children.get(&(ROOT, 0)).into_iter().flatten().filter(|item| deleted.contains(&item.1));
        let gone = owned.chain(in_root.iter().filter(|item| regions.contains(&item.1)));
        for spot in Vec::from_iter(gone.map(|item| item.0.clone())) {
            if self.atlas.kind((ROOT, 0)).is_none_or(|kind| matches!(kind.layout, Layout::Required | Layout::Fixed)) {
                let problem = format_args!("cannot lose a node, so that node cannot be deleted");
                return Err(self.atlas.error(ErrorKind::Cardinality, (ROOT, 0), problem));
            }
            self.release((ROOT, 0), &spot);
            takes.take((ROOT, 0), Move { spot: Some(spot), cargo: Cargo::Unknown, spare: None });
        }
        Ok(())
    }

    fn acquire(&mut self, field: FieldId, target: Target, node: Entry) -> Result<Cargo, Error> {
        let Some(sharing) = target.sharing else {
            let is_first_move = self.acquired.insert(node);
            match self.owner.insert(node, field) {
                None => {}
                Some(old) if is_first_move && self.can_lose_items(old) => self.salvaged.push((node, old)),
                Some(first) => return Err(self.second_owner(field, node, first)),
            }
            return Ok(Cargo::Node(node));
        };
        let region = match self.owner.get(&node) {
            Some(&(region, _)) if self.has_pointer(region, sharing) => region,
            Some(&first) => return Err(self.second_owner(field, node, first)),
            None => self.share(field, node, sharing)?,
        };
        self.pointers.extend((!sharing.is_weak).then_some((field.0, region)));
        Ok(Cargo::Pointer(region))
    }

    fn can_lose_items(&self, field: FieldId) -> bool {
        let is_open = |spec: &FieldSpec| {
            !spec.declared.is_read_only && spec.kind.is_some_and(|kind| kind.layout != Layout::Fixed)
        };
        self.atlas.spec(field).is_some_and(is_open)
    }

    fn has_pointer(&self, region: Entry, sharing: Sharing) -> bool {
        matches!(self.atlas.tops.get(&region), Some(Top::Region(pointer)) if <dyn Any>::type_id(&**pointer) == sharing.pointer)
    }

    /// Puts a created node behind a shared pointer.
    fn share(&mut self, field: FieldId, node: Entry, sharing: Sharing) -> Result<Entry, Error> {
        let created = self.atlas.tops.remove(&node).and_then(Top::into_node).map(Carrier::Owned);
        let Some(pointer) = created.and_then(sharing.share) else {
            let problem = format_args!("holds shared pointers, and {} is not behind one", self.atlas.show(node));
            return Err(self.atlas.error(ErrorKind::Ownership, field, problem));
        };
        let what = What::Region { waits: false, is_created: true, has_cell: sharing.has_cell };
        let region = self.atlas.add(None, Spot::At(0), what);
        self.atlas.tops.insert(region, Top::Region(pointer));
        self.atlas.children.insert((region, 0), [(Spot::At(0), node)].into());
        self.atlas.places[node].holder = Some((region, 0));
        self.owner.insert(node, (region, 0));
        Ok(region)
    }

    #[cold]
    fn second_owner(&self, field: FieldId, node: Entry, first: FieldId) -> Error {
        let (node, holder) = (self.atlas.show(node), self.atlas.show(first.0));
        let first = match self.atlas.spec(first) {
            Some(spec) => alloc::format!("the field `{}` of {holder}", spec.declared.name),
            None if first.0 == ROOT => "the root or the result".into(),
            None => "a shared pointer of another type".into(),
        };
        self.atlas.error(ErrorKind::Ownership, field, format_args!("would be a second owner of {node}, beside {first}"))
    }

    /// Also puts the entries in order.
    fn alive(&mut self, deleted: &Set<Entry>) -> Result<Set<Entry>, Error> {
        let mut owns = Table::<Entry, Vec<Entry>>::default();
        let pairs = self.owner.iter().map(|(&node, field)| (field.0, node));
        pairs.chain(self.pointers.iter().copied()).for_each(|(owner, node)| owns.entry(owner).or_default().push(node));
        let (atlas, mut reached) = (&mut *self.atlas, Set::default());
        let shared = atlas.tops.keys().copied().filter(|&entry| !atlas.is_created(entry));
        for seed in Vec::from_iter(shared.chain([ROOT])) {
            postorder(seed, &mut owns, &mut reached, &mut atlas.order);
        }
        let alive = reached.clone();
        if let Some(&(node, old)) = self.salvaged.iter().find(|(_, old)| alive.contains(&old.0)) {
            return Err(self.second_owner(self.owner[&node], node, old));
        }
        let atlas = &mut *self.atlas;
        let mut others =
            Vec::from_iter(atlas.children.values().flatten().map(|child| child.1).chain(atlas.tops.keys().copied()));
        others.sort_unstable();
        for &entry in &others {
            if !self.owner.contains_key(&entry) && (!atlas.is_created(entry) || deleted.contains(&entry)) {
                postorder(entry, &mut owns, &mut reached, &mut atlas.order);
            }
        }
        others.retain(|entry| !reached.contains(entry));
        self.expect_none(&others)?;
        let is_held = |&&entry: &&Entry| alive.contains(&entry) && self.atlas.region_of(entry).is_none();
        match deleted.iter().find(is_held).and_then(|node| Some((*node, *self.owner.get(node)?))) {
            Some((node, field)) => {
                let problem = format_args!("cannot lose {}, which is deleted", self.atlas.show(node));
                Err(self.atlas.error(ErrorKind::Cardinality, field, problem))
            }
            None => Ok(alive),
        }
    }

    /// `lost` are the entries that nothing would keep, and that did not lose their owner either.
    fn expect_none(&self, lost: &[Entry]) -> Result<(), Error> {
        let is_orphan = |entry| self.owner.get(entry).is_none_or(|owner| self.atlas.is_region(owner.0));
        if let Some(&node) = lost.iter().find(|entry| !self.atlas.is_region(**entry) && is_orphan(*entry)) {
            let help = "put it in a field of a node that has one, or with no root, return it";
            return Err(Error::new(
                ErrorKind::Ownership,
                format_args!("{} has no owner; {help}", self.atlas.show(node)),
            ));
        }
        let Some(&(mut node)) = lost.first() else { return Ok(()) };
        // The first may only hang from the cycle.
        lost.iter().for_each(|_| node = self.owner.get(&node).map_or(node, |owner| owner.0));
        let problem = format_args!("would make a cycle of owners through {}", self.atlas.show(node));
        Err(self.atlas.error(ErrorKind::Ownership, self.owner.get(&node).copied().unwrap_or_default(), problem))
    }

    fn plan_takes(&self, relink: &Relink, is_kept: bool, takes: &mut Stage) -> Result<(), Error> {
        let field = self.field(relink);
        if relink.kind.layout == Layout::Required && is_kept && !relink.removed.is_empty() && relink.added.is_empty() {
            return Err(self.atlas.error(ErrorKind::Cardinality, field, format_args!("cannot be empty")));
        }
        relink.removed.iter().try_for_each(|spot| self.plan_take(field, spot, takes))
    }

    fn plan_take(&self, field: FieldId, spot: &Spot, takes: &mut Stage) -> Result<(), Error> {
        let mut spare = None;
        if let Some(Kind { layout: Layout::Required, filler, target, .. }) = self.atlas.kind(field) {
            // The new node displaces the old one, so a filler is needed only if that one is touched too.
            let is_shared = target.is_some_and(|target| target.sharing.is_some());
            if is_shared || self.atlas.child(field, spot).is_none() {
                return Ok(());
            }
            let problem = format_args!("cannot give up its node: none of that type can be made to stand in");
            spare = Some(filler().ok_or_else(|| self.atlas.error(ErrorKind::NotWritable, field, problem))?);
        }
        takes.take(field, Move { spot: Some(spot.clone()), cargo: Cargo::Unknown, spare });
        Ok(())
    }
}

fn postorder(seed: Entry, owns: &mut Table<Entry, Vec<Entry>>, reached: &mut Set<Entry>, order: &mut Vec<Entry>) {
    let mut stack = Vec::from_iter(reached.insert(seed).then_some(seed));
    while let Some(&entry) = stack.last() {
        match owns.get_mut(&entry).and_then(Vec::pop) {
            Some(next) => stack.extend(reached.insert(next).then_some(next)),
            None => order.extend(stack.pop()),
        }
    }
}
