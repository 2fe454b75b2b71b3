//! Visits every node of the graph that a goal wants, once.
//!
//! The scan is instantiated for each type on its way. What it may skip, where it may meet a node twice and where it may
//! recurse are constants, so over owned data it compiles to the loops that one would write.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;

use super::preorder::{Preorder, Run, Siblings};
use super::roots::first_of;
use super::{AnyNode, Graph, Handle, NodeId, NodeSet, RelationshipId, RootTypes, Roots, Source, SourceVisitor};
use crate::context::{Context, Flow, Site};
use crate::memory::{Buffer, Parcel, Ref};
use crate::schema::{Descent, FieldInfo, FieldVisitor, Fields, NodeType, NodeVisitor, Route, Walk, Wanted, stepwise};

/// How deep a scan recurses before it parks nodes on the heap. It exceeds the height of a balanced tree.
const FUEL: u32 = 48;

/// What a scan looks for.
pub(crate) trait Aim {
    const WANTED: Wanted;
}

/// Receives the nodes that its aim wants.
pub(crate) trait Goal<'q> {
    type Aim: Aim;

    fn found<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow;
    fn found_erased(&mut self, node: AnyNode<'q>) -> Flow;

    /// Whether to enter a field that its aim can lead into, for a goal that knows more when the query runs.
    #[inline(always)]
    fn enters<Sight, F: Walk<Sight>>(&self) -> bool {
        true
    }

    /// Takes the captured objects that it can read with their type.
    #[cfg(feature = "store")]
    #[inline(always)]
    fn take_blocks(&mut self, _: &mut crate::dynamic::store::Members<'_, 'q>) -> Flow {
        Ok(())
    }
}

pub(super) struct Plan<R, A>(PhantomData<(R, A)>);

impl<R: RootTypes, A: Aim> Plan<R, A> {
    pub(super) const ROUTE: &'static Route = &Route::new(R::GRAPH, A::WANTED);
}

impl<'q, R: Roots<'q>> Graph<'q, R> {
    #[inline(always)]
    pub(crate) fn scan_for<G: Goal<'q>>(self, mut goal: G) -> Flow {
        #[cfg(feature = "store")]
        if const { R::HAS_STORE } {
            return self.scan_captured(goal);
        }
        if const { R::GRAPH.is_open() } {
            return self.scan_erased(G::Aim::WANTED, &mut |node| goal.found_erased(node));
        }
        if const { R::GRAPH.shares_anything() || Plan::<R, G::Aim>::ROUTE.recurses() } {
            self.scan_with(&mut goal, &mut NodeSet::default(), &mut Vec::new())
        } else {
            // These stay empty, and dropping them would cost more than a small scan does.
            self.scan_with(&mut goal, &mut ManuallyDrop::new(NodeSet::default()), &mut ManuallyDrop::new(Vec::new()))
        }
    }

    #[inline(always)]
    fn scan_with<G: Goal<'q>>(
        self,
        goal: &mut G,
        seen: &mut NodeSet<AnyNode<'q>>,
        parked: &mut Vec<Parked<'q, R, G>>,
    ) -> Flow {
        let mut scan = Scan { cx: self.cx, goal, seen, parked };
        self.roots.each(&mut scan)?;
        if const { Plan::<R, G::Aim>::ROUTE.recurses() } {
            while let Some(Parked(node, resume)) = scan.parked.pop() {
                resume(&mut scan, node)?;
            }
        }
        Ok(())
    }
}

/// Its parts are separate variables, so that the optimiser can take the goal apart.
struct Scan<'s, 'q, R, G> {
    cx: &'q Context,
    goal: &'s mut G,
    seen: &'s mut NodeSet<AnyNode<'q>>,
    parked: &'s mut Vec<Parked<'q, R, G>>,
}

struct Parked<'q, R, G>(Parcel<'q>, fn(&mut Scan<'_, 'q, R, G>, Parcel<'q>) -> Flow);

impl<'q, R: RootTypes, G: Goal<'q>> Scan<'_, 'q, R, G> {
    /// Takes up a node that has just been met. Gives `None` if there is nothing to do for it.
    #[inline(always)]
    fn admit<Sight, T: Fields<Sight>>(&mut self, node: Ref<'q, T>, by: RelationshipId) -> Option<Ref<'q, T>> {
        if const { size_of::<T>() == 0 } {
            return Some(by.identify(self.cx, node));
        }
        let is_new = !const { R::GRAPH.may_meet_twice(T::SHAPE.get()) };
        (is_new || self.seen.insert_id(NodeId::of(node), size_of::<T>())).then_some(node)
    }

    #[inline(always)]
    fn descend<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>, fuel: u32) -> Flow {
        if const { matches!(Plan::<R, G::Aim>::ROUTE.descent(T::SHAPE.get()), Descent::Flat) } {
            self.visit::<Sight, T, _>(node, fuel, &mut AtOnce)
        } else if const { matches!(Plan::<R, G::Aim>::ROUTE.descent(T::SHAPE.get()), Descent::Loop) } {
            self.visit_tree::<Sight, T>(node, fuel)
        } else if fuel > 0 {
            self.recurse::<Sight, T>(node, fuel - 1)
        } else {
            self.park::<Sight, T>(node);
            Ok(())
        }
    }

    #[inline(always)]
    fn visit_tree<Sight: 'static, T: Fields<Sight>>(&mut self, mut node: Ref<'q, T>, fuel: u32) -> Flow {
        let mut buffer = Buffer::new();
        let mut pending = Preorder::<Ref<'q, T>, _>::new(&mut buffer);
        loop {
            self.visit::<Sight, T, _>(node, fuel, &mut pending)?;
            let Some(next) = pending.next() else { return Ok(()) };
            node = next;
        }
    }

    #[cold]
    #[inline(never)]
    fn park<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) {
        self.parked.push(Parked(Parcel::new(node), |scan, node| {
            node.open().map_or(Ok(()), |node| scan.recurse::<Sight, T>(node, FUEL))
        }));
    }

    /// Among types that lead to each other, the optimiser would inline this until the code is exponentially large.
    #[inline(never)]
    fn recurse<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>, fuel: u32) -> Flow {
        self.visit::<Sight, T, _>(node, fuel, &mut AtOnce)
    }

    /// For a child that has its parent's shape and other generic arguments.
    #[inline(never)]
    fn detour<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>, fuel: u32) -> Flow {
        self.descend::<Sight, T>(node, fuel)
    }

    #[inline(always)]
    fn visit<Sight: 'static, T: Fields<Sight>, A: Alike<'q, T>>(
        &mut self,
        node: Ref<'q, T>,
        fuel: u32,
        alike: &mut A,
    ) -> Flow {
        if const { G::Aim::WANTED.includes(T::SHAPE.get()) } {
            self.goal.found::<Sight, T>(node)?;
        }
        let (node, next) = (node.entered(self.cx), RelationshipId { owner: NodeId::of(node), field: 0, ordinal: 0 });
        node.get().fields(&mut Below { scan: self, node, next, fuel, alike, sight: PhantomData::<Sight> })
    }
}

/// What becomes of the children that have their parent's type.
trait Alike<'q, T> {
    const WAIT: bool;

    fn defer(&mut self, children: Run<'q, T>);
}

/// They are visited like any other.
struct AtOnce;

impl<'q, T> Alike<'q, T> for AtOnce {
    const WAIT: bool = false;

    fn defer(&mut self, _: Run<'q, T>) {}
}

impl<'q, T> Alike<'q, T> for Preorder<'_, Ref<'q, T>, Run<'q, T>> {
    const WAIT: bool = true;

    #[inline(always)]
    fn defer(&mut self, children: Run<'q, T>) {
        self.add(children);
    }
}

/// Visits what is in the fields of one node.
struct Below<'b, 's, 'q, R, G, Sight, T, A> {
    scan: &'b mut Scan<'s, 'q, R, G>,
    node: Ref<'q, T>,
    next: RelationshipId,
    fuel: u32,
    alike: &'b mut A,
    sight: PhantomData<Sight>,
}

impl<'q, R: RootTypes, G: Goal<'q>, Own: 'static, T: Fields<Own>, A: Alike<'q, T>> FieldVisitor<'q>
    for Below<'_, '_, 'q, R, G, Own, T, A>
{
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if const { Plan::<R, G::Aim>::ROUTE.enters(F::FORM) } && self.scan.goal.enters::<Sight, F>() {
            (self.next.field, self.next.ordinal) = (NAME, 0);
            F::nodes(self.node.beside(value), Site { cx: self.scan.cx, field: info }, self)
        } else {
            Ok(())
        }
    }
}

impl<'q, R: RootTypes, G: Goal<'q>, Own: 'static, T: Fields<Own>, A: Alike<'q, T>> NodeVisitor<'q>
    for Below<'_, '_, 'q, R, G, Own, T, A>
{
    const FOLLOWS_KEYS: bool = false;

    #[inline(always)]
    fn node<Sight: 'static, U: Fields<Sight>>(&mut self, child: Ref<'q, U>) -> Flow {
        let Some(child) = self.scan.admit::<Sight, U>(child, self.next.advance()) else { return Ok(()) };
        if const { A::WAIT && U::SHAPE.get().id == T::SHAPE.get().id } {
            match child.relabel::<T>() {
                Some(child) if is_seen_alike::<T, Own, Sight>() => self.alike.defer(Run::only(child)),
                _ => self.scan.detour::<Sight, U>(child, self.fuel)?,
            }
            Ok(())
        } else {
            self.scan.descend::<Sight, U>(child, self.fuel)
        }
    }

    #[inline(always)]
    fn takes_slice<Sight, Item>(&mut self, items: Ref<'q, [Item]>) -> bool {
        if const { A::WAIT && !R::GRAPH.may_meet_twice(T::SHAPE.get()) }
            && is_seen_alike::<T, Own, Sight>()
            && let Some(children) = items.relabel_items::<T>()
        {
            self.next.ordinal += children.get().len();
            if let Some(children) = Run::of(children) {
                self.alike.defer(children);
            }
            return true;
        }
        false
    }

    fn object(&mut self, _: AnyNode<'q>) -> Flow {
        unreachable!("a graph with trait objects is scanned without its types")
    }
}

stepwise!([R: RootTypes, G: Goal<'q>] Scan<'_, 'q, R, G>, descend);

/// Whether a `T` has the same fields to both sights.
#[inline(always)]
fn is_seen_alike<T: NodeType, One, Other>() -> bool {
    (const { !T::SHAPE.get().is_generic }) || typeid::of::<One>() == typeid::of::<Other>()
}

/// Visits the nodes of one argument.
struct Start<'b, 's, 'q, R, G> {
    scan: &'b mut Scan<'s, 'q, R, G>,
    next: RelationshipId,
}

impl<'q, R: RootTypes, G: Goal<'q>> SourceVisitor<'q> for Scan<'_, 'q, R, G> {
    #[inline(always)]
    fn source<Sight, T: Walk<Sight> + ?Sized>(&mut self, source: Source<'q, T, Sight>) -> Flow {
        if const { Plan::<R, G::Aim>::ROUTE.enters(T::FORM) } {
            source.nodes(&mut Start { scan: self, next: first_of(source.site.field) })
        } else {
            Ok(())
        }
    }
}

impl<'q, R: RootTypes, G: Goal<'q>> NodeVisitor<'q> for Start<'_, '_, 'q, R, G> {
    const FOLLOWS_KEYS: bool = false;

    #[inline(always)]
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        if const { R::GRAPH.is_large() } {
            T::call_roll::<Scan<'_, 'q, R, G>>();
        }
        let node = self.scan.admit::<Sight, T>(node, self.next.advance());
        node.map_or(Ok(()), |node| self.scan.descend::<Sight, T>(node, FUEL))
    }

    fn object(&mut self, _: AnyNode<'q>) -> Flow {
        unreachable!("a graph with trait objects is scanned without its types")
    }
}

/// Wants the nodes that have one of the fields `N`.
pub(crate) struct WithFields<N>(PhantomData<N>);

impl<N: super::Names> Aim for WithFields<N> {
    const WANTED: Wanted = Wanted::Fields(N::NAMES);
}

/// Hands on what an aim wants, without its type.
pub(crate) struct Erasing<A, F>(pub(crate) F, pub(crate) PhantomData<A>);

impl<'q, A: Aim, F: FnMut(AnyNode<'q>) -> Flow> Goal<'q> for Erasing<A, F> {
    type Aim = A;

    #[inline(always)]
    fn found<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        self.0(AnyNode::new::<Sight, T>(node))
    }

    #[inline(always)]
    fn found_erased(&mut self, node: AnyNode<'q>) -> Flow {
        self.0(node.erase())
    }
}

impl<'q, R: Roots<'q>> Graph<'q, R> {
    /// `MATCH (n)`
    #[inline(always)]
    pub fn scan_all(self, visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        #[cfg(feature = "store")]
        let mut visit = visit;
        #[cfg(feature = "store")]
        if const { R::HAS_STORE }
            && let Some(store) = self.roots.store()
        {
            store.scan(None, &mut visit)?;
        }
        self.scan_for(Erasing(visit, PhantomData::<WithFields<super::AllNames>>))
    }
}
