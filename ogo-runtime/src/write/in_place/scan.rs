//! Visits the nodes of one type that a root owns, for writing.

use alloc::{boxed::Box, vec::Vec};
use core::any::{Any, TypeId};
use core::marker::PhantomData;
use core::mem::ManuallyDrop;

use crate::schema::{Blind, Route, TypeGraph, Walk, Wanted};
use crate::write::{Access, FieldVisitor, NodeVisitor, Object, Pointer, Slot};

/// How deep a scan recurses before it parks nodes on the heap.
const FUEL: u32 = 64;

/// Shows `visit` each `T`, always in the same order, until it gives false. Tells whether it never did.
///
/// `root` must hold no node in a cell or behind a shared pointer.
#[inline(never)]
pub(super) fn each<Root: Slot + Walk<Blind>, T: Object, Total: Default>(
    root: &mut Root,
    mut visit: impl FnMut(&mut Total, &mut T) -> bool,
) -> (bool, Total) {
    // Dropping the total if memory runs out would keep it out of registers.
    let (mut total, mut alike, mut parked) = (ManuallyDrop::new(Total::default()), Vec::new(), Vec::new());
    let mut visit = core::convert::identity(
        #[inline(always)]
        |node: &mut T| visit(&mut total, node),
    );
    let mut scanner = Scanner {
        visit: &mut visit,
        is_done: false,
        fuel: FUEL,
        next: None,
        alike: &mut alike,
        parked: &mut parked,
        root: PhantomData::<Root>,
    };
    Root::each(Access::Unique(root), &mut scanner);
    while !scanner.is_done {
        while let Some(node) = scanner.next.take().or_else(|| scanner.alike.pop()) {
            if scanner.is_done || !(scanner.visit)(node) {
                return (false, ManuallyDrop::into_inner(total));
            }
            <T as Object>::fields(Access::Unique(node), &mut scanner);
        }
        // A call through a pointer would keep the scanner in memory even where it is never made.
        match scanner.parked.pop() {
            Some(node) if const { Plan::<Root, T>::MAY_PARK } => node.resume(&mut scanner),
            _ => break,
        }
    }
    (!scanner.is_done, ManuallyDrop::into_inner(total))
}

struct Plan<Root, T>(PhantomData<(Root, T)>);

impl<Root: Walk<Blind>, T: Object> Plan<Root, T> {
    const GRAPH: &'static TypeGraph = &TypeGraph::of(Root::FORM);
    const ROUTE: &'static Route = &Route::new(Self::GRAPH, Wanted::Shape(T::SHAPE.get()));

    /// Whether the scan may recurse: if a type on the way that is not `T` may come again, or is not known.
    const MAY_PARK: bool = {
        let (mut at, mut may) = (0, Self::GRAPH.is_open());
        while at < Self::GRAPH.len() {
            let shape = Self::GRAPH.shape(at);
            let is_other = shape.id != T::SHAPE.get().id;
            may |= shape.is_generic || (is_other && Self::ROUTE.goes_below(shape) && Self::GRAPH.may_come_again(shape));
            at += 1;
        }
        may
    };
}

/// Its parts are separate variables, so that the optimiser can take it apart.
struct Scanner<'s, 'a, Root, T, Visit> {
    visit: &'s mut Visit,
    is_done: bool,
    fuel: u32,
    /// The `T`s that may have others below them wait here and in `alike`, so that one loop takes a tree of them.
    next: Option<&'a mut T>,
    alike: &'s mut Vec<&'a mut T>,
    parked: &'s mut Vec<&'a mut dyn Parked<'a, Root, T, Visit>>,
    root: PhantomData<Root>,
}

trait Parked<'a, Root, T, Visit> {
    fn resume(&'a mut self, scanner: &mut Scanner<'_, 'a, Root, T, Visit>);
}

impl<'a, U: Object, Root: Walk<Blind>, T: Object, Visit: FnMut(&mut T) -> bool> Parked<'a, Root, T, Visit> for U {
    #[inline]
    fn resume(&'a mut self, scanner: &mut Scanner<'_, 'a, Root, T, Visit>) {
        <U as Object>::fields(Access::Unique(self), scanner);
    }
}

impl<'a, Root: Walk<Blind>, T: Object, Visit: FnMut(&mut T) -> bool> FieldVisitor<'a>
    for Scanner<'_, 'a, Root, T, Visit>
{
    #[inline(always)]
    fn field<F: Slot>(&mut self, _: usize, value: Access<'a, F>) {
        F::each(value, self);
    }
}

impl<'a, Root: Walk<Blind>, T: Object, Visit: FnMut(&mut T) -> bool> NodeVisitor<'a>
    for Scanner<'_, 'a, Root, T, Visit>
{
    #[inline(always)]
    fn node<U: Object>(&mut self, node: Access<'a, U>) {
        let (Access::Unique(node), false) = (node, self.is_done) else { return };
        let leads_on = const { Plan::<Root, T>::ROUTE.goes_below(U::SHAPE.get()) };
        if TypeId::of::<U>() == TypeId::of::<T>() {
            match (node as &mut dyn Any).downcast_mut() {
                Some(node) if !leads_on => self.is_done = !(self.visit)(node),
                Some(node) if self.next.is_some() => self.alike.push(node),
                node => self.next = node,
            }
        } else if leads_on && const { Plan::<Root, T>::MAY_PARK } && self.fuel == 0 {
            self.parked.push(node);
        } else if leads_on {
            self.fuel = self.fuel.wrapping_sub(1);
            node.resume(self);
            self.fuel = self.fuel.wrapping_add(1);
        }
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.is_done
    }

    fn guarded<F: Slot>(&mut self, _: Access<'_, F>) {
        unreachable!("nodes in cells are written through the journal")
    }

    fn shared(&mut self, _: usize, _: &dyn Fn() -> Box<dyn Pointer>) {
        unreachable!("shared nodes are written through the journal")
    }
}
