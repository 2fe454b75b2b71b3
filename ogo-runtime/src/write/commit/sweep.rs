//! One kind of edit, made or undone in a pass down the ways to the touched nodes.

use alloc::{boxed::Box, vec::Vec};
use core::any::Any;
use core::mem;

use super::atlas::{Atlas, ROOT, Top, What};
use crate::error::{Error, ErrorKind};
use crate::write::edits::final_indexes;
use crate::write::walk::{Entry, FieldId, Manner, Met, Pass, Walker};
use crate::write::{Access, Carrier, Edit, Layout, Load, Part, Refusal, Set, Spot, Table};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Back,
}

/// Edits of which each is to another field.
#[derive(Default)]
pub(super) struct Stage(Table<FieldId, Step>);

struct Step {
    action: Action,
    is_made: bool,
}

enum Action {
    Swap(Box<dyn Any>),
    Take(Vec<Move>),
    Put(Vec<Move>),
}

/// An item that leaves or enters a field.
pub(super) struct Move {
    /// `None` for the end of a sequence.
    pub spot: Option<Spot>,
    pub cargo: Cargo,
    /// What is in the field while the item is not.
    pub spare: Option<Carrier>,
}

pub(super) enum Cargo {
    /// Whatever is at the spot.
    Unknown,
    /// A node that is among the tops while it is in no field.
    Node(Entry),
    /// A new pointer to a region.
    Pointer(Entry),
    /// What was taken out, and is not touched otherwise.
    Held(Option<Carrier>),
}

// As for `Atlas`.
impl Drop for Stage {
    fn drop(&mut self) {
        drop(Vec::from_iter(self.0.drain()));
    }
}

impl Stage {
    pub fn swap(&mut self, field: FieldId, value: Box<dyn Any>) {
        self.0.insert(field, Step { action: Action::Swap(value), is_made: false });
    }

    pub fn take(&mut self, field: FieldId, item: Move) {
        self.add(field, item, Action::Take(Vec::new()));
    }

    pub fn put(&mut self, field: FieldId, item: Move) {
        self.add(field, item, Action::Put(Vec::new()));
    }

    fn add(&mut self, field: FieldId, item: Move, action: Action) {
        let step = self.0.entry(field).or_insert(Step { action, is_made: false });
        if let Action::Take(moves) | Action::Put(moves) = &mut step.action {
            moves.push(item);
        }
    }

    pub fn run(&mut self, atlas: &mut Atlas, root: &mut dyn Part, direction: Direction) -> Result<(), Error> {
        let is_due = |step: &Step| step.is_made == (direction == Direction::Back);
        let left = self.0.values().filter(|step| is_due(step)).count();
        let mut queue =
            Vec::from_iter(atlas.order.iter().copied().filter(|top| *top == ROOT || atlas.tops.contains_key(top)));
        if direction == Direction::Forward {
            queue.reverse();
        }
        let mut sweep =
            Sweep { atlas, steps: &mut self.0, direction, left, queue, walked: Set::default(), error: None };
        while let Some(top) = sweep.queue.pop().filter(|_| !sweep.is_done()) {
            sweep.walk(top, root);
        }
        let missed = || {
            sweep
                .steps
                .iter()
                .find(|(_, step)| is_due(step))
                .map(|(field, _)| sweep.atlas.refusal(*field, Refusal::Changed))
        };
        sweep.error.clone().or_else(missed).map_or(Ok(()), Err)
    }
}

struct Sweep<'s> {
    atlas: &'s mut Atlas,
    steps: &'s mut Table<FieldId, Step>,
    direction: Direction,
    left: usize,
    /// The tops that are still to be walked, the next last.
    queue: Vec<Entry>,
    walked: Set<Entry>,
    error: Option<Error>,
}

impl Sweep<'_> {
    fn walk(&mut self, entry: Entry, root: &mut dyn Part) {
        if entry == ROOT {
            return Walker::walk_part(self, ROOT, Access::Unique(root));
        }
        let has_cell = matches!(self.atlas.places[entry].what, What::Region { has_cell: true, .. });
        let top = match self.atlas.tops.get(&entry) {
            // The pointer stays where a node that points at itself can copy it.
            Some(Top::Region(pointer)) if has_cell => Some(Top::Region(pointer.duplicate())),
            _ => self.atlas.tops.remove(&entry),
        };
        let Some(mut top) = top else { return };
        match &mut top {
            Top::Node(node) => Walker::walk_node(self, entry, &mut **node),
            Top::Region(pointer) => Walker::walk_part(self, entry, pointer.content()),
        }
        self.atlas.tops.insert(entry, top);
        self.walked.insert(entry);
    }

    fn make(&mut self, site: &mut Site<'_, '_>, action: &mut Action) -> Result<(), Error> {
        match (action, self.direction) {
            (Action::Swap(value), _) => site.edit(self.atlas, Edit::Swap(&mut **value)),
            (Action::Take(moves), Direction::Forward) | (Action::Put(moves), Direction::Back) => {
                self.remove(site, moves)
            }
            (Action::Put(moves), Direction::Forward) | (Action::Take(moves), Direction::Back) => {
                self.insert(site, moves)
            }
        }
    }

    fn remove(&mut self, site: &mut Site<'_, '_>, moves: &mut [Move]) -> Result<(), Error> {
        moves.sort_by(|left, right| left.spot.cmp(&right.spot));
        let mut loads: Vec<Load> =
            moves.iter_mut().map(|it| (it.spot.clone().unwrap_or(Spot::At(0)), it.spare.take())).collect();
        if let Err(error) = site.edit(self.atlas, Edit::Take(&mut loads)) {
            moves.iter_mut().zip(loads).for_each(|(it, load)| it.spare = load.1);
            return Err(error);
        }
        for (it, (spot, carrier)) in moves.iter_mut().zip(&mut loads) {
            match (carrier.take(), self.atlas.child(site.field, spot)) {
                (Some(Carrier::Owned(node)), Some(entry)) => {
                    it.cargo = Cargo::Node(entry);
                    self.atlas.tops.insert(entry, Top::Node(node));
                    self.atlas.places[entry].holder = None;
                    self.queue.push(entry);
                }
                // Its region keeps the node alive, so no code of the user's runs here.
                _ if matches!(it.cargo, Cargo::Pointer(_)) => {}
                (carrier, _) => it.cargo = Cargo::Held(carrier),
            }
        }
        self.shift(site, &loads, |index| index - loads.partition_point(|load| load.0 < Spot::At(index)), true);
        Ok(())
    }

    fn insert(&mut self, site: &mut Site<'_, '_>, moves: &mut [Move]) -> Result<(), Error> {
        if site.is_sequence && self.direction == Direction::Forward {
            self.place(site, moves)?;
        }
        moves.sort_by(|left, right| left.spot.cmp(&right.spot));
        let mut loads: Vec<Load> =
            moves.iter_mut().map(|it| (it.spot.clone().unwrap_or(Spot::At(0)), self.load(&mut it.cargo))).collect();
        let outcome = match loads.iter().all(|load| load.1.is_some()) {
            true => site.edit(self.atlas, Edit::Put(&mut loads)),
            false => Err(self.atlas.refusal(site.field, Refusal::Shared)),
        };
        if outcome.is_err() {
            moves.iter_mut().zip(loads).for_each(|(it, load)| self.unload(&mut it.cargo, load.1));
            return outcome;
        }
        let earlier =
            Vec::from_iter(loads.iter().enumerate().filter_map(|(count, load)| Some(load.0.index()? - count)));
        self.shift(site, &loads, |index| index + earlier.partition_point(|&others| others <= index), !site.is_sequence);
        for (it, (spot, displaced)) in moves.iter_mut().zip(loads) {
            it.spare = displaced;
            if let Cargo::Node(entry) = it.cargo {
                self.atlas.children.entry(site.field).or_default().push((spot.clone(), entry));
                (self.atlas.places[entry].holder, self.atlas.places[entry].spot) = (Some(site.field), spot);
            }
        }
        self.atlas.children.entry(site.field).or_default().sort_unstable();
        Ok(())
    }

    /// Gives each new item of a sequence its index.
    fn place(&self, site: &mut Site<'_, '_>, moves: &mut [Move]) -> Result<(), Error> {
        let mut len = 0;
        site.edit(self.atlas, Edit::Measure(&mut len))?;
        let wanted = Vec::from_iter(moves.iter().map(|it| it.spot.as_ref().and_then(Spot::index)));
        let problem = format_args!("is given an `index` twice, or one past its end");
        let indexes = final_indexes(&wanted, len)
            .ok_or_else(|| self.atlas.error(ErrorKind::InvalidValue, site.field, problem))?;
        moves.iter_mut().zip(indexes).for_each(|(it, index)| it.spot = Some(Spot::At(index)));
        Ok(())
    }

    fn load(&mut self, cargo: &mut Cargo) -> Option<Carrier> {
        match cargo {
            Cargo::Unknown => None,
            Cargo::Node(entry) => self.atlas.tops.remove(entry).and_then(Top::into_node).map(Carrier::Owned),
            Cargo::Pointer(region) => self.atlas.pointer(*region),
            Cargo::Held(carrier) => carrier.take(),
        }
    }

    fn unload(&mut self, cargo: &mut Cargo, carrier: Option<Carrier>) {
        match (cargo, carrier) {
            (Cargo::Node(entry), Some(Carrier::Owned(node))) => drop(self.atlas.tops.insert(*entry, Top::Node(node))),
            (Cargo::Held(held), carrier) => *held = carrier,
            _ => {}
        }
    }

    /// Moves the known children of a sequence to their new indexes. With `vacates`, those at the loads' spots are gone.
    fn shift(&mut self, site: &Site<'_, '_>, loads: &[Load], new_index: impl Fn(usize) -> usize, vacates: bool) {
        let Some(children) = self.atlas.children.get_mut(&site.field) else { return };
        children.retain(|child| !vacates || loads.binary_search_by(|load| load.0.cmp(&child.0)).is_err());
        for (spot, entry) in children.iter_mut().filter(|_| site.is_sequence) {
            *spot = Spot::At(new_index(spot.index().unwrap_or_default()));
            self.atlas.places[*entry].spot = spot.clone();
        }
    }

    fn manner(&self, field: FieldId) -> Manner {
        let manner = self.atlas.manner(field);
        // A lock that could be taken to make an edit is not held by this thread.
        Manner { waits: manner.waits || self.direction == Direction::Back, ..manner }
    }
}

/// The field that is being edited.
struct Site<'a, 'p> {
    field: FieldId,
    part: Access<'a, dyn Part + 'p>,
    is_sequence: bool,
    waits: bool,
}

impl Site<'_, '_> {
    fn edit(&mut self, atlas: &Atlas, edit: Edit<'_>) -> Result<(), Error> {
        match self.part.reborrow() {
            Access::Unique(part) => part.edit_unique(edit, self.waits),
            Access::Shared(part, refusal) => part.edit_shared(refusal, edit, self.waits),
        }
        .map_err(|refusal| atlas.refusal(self.field, refusal))
    }
}

impl Pass for Sweep<'_> {
    fn field(&mut self, field: FieldId, part: Access<'_, dyn Part + '_>) -> Option<Manner> {
        let is_back = self.direction == Direction::Back;
        if self.is_done() {
            return None;
        }
        if let Some(step) = self.steps.get_mut(&field).filter(|step| step.is_made == is_back) {
            let mut action = mem::replace(&mut step.action, Action::Take(Vec::new()));
            let is_sequence = self.atlas.kind(field).is_some_and(|kind| kind.layout == Layout::Sequence);
            let mut site = Site { field, part, is_sequence, waits: self.manner(field).waits };
            let error = self.make(&mut site, &mut action).err();
            self.steps.insert(field, Step { action, is_made: error.is_none() != is_back });
            self.left -= 1;
            self.error = self.error.take().or(error);
        }
        self.atlas.children.get(&field).filter(|children| !children.is_empty()).map(|_| self.manner(field))
    }

    fn node(&mut self, field: FieldId, spot: Spot, node: Met) -> Option<Entry> {
        let is_due =
            |entry: &Entry| !self.walked.contains(entry) && self.atlas.node_type(*entry) == Some(node.id.node_type);
        self.atlas.child(field, &spot).filter(is_due)
    }

    fn refused(&mut self, field: FieldId, refusal: Refusal) {
        if self.direction == Direction::Forward && self.atlas.is_region(field.0) {
            self.error.get_or_insert(self.atlas.refusal(self.atlas.places[field.0].holder.unwrap_or(field), refusal));
        }
    }

    fn is_done(&self) -> bool {
        self.left == 0 || (self.error.is_some() && self.direction == Direction::Forward)
    }
}
