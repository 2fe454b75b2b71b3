//! What `#[derive(Writable)]` implements, and what its code calls.

use alloc::{boxed::Box, vec::Vec};
use core::any::Any;
use core::marker::PhantomData;

use super::slot::shallowest;
use super::walk::Walker;
use super::{Access, Carrier, Edit, FieldVisitor, Kind, Refusal, Schema, Slot};
use crate::probe::Probe;
use crate::schema::{Blind, Fields};

/// A node or a relationship struct whose fields are open to queries.
#[diagnostic::on_unimplemented(
    message = "a query cannot write to `{Self}`",
    label = "not writable",
    note = "add `#[derive(ogo::Writable)]` to its definition"
)]
pub trait Object: Fields<Blind> + Slot {
    /// How many variants it has. A struct has one.
    const VARIANTS: usize;
    /// Its fields, in the order of its shape.
    const FIELDS: &'static [Declared];

    /// What is known of the type of each of [`Self::FIELDS`], where that is a [`Slot`].
    fn kinds(schema: &mut Schema) -> Vec<Option<Kind>>;

    /// Visits the fields of its variant, in the order of their declaration.
    fn fields<'a>(this: Access<'a, Self>, visitor: &mut impl FieldVisitor<'a>);

    /// A variant whose fields have their defaults, or else fillers.
    fn blank(variant: usize, blanks: &mut Blanks) -> Option<Self>;
}

/// A field, as its definition has it.
pub struct Declared {
    /// Its name in queries.
    pub name: &'static str,
    /// The label of its variant.
    pub variant: Option<&'static str>,
    /// `#[ogo(read_only)]`
    pub is_read_only: bool,
    /// `#[ogo(wait)]`
    pub waits: bool,
    /// If it is an arena, its Rust name.
    pub arena: Option<&'static str>,
    /// If it holds keys, the Rust name of their arena.
    pub keys_into: Option<&'static str>,
}

/// Queries may write the field whose name has the hash `NAME`.
pub trait Opens<const NAME: u64> {}

/// The position of a variant among those of its enum.
pub trait Creates<Within> {
    /// The position.
    const VARIANT: usize;
}

/// The making of one [`Object::blank`].
pub struct Blanks {
    depth: u8,
    /// The fields that have no default, by position.
    pub(super) lacking: Vec<usize>,
}

/// A blank node, and the fields that must still be given.
pub(super) fn blank<T: Object>(variant: usize) -> Option<(T, Vec<usize>)> {
    shallowest(|depth| {
        let mut blanks = Blanks { depth, lacking: Vec::new() };
        Some((T::blank(variant, &mut blanks)?, blanks.lacking))
    })
}

/// [`Slot::filler`] of a node.
pub fn filler<T: Object>(depth: u8) -> Option<T> {
    let mut blanks = Blanks { depth: depth.checked_sub(1)?, lacking: Vec::new() };
    (0..T::VARIANTS).find_map(|variant| T::blank(variant, &mut blanks))
}

/// [`Slot::adopt_boxed`] of a node.
pub fn adopt<T: Object>(carrier: Carrier) -> Option<Box<T>> {
    let Carrier::Owned(node) = carrier else { return None };
    (node as Box<dyn Any>).downcast().ok()
}

/// The first value of a field. See [`crate::probe`].
pub trait Initial<F> {
    /// The value. `position` is that of the field, unless queries cannot give it.
    fn initial(self, position: Option<usize>, blanks: &mut Blanks) -> Option<F>;
}

impl<F: Default> Initial<F> for &&&Probe<PhantomData<F>> {
    fn initial(self, _: Option<usize>, _: &mut Blanks) -> Option<F> {
        Some(F::default())
    }
}

impl<F: Slot> Initial<F> for &&Probe<PhantomData<F>> {
    fn initial(self, position: Option<usize>, blanks: &mut Blanks) -> Option<F> {
        blanks.lacking.push(position?);
        F::filler(blanks.depth)
    }
}

impl<F> Initial<F> for &Probe<PhantomData<F>> {
    fn initial(self, _: Option<usize>, _: &mut Blanks) -> Option<F> {
        None
    }
}

/// Treats a field as a [`Slot`] if it is one, and else passes it by. See [`crate::probe`].
pub trait AsSlot<F>: Sized {
    /// An item of [`Object::kinds`].
    fn kind(self, _schema: &mut Schema) -> Option<Kind> {
        None
    }

    /// A part of [`Object::fields`].
    #[inline(always)]
    fn show<'a>(self, _position: usize, _value: Access<'a, F>, _visitor: &mut impl FieldVisitor<'a>) {}
}

impl<F: Slot> AsSlot<F> for &&Probe<PhantomData<F>> {
    fn kind(self, schema: &mut Schema) -> Option<Kind> {
        Some(Kind::of::<F>(schema))
    }

    #[inline(always)]
    fn show<'a>(self, position: usize, value: Access<'a, F>, visitor: &mut impl FieldVisitor<'a>) {
        visitor.field(position, value);
    }
}

impl<F> AsSlot<F> for &Probe<PhantomData<F>> {}

/// An [`Object`] without its type.
pub trait ErasedObject: Any {
    /// [`Object::fields`].
    fn walk_unique<'a>(&'a mut self, walker: &mut Walker<'a, '_>);
    /// [`Object::fields`].
    fn walk_shared<'a>(&'a self, refusal: Refusal, walker: &mut Walker<'a, '_>);
}

impl<T: Object> ErasedObject for T {
    fn walk_unique<'a>(&'a mut self, walker: &mut Walker<'a, '_>) {
        <T as Object>::fields(Access::Unique(self), walker);
    }

    fn walk_shared<'a>(&'a self, refusal: Refusal, walker: &mut Walker<'a, '_>) {
        <T as Object>::fields(Access::Shared(self, refusal), walker);
    }
}

/// A [`Slot`] without its type.
pub trait Part {
    /// [`Slot::each`].
    fn each_unique<'a>(&'a mut self, walker: &mut Walker<'a, '_>);
    /// [`Slot::each`].
    fn each_shared<'a>(&'a self, refusal: Refusal, walker: &mut Walker<'a, '_>);
    /// [`Slot::edit`].
    fn edit_unique(&mut self, edit: Edit<'_>, waits: bool) -> Result<(), Refusal>;
    /// [`Slot::edit`].
    fn edit_shared(&self, refusal: Refusal, edit: Edit<'_>, waits: bool) -> Result<(), Refusal>;
}

impl<F: Slot> Part for F {
    fn each_unique<'a>(&'a mut self, walker: &mut Walker<'a, '_>) {
        F::each(Access::Unique(self), walker);
    }

    fn each_shared<'a>(&'a self, refusal: Refusal, walker: &mut Walker<'a, '_>) {
        F::each(Access::Shared(self, refusal), walker);
    }

    fn edit_unique(&mut self, edit: Edit<'_>, waits: bool) -> Result<(), Refusal> {
        F::edit(Access::Unique(self), edit, waits)
    }

    fn edit_shared(&self, refusal: Refusal, edit: Edit<'_>, waits: bool) -> Result<(), Refusal> {
        F::edit(Access::Shared(self, refusal), edit, waits)
    }
}

/// The items of [`Slot`] for an [`Object`].
#[doc(hidden)]
#[macro_export]
macro_rules! __node_slot {
    () => {
        const NODES: ::core::primitive::bool = true;

        fn register(schema: &mut $crate::write::Schema) -> ::core::option::Option<$crate::write::Target> {
            ::core::option::Option::Some(schema.enter::<Self>())
        }

        #[inline(always)]
        fn each<'__a>(this: $crate::write::Access<'__a, Self>, visitor: &mut impl $crate::write::NodeVisitor<'__a>) {
            visitor.node(this);
        }

        fn filler(depth: ::core::primitive::u8) -> ::core::option::Option<Self> {
            $crate::write::filler(depth)
        }

        fn adopt(carrier: $crate::write::Carrier) -> ::core::option::Option<Self> {
            $crate::write::adopt::<Self>(carrier).map(|node| *node)
        }

        fn release(self) -> $crate::write::Carrier {
            $crate::write::Carrier::Owned($crate::write::Box::new(self))
        }

        fn adopt_boxed(carrier: $crate::write::Carrier) -> ::core::option::Option<$crate::write::Box<Self>> {
            $crate::write::adopt(carrier)
        }

        fn release_boxed(self: $crate::write::Box<Self>) -> $crate::write::Carrier {
            $crate::write::Carrier::Owned(self)
        }
    };
}
