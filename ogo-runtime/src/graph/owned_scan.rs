//! The scan of what a root owns, where its types are not all known.
//!
//! An owned node has one owner, so this part of a graph needs no visited set. The scan is compiled once for each type
//! and not for each query, and goes behind a trait object by one virtual call.

use alloc::vec::Vec;

use super::erased::may_hold_nodes;
use super::roots::first_of;
use super::{AnyNode, Handle, NodeId, Receiver, RelationshipId, Source, SourceVisitor};
use crate::containers::AsNode;
use crate::context::{Context, Flow, Site};
use crate::memory::{Parcel, Ref};
use crate::schema::{FieldInfo, FieldVisitor, Fields, Form, Full, NodeVisitor, Shape, Walk, stepwise};

/// How deep it recurses before it parks nodes on the heap.
const FUEL: u32 = 48;

/// Visits the nodes that owning pointers lead to.
pub struct OwnedScan<'s, 'q> {
    cx: &'q Context,
    /// The id of the shape that is wanted, and which of its bits count.
    wanted: (u64, u64),
    found: &'s mut dyn Receiver<'q>,
    /// Takes the nodes that other pointers lead to. Without it, those pointers are not opened.
    shared: Option<&'s mut Vec<AnyNode<'q>>>,
    /// The way to the trait object that is being entered.
    way: Ref<'q, ()>,
    fuel: u32,
    parked: Vec<Parked<'q>>,
}

struct Parked<'q>(Parcel<'q>, fn(&mut OwnedScan<'_, 'q>, Parcel<'q>) -> Flow);

impl<'s, 'q> OwnedScan<'s, 'q> {
    /// With no shape, it finds every node.
    #[inline(always)]
    pub(super) fn new(
        cx: &'q Context,
        shape: Option<&Shape>,
        found: &'s mut dyn Receiver<'q>,
        shared: Option<&'s mut Vec<AnyNode<'q>>>,
    ) -> Self {
        let wanted = shape.map_or((0, 0), |shape| (shape.id, u64::MAX));
        Self { cx, wanted, found, shared, way: Ref::constant(&()), fuel: FUEL, parked: Vec::new() }
    }

    /// See [`AsNode::__scan`].
    #[inline(always)]
    pub fn behind<T: Fields<Full>>(&mut self, node: &'q T) -> Option<Flow> {
        if const { size_of::<T>() == 0 } { None } else { Some(self.visit::<Full, T>(self.way.beside(node))) }
    }

    #[inline(always)]
    fn wants(&self, shape_id: u64) -> bool {
        shape_id & self.wanted.1 == self.wanted.0
    }

    #[inline(always)]
    fn visit<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        if self.wants(const { T::SHAPE.get().id }) {
            self.found.take(AnyNode::new::<Sight, T>(node))?;
        }
        if const { may_hold_nodes(T::SHAPE.get()) } { self.below::<Sight, T>(node) } else { Ok(()) }
    }

    fn below<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        T::call_roll::<OwnedScan<'_, 'q>>();
        if self.fuel == 0 {
            self.park(Parked(Parcel::new(node), |scan, node| match node.open() {
                Some(node) => scan.below::<Sight, T>(node),
                None => Ok(()),
            }));
            return Ok(());
        }
        self.fuel -= 1;
        let (way, owner) = (node.entered(self.cx).beside(&()), NodeId::of(node));
        node.get().fields(&mut Below { scan: self, way, owner })?;
        self.fuel += 1;
        Ok(())
    }

    #[cold]
    fn park(&mut self, node: Parked<'q>) {
        self.parked.push(node);
    }

    #[inline(always)]
    fn enter<Sight, F: Walk<Sight> + ?Sized>(&mut self, at: Ref<'q, F>, site: Site<'q>, next: RelationshipId) -> Flow {
        if const { F::OWNS_OBJECTS || owns(F::FORM) } {
            F::nodes(at, site, &mut InField::<true> { scan: self, next })
        } else if self.shared.is_some() {
            F::nodes(at, site, &mut InField::<false> { scan: self, next })
        } else {
            Ok(())
        }
    }

    /// A zero-sized node is known by the one relationship that leads to it, whatever the pointer.
    #[inline(never)]
    fn set_aside(&mut self, node: AnyNode<'q>, by: RelationshipId) -> Flow {
        let node = AnyNode::from_erased(by.identify(self.cx, node.at()));
        if node.is_zero_sized() && !may_hold_nodes(node.shape()) {
            return if self.wants(node.shape().id) { self.found.take(node) } else { Ok(()) };
        }
        if let Some(shared) = &mut self.shared {
            shared.push(node);
        }
        Ok(())
    }
}

stepwise!([] OwnedScan<'_, 'q>, below);

/// Whether nothing else owns the nodes in a field of this form.
pub(super) const fn owns(form: &Form) -> bool {
    match *form {
        Form::Leaf | Form::Shared(Form::Leaf) | Form::Group([]) => true,
        Form::Node(shape, _) => match shape.get().target() {
            Some(target) => owns(target),
            None => true,
        },
        Form::Group([first, rest @ ..]) => owns(first) && owns(&Form::Group(rest)),
        _ => false,
    }
}

impl<'q> SourceVisitor<'q> for OwnedScan<'_, 'q> {
    #[inline(always)]
    fn source<Sight, T: Walk<Sight> + ?Sized>(&mut self, source: Source<'q, T, Sight>) -> Flow {
        self.enter::<Sight, T>(source.at, source.site, first_of(source.site.field))?;
        while let Some(Parked(node, resume)) = self.parked.pop() {
            resume(self, node)?;
        }
        Ok(())
    }
}

struct Below<'b, 's, 'q> {
    scan: &'b mut OwnedScan<'s, 'q>,
    way: Ref<'q, ()>,
    owner: NodeId,
}

impl<'q> FieldVisitor<'q> for Below<'_, '_, 'q> {
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if const { !F::FORM.holds_nodes() } {
            return Ok(());
        }
        let first = RelationshipId { owner: self.owner, field: NAME, ordinal: 0 };
        self.scan.enter::<Sight, F>(self.way.beside(value), Site { cx: self.scan.cx, field: info }, first)
    }
}

struct InField<'b, 's, 'q, const OWNS: bool> {
    scan: &'b mut OwnedScan<'s, 'q>,
    next: RelationshipId,
}

impl<'q, const OWNS: bool> NodeVisitor<'q> for InField<'_, '_, 'q, OWNS> {
    #[inline(always)]
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        if const { OWNS && size_of::<T>() != 0 } {
            self.next.advance();
            self.scan.visit::<Sight, T>(node)
        } else {
            self.object(AnyNode::new::<Sight, T>(node))
        }
    }

    #[inline(always)]
    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        self.scan.set_aside(node, self.next.advance())
    }

    #[inline(always)]
    fn pointer<P: AsNode + ?Sized>(&mut self, pointer: Ref<'q, P>) -> Flow {
        if OWNS {
            self.scan.way = pointer.beside(&());
            if let Some(flow) = pointer.get().__scan(self.scan) {
                self.next.advance();
                return flow;
            }
            core::hint::cold_path();
        }
        self.object(AnyNode::behind(pointer))
    }
}
