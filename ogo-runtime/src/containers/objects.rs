//! Nodes behind trait objects.
//!
//! Coherence forbids `Walk` for every `dyn Trait`, so a field that holds some is walked as a `View<_, Dynamic>`.

use alloc::boxed::Box;
use core::pin::Pin;

use crate::context::{Flow, Outcome, Site};
use crate::graph::{ErasedNode, Open, OwnedScan};
use crate::memory::{Ref, View};
use crate::schema::{Absent, Blind, Data, Form, Full, Leads, No, NodeVisitor, Root, Truth, Walk, Yes};
use crate::value::Val;

/// The supertrait that lets queries see the node behind a trait object. `#[derive(Queryable)]` implements it.
///
/// Given `trait Shape: DynQueryable`, a `Box<dyn Shape>` is a relationship to a node with its own type's label.
#[diagnostic::on_unimplemented(
    message = "ogo cannot see a node in `{Self}`",
    note = "derive `ogo::Queryable` for a type, or give a trait the supertrait `ogo::DynQueryable`"
)]
pub trait DynQueryable: AsNode + Root {}

#[diagnostic::do_not_recommend]
impl<T: AsNode + Root + ?Sized> DynQueryable for T {}

/// A node, or a pointer to one that may be `&mut`, which is no [`Root`].
pub trait AsNode {
    #[doc(hidden)]
    fn __node(&self) -> &(dyn ErasedNode + '_);

    /// Scans the node and what it owns. Gives `None` if the node is zero-sized, or if this only borrows it.
    #[doc(hidden)]
    fn __scan<'q>(&'q self, scan: &mut OwnedScan<'_, 'q>) -> Option<Flow>;
}

// These pointers are fundamental types, so they cannot implement `Objects` beside its blanket implementation.
macro_rules! pointers_to_objects {
    (owns: $owns:literal, $($pointer:ty),*) => {$(
        impl<T: AsNode + ?Sized> AsNode for $pointer {
            #[inline]
            fn __node(&self) -> &(dyn ErasedNode + '_) {
                T::__node(self)
            }

            #[inline]
            fn __scan<'q>(&'q self, scan: &mut OwnedScan<'_, 'q>) -> Option<Flow> {
                if $owns { T::__scan(self, scan) } else { None }
            }
        }
    )*};
}

pointers_to_objects!(owns: true, &mut T, Box<T>, Pin<&mut T>, Pin<Box<T>>);
pointers_to_objects!(owns: false, &T, Pin<&T>);

/// Views a field whose nodes may be behind trait objects.
pub struct Dynamic;

/// A type whose nodes can be visited without their types. `Sight` matters only to the keys of maps.
#[diagnostic::on_unimplemented(
    message = "ogo does not know how to read `{Self}`",
    note = "a trait object is a node if its trait has the supertrait `ogo::DynQueryable`",
    note = "or mark the field `#[ogo(opaque)]` to keep it as a leaf, or `#[ogo(skip)]` to hide it"
)]
pub trait Objects<Sight = Full> {
    /// A type that holds as many nodes, with [`Dynamic`] in place of each.
    type Outline: Data;
    /// See [`Walk::OWNS_OBJECTS`].
    const OWNS: bool = false;

    /// Visits the nearest nodes.
    fn objects<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow;
}

#[diagnostic::do_not_recommend]
impl<T: AsNode + ?Sized, Sight> Objects<Sight> for T {
    type Outline = Dynamic;
    const OWNS: bool = true;

    #[inline(always)]
    fn objects<'q>(at: Ref<'q, Self>, _: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        visitor.pointer(at)
    }
}

/// Implements [`Objects`] for a type behind `&`, `&mut` and `Box`, which no one implementation can do for all types.
macro_rules! objects_behind_pointers {
    ([$($generics:tt)*] $type:ty) => {
        objects_behind_pointers!([$($generics)*] $type => &$type, owns: false);
        objects_behind_pointers!([$($generics)*] $type => &mut $type, owns: true);
        objects_behind_pointers!([$($generics)*] $type => alloc::boxed::Box<$type>, owns: true);
    };
    ([$($generics:tt)*] $type:ty => $pointer:ty, owns: $owns:literal) => {
        impl<$($generics)* Sight> $crate::containers::Objects<Sight> for $pointer
        where
            $type: $crate::containers::Objects<Sight>,
        {
            type Outline = <$type as $crate::containers::Objects<Sight>>::Outline;
            const OWNS: bool = $owns && <$type as $crate::containers::Objects<Sight>>::OWNS;

            #[inline]
            fn objects<'q>(
                at: $crate::memory::Ref<'q, Self>,
                site: $crate::context::Site<'q>,
                visitor: &mut impl $crate::schema::NodeVisitor<'q>,
            ) -> $crate::context::Flow {
                <$type as $crate::containers::Objects<Sight>>::objects(at.beside(&**at.get()), site, visitor)
            }
        }
    };
}

impl Data for Dynamic {
    type Nodes = Yes;
    type Many = No;
    type Optional = No;
    type Indexed = No;
    type Key = Absent;
    type Edge = Absent;
}

impl<F: Objects<Blind> + ?Sized> Data for View<F, Dynamic> {
    type Nodes = Yes;
    type Many = <F::Outline as Data>::Many;
    type Optional = Yes;
    type Indexed = <F::Outline as Data>::Indexed;
    type Key = Absent;
    type Edge = Absent;
}

impl<F: ?Sized> Leads<Open> for View<F, Dynamic> {}

impl<F: Objects<Sight> + ?Sized, Sight: 'static> Walk<Sight> for View<F, Dynamic> {
    const FORM: &'static Form = &Form::Unknown;
    const MANY: bool = <F::Outline as Data>::Many::HOLDS;
    const OWNS_OBJECTS: bool = F::OWNS;

    #[inline]
    fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        F::objects(at.map(|view| &view.1), site, visitor)
    }

    fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(Val::Null)
    }
}
