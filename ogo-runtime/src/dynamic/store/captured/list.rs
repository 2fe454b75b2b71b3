//! All that a store has captured.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::any::Any;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::{Group, Holder, Pointer};

/// A captured object, by its address. The store's strong count keeps that from being used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Capture(pub(super) usize);

/// How much a capture brings into its store.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Depth {
    /// The node alone.
    Shallow,
    /// All that is reachable from it.
    Deep,
}

/// The captures of a store, as a query reads them.
pub trait Captured {
    /// The groups are numbered from 0.
    fn group(&self, number: usize) -> Option<(&dyn Group, Depth)>;
    /// The group that has a capture, and its position there.
    fn locate(&self, capture: Capture) -> Option<(usize, usize)>;
}

impl dyn Captured {
    /// The groups that are not empty, each with its number.
    pub(super) fn groups(&self) -> impl Iterator<Item = (usize, (&dyn Group, Depth))> {
        (0..).map_while(|number| self.group(number)).enumerate().filter(|(_, (group, _))| group.count() > 0)
    }

    /// Whether some capture has this depth.
    pub fn has(&self, depth: Depth) -> bool {
        self.groups().any(|(_, (_, own))| own == depth)
    }
}

/// The captures of a store whose groups are `G`s. A query shares them, so they are copied if they change while one of
/// its results, or a clone of the store, still has them.
pub struct Captures<G: ?Sized>(Option<Arc<List<G>>>);

struct List<G: ?Sized> {
    groups: Vec<Entry<G>>,
    positions: HashMap<Capture, (usize, usize), FixedState>,
}

struct Entry<G: ?Sized> {
    pointers: Box<G>,
    depth: Depth,
    copy: fn(&G) -> Box<G>,
}

impl<G: Group + ?Sized> Captures<G> {
    /// Adds an object, or deepens its capture.
    pub fn add<P: Pointer>(&mut self, pointer: &P, depth: Depth)
    where
        G: Holder<P>,
    {
        const { assert!(P::FORM.holds_nodes(), "a store captures nodes, and this type holds none") };
        let capture = pointer.capture();
        if self.depth(capture).is_some_and(|had| had >= depth) {
            return;
        }
        let empty = || Arc::new(List { groups: Vec::new(), positions: HashMap::default() });
        let list = Arc::make_mut(self.0.get_or_insert_with(empty));
        list.remove(capture);
        let number = list.group_for::<P>(depth);
        let pointers: &mut Vec<P> = list.groups[number].pointers.as_any_mut().downcast_mut().expect(OWN_TYPE);
        list.positions.insert(capture, (number, pointers.len()));
        pointers.push(pointer.clone());
    }
}

const OWN_TYPE: &str = "a group keeps the type that it was made with";

fn typed<P: Pointer>(group: &dyn Group) -> Option<&Vec<P>> {
    (group as &dyn Any).downcast_ref()
}

impl<G: Group + ?Sized> List<G> {
    fn group_for<P: Pointer>(&mut self, depth: Depth) -> usize
    where
        G: Holder<P>,
    {
        let suits = |entry: &Entry<G>| entry.depth == depth && typed::<P>(entry.pointers.as_group()).is_some();
        self.groups.iter().position(suits).unwrap_or_else(|| {
            let copy = |group: &G| G::erase(typed::<P>(group.as_group()).expect(OWN_TYPE).clone());
            self.groups.push(Entry { pointers: G::erase(Vec::new()), depth, copy });
            self.groups.len() - 1
        })
    }

    fn remove(&mut self, capture: Capture) {
        let Some((number, position)) = self.positions.remove(&capture) else { return };
        let pointers = &mut self.groups[number].pointers;
        let last = Capture(pointers.extent(pointers.count() - 1).start);
        if last != capture {
            self.positions.insert(last, (number, position));
        }
        // This may run the object's `Drop`, which may panic, so it comes last.
        pointers.discard(position);
    }
}

impl<G: Group + ?Sized> Captured for List<G> {
    fn group(&self, number: usize) -> Option<(&dyn Group, Depth)> {
        self.groups.get(number).map(|entry| (entry.pointers.as_group(), entry.depth))
    }

    fn locate(&self, capture: Capture) -> Option<(usize, usize)> {
        self.positions.get(&capture).copied()
    }
}

/// [`Captures`] of either kind of store.
pub trait SharedCaptures {
    /// What is captured, unless that is nothing.
    fn lend(&self) -> Option<&(dyn Captured + 'static)>;
    /// As [`Self::lend`], with a count that keeps every object alive.
    fn share(&self) -> Option<Arc<dyn Captured>>;
    /// How an object is captured, if it is.
    fn depth(&self, capture: Capture) -> Option<Depth>;
    /// Drops a capture, if there is one.
    fn remove(&mut self, capture: Capture);
}

impl<G: Group + ?Sized> SharedCaptures for Captures<G> {
    fn lend(&self) -> Option<&(dyn Captured + 'static)> {
        Some(self.0.as_deref().filter(|list| !list.positions.is_empty())?)
    }

    fn share(&self) -> Option<Arc<dyn Captured>> {
        Some(self.0.clone().filter(|list| !list.positions.is_empty())?)
    }

    fn depth(&self, capture: Capture) -> Option<Depth> {
        let list = self.0.as_ref()?;
        Some(list.groups[list.locate(capture)?.0].depth)
    }

    fn remove(&mut self, capture: Capture) {
        if let Some(list) = &mut self.0 {
            Arc::make_mut(list).remove(capture);
        }
    }
}

impl<G: ?Sized> Default for Captures<G> {
    fn default() -> Self {
        Self(None)
    }
}

impl<G: ?Sized> Clone for Captures<G> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<G: ?Sized> Clone for List<G> {
    fn clone(&self) -> Self {
        let copy = |entry: &Entry<G>| Entry { pointers: (entry.copy)(&entry.pointers), ..*entry };
        Self { groups: self.groups.iter().map(copy).collect(), positions: self.positions.clone() }
    }
}
