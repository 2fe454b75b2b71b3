//! The writable types of one query, for code that meets nodes without their types.

use alloc::{boxed::Box, vec::Vec};
use core::any::{Any, TypeId};

use super::slot::shallowest;
use super::{Carrier, Declared, Layout, Misfit, Object, Slot, Spot, Table, Target};
use crate::schema::{Shape, name_hash};
use crate::value::Val;

/// The writable types that the root leads to, and those that the query creates.
#[derive(Default)]
pub struct Schema {
    definitions: Table<TypeId, Definition>,
    /// Whether some node is in a cell or a lock.
    pub(super) has_cells: bool,
    /// Whether some node is in a container that lends none for writing.
    pub(super) hides_nodes: bool,
}

pub(super) struct Definition {
    pub shape: &'static Shape,
    pub fields: Vec<FieldSpec>,
}

#[derive(Clone, Copy)]
pub(super) struct FieldSpec {
    /// In the shape.
    pub position: usize,
    pub hash: u64,
    pub declared: &'static Declared,
    pub kind: Option<Kind>,
}

/// A [`Slot`] type, as data.
#[derive(Clone, Copy)]
pub struct Kind {
    pub(super) layout: Layout,
    pub(super) target: Option<Target>,
    /// The value that a property would have after being given one.
    pub(super) fit: for<'q> fn(&Val<'q>) -> Result<Val<'q>, Misfit>,
    pub(super) prepare: fn(&Val<'_>) -> Result<Box<dyn Any>, Misfit>,
    pub(super) spot: fn(&Val<'_>) -> Option<Spot>,
    pub(super) filler: fn() -> Option<Carrier>,
}

impl Kind {
    pub(super) fn of<F: Slot>(schema: &mut Schema) -> Self {
        Self {
            layout: F::LAYOUT,
            target: F::register(schema),
            fit: |value| F::from_val(value).map(|property| property.to_val()),
            prepare: F::prepare,
            spot: F::spot,
            filler: || shallowest(F::filler).map(F::release),
        }
    }
}

impl Schema {
    /// Enters `T` and the types that it leads to.
    pub fn enter<T: Object>(&mut self) -> Target {
        let (node, shape) = (TypeId::of::<T>(), T::SHAPE.get());
        if !self.definitions.contains_key(&node) {
            // Entered before its fields, which may lead back to it.
            self.definitions.insert(node, Definition { shape, fields: Vec::new() });
            let spec = |(position, (declared, kind)): (usize, (&'static Declared, _))| FieldSpec {
                position,
                hash: name_hash(declared.name),
                declared,
                kind,
            };
            let fields = T::FIELDS.iter().zip(T::kinds(self)).enumerate().map(spec).collect();
            self.definitions.insert(node, Definition { shape, fields });
        }
        Target { node, sharing: None }
    }

    pub(super) fn definition(&self, node_type: TypeId) -> Option<&Definition> {
        self.definitions.get(&node_type)
    }
}
