//! Making the edits of a query, whole or not at all.

mod atlas;
mod keys;
mod ownership;
mod survey;
mod sweep;

use super::{Carrier, Edits, Guard, Nursery, Part, Slot, Ticket};
use crate::dynamic::Changes;
use crate::error::{Error, ErrorKind};
use atlas::{Atlas, Top};
use sweep::{Direction, Stage};

/// Changes `root`, and undoes that if a later edit is refused or `guard` fails or panics.
pub fn commit<Root: Slot>(root: &mut Root, nursery: Nursery, edits: Edits, guard: Guard<Root>) -> Result<Built, Error> {
    let changes = edits.changes;
    let mut transaction = Transaction { root, work: Work::new(edits, nursery), is_kept: false };
    let check = |root: &Root| guard.map_or(Ok(()), |check| check(root));
    let outcome = transaction.work.run(transaction.root).and_then(|()| check(transaction.root));
    transaction.is_kept = outcome.is_ok();
    let built = outcome.map(|()| Built { atlas: core::mem::take(&mut transaction.work.atlas), changes });
    // A value that is already being returned would leak if one of the user's `Drop`s panicked.
    drop(transaction);
    built
}

struct Transaction<'r, Root: Slot> {
    root: &'r mut Root,
    work: Work,
    is_kept: bool,
}

// What the edits displaced is dropped after this, so the user's code runs only on objects that are whole.
impl<Root: Slot> Drop for Transaction<'_, Root> {
    fn drop(&mut self) {
        if !self.is_kept {
            self.work.undo(self.root);
        }
    }
}

struct Work {
    edits: Edits,
    atlas: Atlas,
    /// In the order that they are made.
    stages: [Stage; 4],
}

impl Work {
    fn new(mut edits: Edits, nursery: Nursery) -> Self {
        Self { atlas: Atlas::new(&mut edits, nursery), edits, stages: Default::default() }
    }

    fn run(&mut self, root: &mut dyn Part) -> Result<(), Error> {
        let (atlas, [values, takes, puts, keys]) = (&mut self.atlas, &mut self.stages);
        let pointers = survey::find(atlas, &self.edits, root)?;
        let alive = ownership::settle(atlas, &mut self.edits, &pointers, takes, puts)?;
        for (node, field, value) in self.edits.values.drain(..) {
            values.swap((atlas.entry(node), field.position), value);
        }
        for stage in [values, takes, puts] {
            stage.run(atlas, root, Direction::Forward)?;
        }
        keys::compute(atlas, &self.edits, &alive, keys)?;
        keys.run(atlas, root, Direction::Forward)
    }

    fn undo(&mut self, root: &mut dyn Part) {
        for stage in self.stages.iter_mut().rev() {
            // Undoing fails only where another thread has since changed what is behind a lock. The rest is still undone.
            drop(stage.run(&mut self.atlas, root, Direction::Back));
        }
    }
}

/// What is left of a write: its counts, and the created nodes that the result is to hold.
pub struct Built {
    atlas: Atlas,
    /// The counts.
    pub changes: Changes,
}

impl Built {
    /// The node for a ticket.
    pub fn redeem<Out: Slot>(&mut self, ticket: Ticket<Out>) -> Result<Out, Error> {
        let carrier = ticket.0.map(|node| self.atlas.entry(node)).and_then(|entry| match self.atlas.region_of(entry) {
            Some(region) => self.atlas.pointer(region),
            None => self.atlas.tops.remove(&entry).and_then(Top::into_node).map(Carrier::Owned),
        });
        carrier
            .and_then(Out::adopt)
            .ok_or_else(|| Error::new(ErrorKind::InvalidValue, format_args!("a returned node is null")))
    }
}
