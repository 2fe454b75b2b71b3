//! Going down through borrowed objects, with a stack on the heap.

use alloc::{boxed::Box, vec::Vec};
use core::any::TypeId;

use super::{Access, ErasedObject, FieldVisitor, NodeVisitor, Object, Part, Pointer, Refusal, Slot, Spot};
use crate::graph::NodeId;

/// The number of a node, or of the root or a shared pointer, which are like nodes with one field.
pub(super) type Entry = usize;

/// A field of an entry, by its position in the shape.
pub(super) type FieldId = (Entry, usize);

/// How to go through the nodes of a field.
#[derive(Clone, Copy, Default)]
pub(super) struct Manner {
    pub by_key: bool,
    pub waits: bool,
}

/// A node that a [`Walker`] has come to.
pub(super) struct Met {
    pub id: NodeId,
    /// How many come before it in its field.
    pub ordinal: usize,
    /// If it is zero-sized, and so is not known by its address, its alignment.
    pub zero_sized: Option<usize>,
}

/// What a [`Walker`] is for.
pub(super) trait Pass {
    /// Deals with a field. `None` leaves out the nodes in it.
    fn field(&mut self, field: FieldId, part: Access<'_, dyn Part + '_>) -> Option<Manner>;
    /// The entry of a node, if its fields are wanted.
    fn node(&mut self, field: FieldId, spot: Spot, node: Met) -> Option<Entry>;
    /// See [`NodeVisitor::shared`].
    fn shared(&mut self, _field: FieldId, _spot: Spot, _address: usize, _pointer: &dyn Fn() -> Box<dyn Pointer>) {}
    /// A cell in the field would not open.
    fn refused(&mut self, field: FieldId, refusal: Refusal);
    fn is_done(&self) -> bool;
}

#[derive(Default)]
struct Cursor {
    field: FieldId,
    manner: Manner,
    passed: usize,
    key: Option<Spot>,
}

/// Takes a pass to what one value owns. It does not go through shared pointers.
pub struct Walker<'a, 'p> {
    pass: &'p mut dyn Pass,
    stack: Vec<(Entry, Access<'a, dyn ErasedObject>)>,
    cursor: Cursor,
}

impl<'a, 'p> Walker<'a, 'p> {
    fn new(pass: &'p mut dyn Pass, cursor: Cursor) -> Self {
        Self { pass, stack: Vec::new(), cursor }
    }

    /// Walks the root, or what a shared pointer points at.
    pub(super) fn walk_part(pass: &'p mut dyn Pass, entry: Entry, part: Access<'a, dyn Part + '_>) {
        let mut walker = Self::new(pass, Cursor::default());
        walker.part((entry, 0), part);
        walker.drain();
    }

    /// Walks a node that is in no field.
    pub(super) fn walk_node(pass: &'p mut dyn Pass, entry: Entry, node: &'a mut dyn ErasedObject) {
        let mut walker = Self::new(pass, Cursor::default());
        walker.stack.push((entry, Access::Unique(node)));
        walker.drain();
    }

    fn drain(&mut self) {
        while let Some((entry, node)) = self.stack.pop().filter(|_| !self.pass.is_done()) {
            self.cursor.field.0 = entry;
            match node {
                Access::Unique(node) => node.walk_unique(self),
                Access::Shared(node, refusal) => node.walk_shared(refusal, self),
            }
        }
    }

    fn part(&mut self, field: FieldId, mut part: Access<'a, dyn Part + '_>) {
        let Some(manner) = self.pass.field(field, part.reborrow()) else { return };
        self.cursor = Cursor { field, manner, passed: 0, key: None };
        match part {
            Access::Unique(part) => part.each_unique(self),
            Access::Shared(part, refusal) => part.each_shared(refusal, self),
        }
    }

    fn next_spot(&mut self) -> Spot {
        self.cursor.passed += 1;
        self.cursor.key.take().unwrap_or(Spot::At(self.cursor.passed - 1))
    }
}

impl<'a> FieldVisitor<'a> for Walker<'a, '_> {
    fn field<F: Slot>(&mut self, position: usize, value: Access<'a, F>) {
        self.part((self.cursor.field.0, position), value.map::<dyn Part>(|part| part, |part| part));
    }
}

impl<'a> NodeVisitor<'a> for Walker<'a, '_> {
    fn node<T: Object>(&mut self, node: Access<'a, T>) {
        let id = NodeId { address: core::ptr::from_ref(node.get()).addr(), node_type: TypeId::of::<T>() };
        let met = Met { id, ordinal: self.cursor.passed, zero_sized: (size_of::<T>() == 0).then_some(align_of::<T>()) };
        let spot = self.next_spot();
        if let Some(entry) = self.pass.node(self.cursor.field, spot, met) {
            self.stack.push((entry, node.map::<dyn ErasedObject>(|node| node, |node| node)));
        }
    }

    fn guarded<F: Slot>(&mut self, content: Access<'_, F>) {
        let mut inner = Walker::new(self.pass, core::mem::take(&mut self.cursor));
        F::each(content, &mut inner);
        self.cursor = core::mem::take(&mut inner.cursor);
        inner.drain();
    }

    fn shared(&mut self, address: usize, pointer: &dyn Fn() -> Box<dyn Pointer>) {
        let spot = self.next_spot();
        self.pass.shared(self.cursor.field, spot, address, pointer);
    }

    fn unreachable(&mut self, refusal: Option<Refusal>) {
        self.next_spot();
        if let Some(refusal) = refusal {
            self.pass.refused(self.cursor.field, refusal);
        }
    }

    fn key(&mut self, key: &dyn Fn() -> Option<Spot>) {
        if self.cursor.manner.by_key {
            self.cursor.key = key();
        }
    }

    fn waits(&self) -> bool {
        self.cursor.manner.waits
    }
}
