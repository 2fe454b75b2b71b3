//! The writable types of one query, for code that meets nodes without their types.

use alloc::{boxed::Box, vec::Vec};
use core::any::{Any, TypeId};

use super::Nursery;
use super::object::blank;
use super::slot::shallowest;
use super::{Access, Carrier, Declared, FieldVisitor, Layout, Misfit, Object, Refusal, Slot, Spot, Table, Target};
use crate::graph::AnyNode;
use crate::memory::Ref;
use crate::schema::{Blind, Shape, name_hash};
use crate::value::Val;

/// The writable types that the root leads to, and those that the query creates.
#[derive(Default)]
pub struct Schema {
    definitions: Table<TypeId, Definition>,
    /// Whether some node is in a cell or a lock.
    pub(super) has_cells: bool,
    /// Whether some property is in a cell behind a shared pointer.
    pub(super) has_shared_cells: bool,
    /// Whether some node is in a container that lends none for writing.
    pub(super) hides_nodes: bool,
}

pub(super) struct Definition {
    pub shape: &'static Shape,
    pub fields: Vec<FieldSpec>,
    /// Makes a blank struct, and tells which of its fields have no default.
    pub create: fn(&Nursery) -> Option<(AnyNode<'_>, Vec<usize>)>,
    /// [`Slot::shared_cell`] of the field at a position.
    pub shared_cell: fn(AnyNode<'_>, usize) -> Option<usize>,
}

impl Definition {
    fn of<T: Object>(fields: Vec<FieldSpec>) -> Self {
        Self { shape: T::SHAPE.get(), fields, create: create::<T>, shared_cell: shared_cell::<T> }
    }
}

fn shared_cell<T: Object>(node: AnyNode<'_>, position: usize) -> Option<usize> {
    struct Finder(usize, Option<usize>);

    impl<'a> FieldVisitor<'a> for Finder {
        fn field<F: Slot>(&mut self, position: usize, value: Access<'a, F>) {
            if position == self.0 {
                self.1 = value.get().shared_cell();
            }
        }
    }

    let mut finder = Finder(position, None);
    <T as Object>::fields(Access::Shared(node.relabel::<T>()?.get(), Refusal::Shared), &mut finder);
    finder.1
}

fn create<T: Object>(nursery: &Nursery) -> Option<(AnyNode<'_>, Vec<usize>)> {
    blank::<T>(0).map(|(node, lacking)| (AnyNode::new::<Blind, T>(Ref::transient(nursery.node(node))), lacking))
}

#[derive(Clone, Copy)]
pub(super) struct FieldSpec {
    /// In the shape.
    pub position: usize,
    pub hash: u64,
    pub declared: &'static Declared,
    pub kind: Option<Kind>,
}

impl FieldSpec {
    /// Whether it is relationships and not a property.
    pub fn is_links(&self) -> bool {
        self.declared.keys_into.is_some() || self.kind.is_some_and(|kind| kind.target.is_some())
    }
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
        let node = TypeId::of::<T>();
        if !self.definitions.contains_key(&node) {
            // Entered before its fields, which may lead back to it.
            self.definitions.insert(node, Definition::of::<T>(Vec::new()));
            let spec = |(position, (declared, kind)): (usize, (&'static Declared, _))| FieldSpec {
                position,
                hash: name_hash(declared.name),
                declared,
                kind,
            };
            let fields = T::FIELDS.iter().zip(T::kinds(self)).enumerate().map(spec).collect();
            self.definitions.insert(node, Definition::of::<T>(fields));
        }
        Target { node, sharing: None }
    }

    /// Whether `&mut root` leads to every node that a query would find, by one way and through no cell.
    pub(super) fn owns_all(&self, root: Kind) -> bool {
        let owns = |kind: Kind| kind.target.is_none_or(|target| target.sharing.is_none());
        let is_plain = |shape: &Shape, field: &FieldSpec| match field.kind {
            Some(kind) if field.declared.keys_into.is_some() => kind.target.is_none(),
            Some(kind) => owns(kind),
            None => matches!(shape.fields[field.position].form, crate::schema::Form::Leaf),
        };
        let are_plain = |it: &Definition| it.fields.iter().all(|field| is_plain(it.shape, field));
        !self.has_cells && !self.hides_nodes && owns(root) && self.definitions.values().all(are_plain)
    }

    pub(super) fn definition(&self, node_type: TypeId) -> Option<&Definition> {
        self.definitions.get(&node_type)
    }
}
