//! Relationships through raw pointers.

use core::ptr::NonNull;
use core::sync::atomic::{AtomicPtr, Ordering};

use alloc::vec::Vec;

use super::nest::{Here, Inside, Shown};
use super::{Layer, Nest};
use crate::containers::Objects;
use crate::context::{Flow, Outcome, Site};
use crate::memory::{Ref, Trusted};
use crate::schema::{Data, Form, Holds, Leads, NodeVisitor, Part, Read, Slot, Truth, Walk, Yes};
use crate::term::Term;
use crate::value::Val;

/// A raw pointer.
pub trait Pointer {
    /// What it points to.
    type Pointee: ?Sized;
    /// Whether it can be null.
    type Nullable: Truth;

    /// The pointer, unless it is null.
    fn non_null(&self) -> Option<NonNull<Self::Pointee>>;
}

/// Raw pointers, in any nesting of containers.
#[diagnostic::on_unimplemented(
    message = "`{Self}` holds no raw pointers",
    note = "`unsafe(deref)` is for `*const T`, `*mut T`, `NonNull<T>` and `AtomicPtr<T>`, in options, cells, \
            sequences and maps"
)]
pub trait Pointers: Nest<Self::Way, Leaf: Pointer> {
    /// The way to them.
    type Way: 'static;
}

#[diagnostic::do_not_recommend]
impl<C: Layer<Inner: Pointers> + ?Sized> Pointers for C {
    type Way = Inside<<C::Inner as Pointers>::Way>;
}

macro_rules! pointers {
    ($([$($generics:tt)*] $type:ty, $nullable:ty, |$pointer:ident| $non_null:expr;)*) => {$(
        impl<$($generics)*> Pointer for $type {
            type Pointee = T;
            type Nullable = $nullable;

            #[inline(always)]
            fn non_null(&self) -> Option<NonNull<T>> {
                let $pointer = self;
                $non_null
            }
        }

        impl<$($generics)*> Pointers for $type {
            type Way = Here;
        }
    )*};
}

pointers! {
    [T: ?Sized] *const T, Yes, |pointer| NonNull::new(pointer.cast_mut());
    [T: ?Sized] *mut T, Yes, |pointer| NonNull::new(*pointer);
    [T: ?Sized] NonNull<T>, crate::schema::No, |pointer| Some(*pointer);
    [T] AtomicPtr<T>, Yes, |pointer| NonNull::new(pointer.load(Ordering::Acquire));
}

pub(crate) type Pointee<F> = <<F as Nest<<F as Pointers>::Way>>::Leaf as Pointer>::Pointee;

impl<F: Pointers> Data for Trusted<F>
where
    Pointee<F>: Data,
{
    type Nodes = <Pointee<F> as Data>::Nodes;
    type Many = <<F::Many as Truth>::And<Self::Nodes> as Truth>::Or<<Pointee<F> as Data>::Many>;
    type Optional =
        <<F::Optional as Truth>::Or<<F::Leaf as Pointer>::Nullable> as Truth>::Or<<Pointee<F> as Data>::Optional>;
    type Indexed = <F::Indexed as Truth>::Or<<Pointee<F> as Data>::Indexed>;
    type Key = <<Pointee<F> as Data>::Key as Part>::Or<F::Key>;
    type Edge = <Pointee<F> as Data>::Edge;
    const HAS_GAPS: bool = F::HAS_GAPS || <F::Leaf as Pointer>::Nullable::HOLDS;
}

impl<F: Pointers, T> Leads<T> for Trusted<F> where Pointee<F>: Leads<T> {}

impl<F: Pointers, T> Holds<T> for Trusted<F>
where
    Pointee<F>: Holds<T>,
{
    const OWNS: bool = !<Pointee<F> as Data>::Nodes::HOLDS;

    #[inline(always)]
    fn each<'q>(
        at: Ref<'q, Self>,
        site: Site<'q>,
        visit: &mut impl FnMut(Ref<'q, T>, Slot<'q, <Self as Data>::Key, Self::Edge>) -> Flow,
    ) -> Flow
    where
        T: 'q,
    {
        Self::pointees(at, site, |pointee, place| {
            <Pointee<F>>::each(pointee, site, &mut |node, slot| {
                let key = <Pointee<F> as Data>::Key::or::<F::Key>(slot.key, place.key);
                visit(node, Slot { index: slot.index.or(place.index), key, edge: slot.edge })
            })
        })
    }
}

impl<F: Pointers<Key: Shown<Sight>>, Sight> Walk<Sight> for Trusted<F>
where
    Pointee<F>: Walk<Sight>,
{
    const FORM: &'static Form = &Form::Shared(<Pointee<F>>::FORM);
    const MANY: bool = F::Many::HOLDS || <Pointee<F>>::MANY;

    #[inline(always)]
    fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        Self::pointees(at, site, |pointee, place| {
            F::Key::walk_at(place, site, visitor, |visitor| <Pointee<F>>::nodes(pointee, site, visitor))
        })
    }

    fn value<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Val<'q>> {
        let mut values = Vec::new();
        Self::pointees(at, site, |pointee, _| <Pointee<F>>::value(pointee, site).map(|value| values.push(value)))?;
        Ok(if F::Many::HOLDS { values.into() } else { values.pop().unwrap_or_default() })
    }
}

impl<'q, F: Pointers + 'q> Read<'q> for Trusted<F>
where
    Pointee<F>: Read<'q>,
    Self: Walk<crate::schema::Full>,
{
    type Core = Val<'q>;
    type Null = Yes;

    fn read(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Val<'q>>> {
        Ok(Term::dynamic(Self::value(at, site)?).0)
    }
}

impl<F: Pointers<Key: Shown<Sight>>, Sight> Objects<Sight> for Trusted<F>
where
    Pointee<F>: Objects<Sight>,
{
    type Outline = Outline<F, <Pointee<F> as Objects<Sight>>::Outline>;

    #[inline]
    fn objects<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        Self::pointees(at, site, |pointee, place| {
            F::Key::walk_at(place, site, visitor, |visitor| <Pointee<F>>::objects(pointee, site, visitor))
        })
    }
}

/// As many nodes as the pointers `F` lead to, if each leads to as many as `Each` holds.
pub struct Outline<F, Each>(core::marker::PhantomData<(F, Each)>);

impl<F: Pointers, Each: Data> Data for Outline<F, Each> {
    type Nodes = Yes;
    type Many = <F::Many as Truth>::Or<Each::Many>;
    type Optional = Yes;
    type Indexed = <F::Indexed as Truth>::Or<Each::Indexed>;
    type Key = Each::Key;
    type Edge = Each::Edge;
}
