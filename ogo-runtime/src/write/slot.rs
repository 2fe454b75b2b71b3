//! The trait of anything that can be the type of a writable field.

use alloc::{boxed::Box, string::String};
use core::any::{Any, TypeId};

use super::{Access, ErasedObject, NodeVisitor, Part, Refusal, Schema};
use crate::value::{Number, Val};

/// A type that a query can change: a node, a property, or a container of them.
///
/// Implement it with `#[derive(Writable)]`. As a bound, `K: Writable` lets a query in generic code write to a type with
/// fields of type `K`. The trait has no items of its own.
pub trait Writable: Slot {}

impl<T: Slot> Writable for T {}

/// How many items a slot holds, and how they are told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Exactly one.
    Required,
    /// At most one.
    Optional,
    /// Any number, by index.
    Sequence,
    /// Any number, by key.
    Map,
    /// Items that can be changed, but not added or removed.
    Fixed,
}

impl Layout {
    /// The layout of such a container of `T`s. Containers within containers are fixed.
    pub(super) const fn of_items<T: Slot>(self) -> Self {
        if T::IS_ITEM { self } else { Self::Fixed }
    }
}

/// Where an item is in its slot.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spot {
    /// After this many others.
    At(usize),
    /// Under an integer.
    Integer(i128),
    /// Under text.
    Text(String),
    /// Under a boolean.
    Bool(bool),
}

impl Spot {
    pub(super) fn under(key: &Val<'_>) -> Option<Self> {
        match *key {
            Val::Number(Number::Integer(key)) => Some(Self::Integer(key.into())),
            Val::Number(Number::Wide(key)) => Some(Self::Integer(key)),
            Val::Text(ref key) => Some(Self::Text(String::from(&**key))),
            Val::Bool(key) => Some(Self::Bool(key)),
            _ => None,
        }
    }

    pub(super) fn to_val<'q>(&self) -> Val<'q> {
        match self {
            Self::At(index) => (*index).into(),
            Self::Integer(key) => (*key).into(),
            Self::Text(key) => key.clone().into(),
            Self::Bool(key) => (*key).into(),
        }
    }

    pub(super) fn index(&self) -> Option<usize> {
        if let Self::At(index) = *self { Some(index) } else { None }
    }
}

/// An item on its way from one slot to another.
pub enum Carrier {
    /// A node, in the box that it had if it had one.
    Owned(Box<dyn ErasedObject>),
    /// An `Rc`, an `Arc` or a `Weak`.
    Pointer(Box<dyn Any>),
}

/// A place in a slot, and what goes into it or has come out of it.
pub type Load = (Spot, Option<Carrier>);

/// A change to a slot. It is made whole or not at all, and drops nothing that the slot held.
pub enum Edit<'e> {
    /// Swaps a property with what [`Slot::prepare`] made.
    Swap(&'e mut dyn Any),
    /// Changes nothing, and tells the length of a sequence.
    Measure(&'e mut usize),
    /// Takes items out, in the order of their spots. A slot for one item exchanges it for the carrier.
    Take(&'e mut [Load]),
    /// Puts items in, so that they end up at their spots. A slot for one item exchanges it for the carrier.
    Put(&'e mut [Load]),
}

/// Why a value cannot be that of a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misfit {
    /// The property cannot be null.
    Null,
    /// The value is of the right kind, and the type has no such value.
    Range,
    /// The value is of another kind.
    Type,
}

impl Misfit {
    /// Of a value that is not of the kind that is wanted.
    pub fn of(value: &Val<'_>) -> Self {
        if let Val::Null = value { Self::Null } else { Self::Type }
    }
}

/// The nodes of a slot, and how it holds them.
#[derive(Clone, Copy)]
pub struct Target {
    pub(super) node: TypeId,
    /// `None` if it owns them.
    pub(super) sharing: Option<Sharing>,
}

#[derive(Clone, Copy)]
pub(super) struct Sharing {
    /// The type of the strong pointer.
    pub pointer: TypeId,
    pub is_weak: bool,
    pub has_cell: bool,
    pub share: fn(Carrier) -> Option<Box<dyn Pointer>>,
}

/// An `Rc` or an `Arc`.
pub trait Pointer: Any {
    /// Another pointer to the same value.
    fn duplicate(&self) -> Box<dyn Pointer>;
    /// The value, which is unique only if this pointer is the only one.
    fn content(&mut self) -> Access<'_, dyn Part>;
}

/// A type whose values can be changed in place.
#[diagnostic::on_unimplemented(
    message = "a query cannot write to `{Self}`",
    label = "not writable",
    note = "add `#[derive(ogo::Writable)]` to its definition, or if it is a type parameter, give it that bound",
    note = "a `Store` is written to by name: pass it as `dyn &mut store`"
)]
pub trait Slot: Sized + 'static {
    /// Whether it holds nodes.
    const NODES: bool = false;
    /// How it holds its items.
    const LAYOUT: Layout = Layout::Required;
    /// Whether it can itself be an item of a container whose items come and go.
    const IS_ITEM: bool = true;
    /// Whether it can be changed through a shared borrow.
    const HAS_CELL: bool = false;

    /// Enters the types of its nodes in `schema`.
    fn register(_schema: &mut Schema) -> Option<Target> {
        None
    }

    /// Visits its nearest nodes.
    #[inline(always)]
    fn each<'a>(_this: Access<'a, Self>, _visitor: &mut impl NodeVisitor<'a>) {}

    /// For a property in a cell behind a shared pointer, the address of that cell.
    fn shared_cell(&self) -> Option<usize> {
        None
    }

    /// Makes a change. `waits` is whether to wait for locks.
    fn edit(this: Access<'_, Self>, edit: Edit<'_>, _waits: bool) -> Result<(), Refusal> {
        edit_whole(this.unique()?, edit)
    }

    /// The property with this value.
    fn from_val(value: &Val<'_>) -> Result<Self, Misfit> {
        Err(Misfit::of(value))
    }

    /// The value of a property that [`Self::from_val`] made.
    fn to_val<'q>(&self) -> Val<'q> {
        Val::Null
    }

    /// The operand of [`Edit::Swap`].
    fn prepare(value: &Val<'_>) -> Result<Box<dyn Any>, Misfit> {
        Ok(Box::new(Self::from_val(value)?))
    }

    /// In a map, the spot under `key`.
    fn spot(_key: &Val<'_>) -> Option<Spot> {
        None
    }

    /// Some value, with nodes at most `depth` deep, that stands in a required field until the field gets its own.
    fn filler(_depth: u8) -> Option<Self> {
        None
    }

    /// The item that a carrier holds.
    fn adopt(_carrier: Carrier) -> Option<Self> {
        None
    }

    /// The reverse of [`Self::adopt`].
    fn release(self) -> Carrier {
        Carrier::Pointer(Box::new(self))
    }

    /// As [`Self::adopt`]. A node keeps its box.
    fn adopt_boxed(carrier: Carrier) -> Option<Box<Self>> {
        Self::adopt(carrier).map(Box::new)
    }

    /// As [`Self::release`]. A node keeps its box.
    fn release_boxed(self: Box<Self>) -> Carrier {
        (*self).release()
    }
}

/// Changes a slot that is one item, or a property.
pub(super) fn edit_whole<T: Slot>(slot: &mut T, edit: Edit<'_>) -> Result<(), Refusal> {
    match edit {
        Edit::Swap(value) => core::mem::swap(slot, value.downcast_mut().ok_or(Refusal::Changed)?),
        Edit::Take([(_, carrier)]) | Edit::Put([(_, carrier)]) => {
            let item = carrier.take().and_then(T::adopt).ok_or(Refusal::Changed)?;
            *carrier = Some(core::mem::replace(slot, item).release());
        }
        _ => return Err(Refusal::Changed),
    }
    Ok(())
}

/// The least deep value that `make` gives.
pub(super) fn shallowest<T>(make: impl FnMut(u8) -> Option<T>) -> Option<T> {
    const DEEPEST: u8 = 8;
    (1..=DEEPEST).find_map(make)
}
