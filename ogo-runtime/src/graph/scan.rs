//! Visits every node of the graph that a goal wants, once.
//!
//! The scan is instantiated for each type on its way. What it may skip, where it may meet a node twice and where it may
//! recurse are constants, so over owned data it compiles to the loops that one would write.

use alloc::vec::Vec;
use core::any::TypeId;
use core::marker::PhantomData;

use super::roots::first_of;
use super::{AnyNode, Graph, Handle, NodeId, NodeSet, RelationshipId, RootTypes, Roots, Source, SourceVisitor};
use crate::context::{Context, Flow, Outcome, Site};
use crate::memory::{Parcel, Ref};
use crate::schema::{FieldInfo, FieldVisitor, Fields, NodeVisitor, Route, Walk, Wanted};

/// How deep a walk recurses before it parks nodes on the heap. It exceeds the height of any balanced tree.
pub(super) const FUEL: u32 = 64;

/// What a scan looks for.
pub(crate) trait Aim {
    const WANTED: Wanted;
}

/// Receives the nodes that its aim wants.
pub(crate) trait Goal<'q> {
    type Aim: Aim;

    fn found<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow;
    fn found_erased(&mut self, node: AnyNode<'q>) -> Flow;
}

pub(super) struct Plan<R, A>(PhantomData<(R, A)>);

impl<R: RootTypes, A: Aim> Plan<R, A> {
    pub(super) const ROUTE: &'static Route = &Route::new(R::GRAPH, A::WANTED);
}

impl<'q, R: Roots<'q>> Graph<'q, R> {
    #[inline(always)]
    pub(crate) fn scan_for<G: Goal<'q>>(self, mut goal: G) -> Flow {
        if const { R::GRAPH.is_open() } {
            return self.scan_erased(G::Aim::WANTED, &mut |node| goal.found_erased(node));
        }
        let mut scan = Scan::<R, G> { cx: self.cx, goal, seen: NodeSet::default(), parked: Vec::new() };
        self.roots.each(&mut scan)?;
        while let Some((node, resume)) = scan.parked.pop() {
            resume(&mut scan, node)?;
        }
        Ok(())
    }

    /// The scan of a graph whose types are not all known, where any node may be met twice.
    fn scan_erased(self, wanted: Wanted, found: &mut dyn FnMut(AnyNode<'q>) -> Flow) -> Flow {
        let mut frontier = Frontier { cx: self.cx, next: first_of(&ANY), seen: NodeSet::default(), stack: Vec::new() };
        self.roots.each(&mut frontier)?;
        frontier.run(wanted, found)
    }
}

const ANY: FieldInfo = FieldInfo::argument("");

struct Scan<'q, R, G> {
    cx: &'q Context,
    goal: G,
    seen: NodeSet<AnyNode<'q>>,
    parked: Vec<(Parcel<'q>, Resume<'q, Self>)>,
}

type Resume<'q, Scan> = fn(&mut Scan, Parcel<'q>) -> Flow;

impl<'q, R: RootTypes, G: Goal<'q>> Scan<'q, R, G> {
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
        if const { !Plan::<R, G::Aim>::ROUTE.may_recurse(T::SHAPE.get()) } {
            self.visit::<Sight, T, false>(node, fuel).map(drop)
        } else if fuel > 0 {
            self.recurse::<Sight, T>(node, fuel - 1)
        } else {
            self.park::<Sight, T>(node);
            Ok(())
        }
    }

    #[cold]
    #[inline(never)]
    fn park<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) {
        let resume: Resume<'q, Self> =
            |scan, node| node.open().map_or(Ok(()), |node| scan.recurse::<Sight, T>(node, FUEL));
        self.parked.push((Parcel::new(node), resume));
    }

    /// The last child of the node's own type is visited by looping, so a list needs no stack.
    fn recurse<Sight: 'static, T: Fields<Sight>>(&mut self, mut node: Ref<'q, T>, fuel: u32) -> Flow {
        while let Some(last) = self.visit::<Sight, T, true>(node, fuel)? {
            node = last;
        }
        Ok(())
    }

    #[inline(always)]
    fn visit<Sight: 'static, T: Fields<Sight>, const LOOPS: bool>(
        &mut self,
        node: Ref<'q, T>,
        fuel: u32,
    ) -> Outcome<Option<Ref<'q, T>>> {
        if const { G::Aim::WANTED.includes(T::SHAPE.get()) } {
            self.goal.found::<Sight, T>(node)?;
        }
        let (node, next) = (node.entered(self.cx), RelationshipId { owner: NodeId::of(node), field: 0, ordinal: 0 });
        let mut below = Below::<R, G, Sight, T, LOOPS> { scan: self, node, next, fuel, last: None, sight: PhantomData };
        node.get().fields(&mut below)?;
        Ok(below.last)
    }
}

/// Visits what is in the fields of one node.
struct Below<'s, 'q, R, G, Sight, T, const LOOPS: bool> {
    scan: &'s mut Scan<'q, R, G>,
    node: Ref<'q, T>,
    next: RelationshipId,
    fuel: u32,
    last: Option<Ref<'q, T>>,
    sight: PhantomData<Sight>,
}

impl<'q, R: RootTypes, G: Goal<'q>, Own: 'static, T: Fields<Own>, const LOOPS: bool> FieldVisitor<'q>
    for Below<'_, 'q, R, G, Own, T, LOOPS>
{
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if const { Plan::<R, G::Aim>::ROUTE.enters(F::FORM) } {
            (self.next.field, self.next.ordinal) = (NAME, 0);
            F::nodes(self.node.beside(value), Site { cx: self.scan.cx, field: info }, self)
        } else {
            Ok(())
        }
    }
}

impl<'q, R: RootTypes, G: Goal<'q>, Own: 'static, T: Fields<Own>, const LOOPS: bool> NodeVisitor<'q>
    for Below<'_, 'q, R, G, Own, T, LOOPS>
{
    const FOLLOWS_KEYS: bool = false;

    #[inline(always)]
    fn node<Sight: 'static, U: Fields<Sight>>(&mut self, child: Ref<'q, U>) -> Flow {
        let Some(child) = self.scan.admit::<Sight, U>(child, self.next.advance()) else { return Ok(()) };
        if const { LOOPS && U::SHAPE.get().id == T::SHAPE.get().id }
            && TypeId::of::<Sight>() == TypeId::of::<Own>()
            && let Some(alike) = child.relabel::<T>()
        {
            return self.last.replace(alike).map_or(Ok(()), |earlier| self.scan.descend::<Own, T>(earlier, self.fuel));
        }
        self.scan.descend::<Sight, U>(child, self.fuel)
    }

    fn object(&mut self, _: AnyNode<'q>) -> Flow {
        unreachable!("a graph with trait objects is scanned without its types")
    }
}

/// Visits the nodes of one argument.
struct Start<'s, 'q, R, G> {
    scan: &'s mut Scan<'q, R, G>,
    next: RelationshipId,
}

impl<'q, R: RootTypes, G: Goal<'q>> SourceVisitor<'q> for Scan<'q, R, G> {
    #[inline(always)]
    fn source<Sight, T: Walk<Sight> + ?Sized>(&mut self, source: Source<'q, T, Sight>) -> Flow {
        if const { Plan::<R, G::Aim>::ROUTE.enters(T::FORM) } {
            source.nodes(&mut Start { scan: self, next: first_of(source.site.field) })
        } else {
            Ok(())
        }
    }
}

impl<'q, R: RootTypes, G: Goal<'q>> NodeVisitor<'q> for Start<'_, 'q, R, G> {
    const FOLLOWS_KEYS: bool = false;

    #[inline(always)]
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        let node = self.scan.admit::<Sight, T>(node, self.next.advance());
        node.map_or(Ok(()), |node| self.scan.descend::<Sight, T>(node, FUEL))
    }

    fn object(&mut self, _: AnyNode<'q>) -> Flow {
        unreachable!("a graph with trait objects is scanned without its types")
    }
}

struct Frontier<'q> {
    cx: &'q Context,
    next: RelationshipId,
    seen: NodeSet<AnyNode<'q>>,
    stack: Vec<AnyNode<'q>>,
}

impl<'q> Frontier<'q> {
    fn run(mut self, wanted: Wanted, found: &mut dyn FnMut(AnyNode<'q>) -> Flow) -> Flow {
        // A node is marked when it is visited, so one that is also an argument is met within its arena's owner first.
        self.stack.reverse();
        while let Some(node) = self.stack.pop() {
            if !self.seen.insert(node) {
                continue;
            }
            if wanted.includes(node.shape()) {
                found(node)?;
            }
            let siblings = self.stack.len();
            node.neighbours(self.cx, &[], |child| {
                self.stack.push(child);
                Ok(())
            })?;
            self.stack[siblings..].reverse();
        }
        Ok(())
    }
}

impl<'q> SourceVisitor<'q> for Frontier<'q> {
    fn source<Sight, T: Walk<Sight> + ?Sized>(&mut self, source: Source<'q, T, Sight>) -> Flow {
        self.next = first_of(source.site.field);
        source.nodes(self)
    }
}

impl<'q> NodeVisitor<'q> for Frontier<'q> {
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        self.object(AnyNode::new::<Sight, T>(node))
    }

    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        self.stack.push(AnyNode::from_erased(self.next.advance().identify(self.cx, node.at())));
        Ok(())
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
        self.scan_for(Erasing(visit, PhantomData::<WithFields<super::AllNames>>))
    }
}
