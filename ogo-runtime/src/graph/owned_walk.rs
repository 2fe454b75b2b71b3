//! Walks by name over owned data, where no relationship can come twice and so no trail is kept.

use alloc::vec::Vec;

use super::owned_scan::owns;
use super::{AnyNode, ErasedNode, Following, Receiver};
use crate::context::Flow;
use crate::memory::Ref;
use crate::schema::{Form, Shape, is_among};

/// How deep a walk recurses before it parks nodes on the heap.
const FUEL: u64 = 32;

/// Tells from which shapes some fields draw a tree. It must always be asked about the same fields.
#[derive(Default)]
pub struct OwnedWalks(Vec<(u64, bool)>);

impl OwnedWalks {
    /// Whether all that fields with these names (none for any) lead to from `start` is owned.
    #[inline]
    pub fn cover(&mut self, start: AnyNode<'_>, names: &[u64]) -> bool {
        let shape = start.shape();
        let known = self.0.iter().find(|known| known.0 == shape.id).map(|known| known.1);
        known.unwrap_or_else(|| self.0.push_mut((shape.id, draws_tree(shape, names))).1)
    }
}

fn draws_tree(start: &'static Shape, names: &[u64]) -> bool {
    let (mut shapes, mut explored) = (Vec::from([start]), 0);
    while let Some(&shape) = shapes.get(explored) {
        explored += 1;
        for field in shape.fields.iter().filter(|field| is_among(field.hash, names)) {
            if !owns(field.form) {
                return false;
            }
            add_ends(field.form, &mut shapes);
        }
    }
    true
}

fn add_ends(form: &Form, shapes: &mut Vec<&'static Shape>) {
    match *form {
        Form::Group(parts) => parts.iter().for_each(|part| add_ends(part, shapes)),
        Form::Node(shape, _) => match shape.get().target() {
            Some(target) => add_ends(target, shapes),
            None if shapes.iter().any(|known| known.id == shape.get().id) => {}
            None => shapes.push(shape.get()),
        },
        _ => {}
    }
}

impl<'q> AnyNode<'q> {
    /// Visits the nodes up to `deepest` steps below this one, each with its depth. See [`OwnedWalks::cover`].
    #[inline]
    pub fn descend(self, fields: Following<'_, 'q>, deepest: u64, visit: impl FnMut(Self, u64) -> Flow) -> Flow {
        let mut descent = Descent { fields: &fields, deepest, visit, depth: 0, turn: 0, parked: Vec::new() };
        let mut next = (deepest > 0).then_some((self, 0));
        while let Some((node, depth)) = next {
            (descent.depth, descent.turn) = (depth + 1, deepest.min(depth + FUEL));
            node.ends(&fields, &mut descent)?;
            next = descent.parked.pop();
        }
        Ok(())
    }
}

struct Descent<'f, 'q, F> {
    fields: &'f Following<'f, 'q>,
    deepest: u64,
    visit: F,
    /// That of the nodes that it is receiving.
    depth: u64,
    /// The depth at which it stops recursing.
    turn: u64,
    parked: Vec<(AnyNode<'q>, u64)>,
}

impl<'q, F> Descent<'_, 'q, F> {
    #[cold]
    #[inline(never)]
    fn park(&mut self, object: &'q (dyn ErasedNode + 'q), way: Ref<'q, ()>) {
        self.parked.push((AnyNode::from_erased(way.beside(object)), self.depth));
    }
}

impl<'q, F: FnMut(AnyNode<'q>, u64) -> Flow> Receiver<'q> for Descent<'_, 'q, F> {
    fn receive(&mut self, object: &'q (dyn ErasedNode + 'q), way: Ref<'q, ()>) -> Flow {
        (self.visit)(AnyNode::from_erased(way.beside(object)), self.depth)?;
        if self.depth < self.turn {
            self.depth += 1;
            object.ends(way, self.fields, self)?;
            self.depth -= 1;
        } else if self.depth < self.deepest {
            self.park(object, way);
        }
        Ok(())
    }
}
