//! The walk itself.
//!
//! It is instantiated once for each type, whatever the tokens are, so its size is linear in the types. It recurses as a
//! hand-written visitor does. Below a trait object, or once it is deep, it goes on without types and with its own stack.

use alloc::vec::Vec;
use core::marker::PhantomData;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::kinds::known;
use super::road_map::{RoadMap, Signposts};
use super::tables::{Effect, Known};
use super::{Guide, KindSet, Kinds, Strategy, Tokens};
use crate::context::{Context, Flow, Outcome, Site};
use crate::graph::{
    AnyNode, Graph, Handle, Link, Node, NodeId, RelationshipId, Roots, Source, SourceVisitor, first_of,
};
use crate::memory::Ref;
use crate::schema::{
    Descent, FieldInfo, FieldVisitor, Fields, NodeType, NodeVisitor, Route, Shape, Walk, Wanted, stepwise,
};

/// How deep the walk recurses.
const FUEL: u32 = if cfg!(debug_assertions) { 48 } else { 512 };

impl<'q, R: Roots<'q>> Graph<'q, R> {
    /// Follows the strategy `S`, whose types are `kinds`, from the root.
    #[inline(always)]
    pub fn traverse<S: Strategy, K: Kinds<'q>, G: Guide<'q, N>, N>(
        self,
        kinds: K,
        guide: G,
        notes: &mut N,
    ) -> (Flow, G) {
        // Naming the map makes the build check the strategy, even if no field is ever entered.
        const { _ = Walker::<R, S, K, G, N>::MAP };
        let mut walker =
            Walker::<R, S, K, G, N> { cx: self.cx, kinds, guide, met: HashMap::default(), plan: PhantomData };
        (self.roots.each(&mut Start { walker: &mut walker, notes, next: first_of(&ROOT) }), walker.guide)
    }
}

struct Walker<'q, R, S, K, G, N> {
    cx: &'q Context,
    kinds: K,
    guide: G,
    /// Only the nodes that can be met twice.
    met: HashMap<NodeId, Met, FixedState>,
    plan: PhantomData<(R, S, N)>,
}

struct Met {
    sent: Tokens,
    was_target: bool,
    is_skipped: bool,
}

/// How a node is come to.
#[derive(Clone, Copy)]
struct Arrival {
    tokens: Tokens,
    is_root: bool,
}

/// What is to be done below and after a node.
struct Stay {
    onward: Tokens,
    is_first: bool,
}

impl<'q, R: Roots<'q>, S: Strategy, K: Kinds<'q>, G: Guide<'q, N>, N> Walker<'q, R, S, K, G, N> {
    const MAP: &'static RoadMap = &RoadMap::new(R::GRAPH, R::FORM, S::TABLES, K::LIST);

    #[inline(always)]
    fn kinds_of(&self, node: impl Handle<'q>) -> KindSet {
        self.kinds.matching(node) << 1 | 1
    }

    #[inline(always)]
    fn typed_kinds<Sight: 'static, T: Fields<Sight>>(&self, node: Ref<'q, T>) -> (KindSet, Effect) {
        if const { known(K::LIST, T::SHAPE.get()).may == known(K::LIST, T::SHAPE.get()).must } {
            return const { (known(K::LIST, T::SHAPE.get()).may, S::TABLES.effect(known(K::LIST, T::SHAPE.get()))) };
        }
        let kinds = self.kinds_of(Node::<T, (), Sight>::new(node));
        (kinds, S::TABLES.effect(Known::exactly(kinds)))
    }

    /// Reports a node to the guide. A node that is met again is only passed through, with the tokens that are new to it.
    #[inline(always)]
    fn enter(
        &mut self,
        notes: &mut N,
        node: impl Handle<'q>,
        (kinds, effect): (KindSet, Effect),
        by: Arrival,
        may_repeat: bool,
    ) -> Outcome<Stay> {
        let (onward, is_target) = match by.is_root {
            true => (effect.starts, kinds & S::TABLES.trivial != 0),
            false => (S::TABLES.onward(effect, by.tokens), by.tokens & effect.ends & S::TABLES.last_steps != 0),
        };
        if onward == 0 && !is_target {
            return Ok(Stay { onward, is_first: false });
        }
        if may_repeat && let Some(met) = self.met.get_mut(&node.id()) {
            let new = if met.is_skipped { 0 } else { onward & !met.sent };
            met.sent |= new;
            if is_target && !core::mem::replace(&mut met.was_target, true) {
                self.guide.target(notes, node)?;
            }
            return Ok(Stay { onward: new, is_first: false });
        }
        let goes_below = self.guide.before(notes, node)?;
        if may_repeat {
            self.met.insert(node.id(), Met { sent: onward, was_target: is_target, is_skipped: !goes_below });
        }
        if is_target {
            self.guide.target(notes, node)?;
        }
        Ok(Stay { onward: if goes_below { onward } else { 0 }, is_first: true })
    }

    /// Whether any node may be met twice. What is below a shared node is met again if that node is sent new tokens.
    const MAY_REPEAT: bool = R::GRAPH.shares_anything();

    const fn may_repeat(shape: &Shape) -> bool {
        let is_all_that_is_shared = S::TABLES.successors.len() == 1 && !R::GRAPH.has_keys() && !R::GRAPH.is_open();
        Self::MAY_REPEAT && (!is_all_that_is_shared || R::GRAPH.may_meet_twice(shape))
    }

    /// Whether any field of a node of this shape is ever entered.
    const fn leads_on(shape: &Shape) -> bool {
        let (mut fields, mut leads_on) = (shape.fields, shape.is_generic);
        while let [field, rest @ ..] = fields {
            leads_on |= Self::MAP.worth_carrying(shape, field.hash, field.form) != 0;
            fields = rest;
        }
        leads_on
    }

    #[inline(always)]
    fn visit<Sight: 'static, T: Fields<Sight>>(
        &mut self,
        notes: &mut N,
        node: Ref<'q, T>,
        by: Arrival,
        fuel: u32,
    ) -> Flow {
        let (handle, kinds) = (Node::<T, (), Sight>::new(node), self.typed_kinds::<Sight, T>(node));
        let Stay { onward, is_first } =
            self.enter(notes, handle, kinds, by, const { Self::may_repeat(T::SHAPE.get()) })?;
        if const { Self::leads_on(T::SHAPE.get()) } && onward != 0 {
            if const { matches!(Self::ROUTE.descent(T::SHAPE.get()), Descent::Recursion) } {
                self.call_below::<Sight, T>(notes, node, kinds.0, onward, fuel)?;
            } else {
                self.go_below::<Sight, T>(notes, node, kinds.0, onward, fuel)?;
            }
        }
        if is_first { self.guide.after(notes, handle) } else { Ok(()) }
    }

    /// Says where inlining must stop, lest there be a copy of the walk for each way through the types.
    const ROUTE: &'static Route = &Route::new(R::GRAPH, Wanted::Fields(&[]));

    #[inline(never)]
    fn call_below<Sight: 'static, T: Fields<Sight>>(
        &mut self,
        notes: &mut N,
        node: Ref<'q, T>,
        owner: KindSet,
        onward: Tokens,
        fuel: u32,
    ) -> Flow {
        self.go_below::<Sight, T>(notes, node, owner, onward, fuel)
    }

    /// Everything else on the way to the next such call is inlined, so that the walk recurses with these arguments.
    #[inline]
    fn go_below<Sight: 'static, T: Fields<Sight>>(
        &mut self,
        notes: &mut N,
        node: Ref<'q, T>,
        owner: KindSet,
        onward: Tokens,
        fuel: u32,
    ) -> Flow {
        let onward = narrowed(onward, const { Self::MAP.leaving(T::SHAPE.get()) });
        let (node, next) = (node.entered(self.cx), RelationshipId { owner: NodeId::of(node), field: 0, ordinal: 0 });
        let place = Place { owner, tokens: onward, next, fuel };
        node.get().fields(&mut Below { walker: self, notes, node, onward, place })
    }

    #[inline(always)]
    fn crossing(owner: KindSet, field: u64, held: impl FnOnce() -> KindSet) -> Tokens {
        if const { S::TABLES.links.is_empty() } {
            return Tokens::MAX;
        }
        S::TABLES.crossing(Known::exactly(owner), field, Known::exactly(held()))
    }

    #[inline(never)]
    fn visit_erased(&mut self, notes: &mut N, node: AnyNode<'q>, by: Arrival) -> Flow {
        let mut work = Vec::from([(node, Some(by))]);
        while let Some((node, arrival)) = work.pop() {
            let Some(by) = arrival else {
                self.guide.after(notes, node)?;
                continue;
            };
            let kinds = self.kinds_of(node);
            let stay =
                self.enter(notes, node, (kinds, S::TABLES.effect(Known::exactly(kinds))), by, Self::MAY_REPEAT)?;
            work.extend(stay.is_first.then_some((node, None)));
            let siblings = work.len();
            self.each_child(node, kinds, stay.onward, |child, tokens| {
                work.push((child, Some(Arrival { tokens, is_root: false })))
            })?;
            work[siblings..].reverse();
        }
        Ok(())
    }

    fn each_child(
        &self,
        node: AnyNode<'q>,
        kinds: KindSet,
        onward: Tokens,
        mut add: impl FnMut(AnyNode<'q>, Tokens),
    ) -> Flow {
        if onward == 0 {
            return Ok(());
        }
        node.relationships(self.cx, &[], |link, _| {
            let worth = const { &Signposts::of(Self::MAP) }.worth_bringing(link.end.shape());
            let tokens = onward & worth & Self::crossing(kinds, link.id().field, || self.kinds_of(link.end));
            if tokens != 0 {
                add(link.end, tokens);
            }
            Ok(())
        })
    }
}

stepwise!([R: Roots<'q>, S: Strategy, K: Kinds<'q>, G: Guide<'q, N>, N] Walker<'q, R, S, K, G, N>, visit);

/// Some `tokens`, all of which are `possible`. Where only one is, it need not be passed.
#[inline(always)]
fn narrowed(tokens: Tokens, possible: Tokens) -> Tokens {
    if possible.is_power_of_two() { possible } else { tokens & possible }
}

/// Where in a node's fields the walk is.
struct Place {
    owner: KindSet,
    tokens: Tokens,
    next: RelationshipId,
    fuel: u32,
}

struct Below<'b, 'q, W, N, T> {
    walker: &'b mut W,
    notes: &'b mut N,
    node: Ref<'q, T>,
    onward: Tokens,
    place: Place,
}

impl<'q, R: Roots<'q>, S: Strategy, K: Kinds<'q>, G: Guide<'q, N>, N, T: NodeType> FieldVisitor<'q>
    for Below<'_, 'q, Walker<'q, R, S, K, G, N>, N, T>
{
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if const { Walker::<R, S, K, G, N>::MAP.worth_carrying(T::SHAPE.get(), NAME, F::FORM) != 0 } {
            self.place.tokens =
                self.onward & const { Walker::<R, S, K, G, N>::MAP.worth_carrying(T::SHAPE.get(), NAME, F::FORM) };
            (self.place.next.field, self.place.next.ordinal) = (NAME, 0);
            if self.place.tokens != 0 {
                return F::nodes(self.node.beside(value), Site { cx: self.walker.cx, field: info }, self);
            }
        }
        Ok(())
    }
}

impl<'q, R: Roots<'q>, S: Strategy, K: Kinds<'q>, G: Guide<'q, N>, N, T> NodeVisitor<'q>
    for Below<'_, 'q, Walker<'q, R, S, K, G, N>, N, T>
{
    #[inline(always)]
    fn node<Sight: 'static, U: Fields<Sight>>(&mut self, child: Ref<'q, U>) -> Flow {
        let (walker, place) = (&mut *self.walker, &mut self.place);
        let child = place.next.advance().identify(walker.cx, child);
        let crossing = Walker::<R, S, K, G, N>::crossing(place.owner, place.next.field, || {
            walker.typed_kinds::<Sight, U>(child).0
        });
        let tokens = place.tokens & crossing & const { Walker::<R, S, K, G, N>::MAP.worth_bringing(U::SHAPE.get()) };
        let by = Arrival { tokens, is_root: false };
        if tokens == 0 {
            Ok(())
        } else if const { !R::GRAPH.may_come_again(U::SHAPE.get()) || !Walker::<R, S, K, G, N>::leads_on(U::SHAPE.get()) }
        {
            walker.visit::<Sight, U>(self.notes, child, by, place.fuel)
        } else if let Some(fuel) = place.fuel.checked_sub(1) {
            walker.visit::<Sight, U>(self.notes, child, by, fuel)
        } else {
            core::hint::cold_path();
            walker.visit_erased(self.notes, AnyNode::new::<Sight, U>(child), by)
        }
    }

    fn object(&mut self, child: AnyNode<'q>) -> Flow {
        let (walker, place) = (&mut *self.walker, &mut self.place);
        let child = AnyNode::from_erased(place.next.advance().identify(walker.cx, child.at()));
        let tokens =
            place.tokens & Walker::<R, S, K, G, N>::crossing(place.owner, place.next.field, || walker.kinds_of(child));
        walker.visit_erased(self.notes, child, Arrival { tokens, is_root: false })
    }
}

struct Start<'b, W, N> {
    walker: &'b mut W,
    notes: &'b mut N,
    next: RelationshipId,
}

const ROOT: FieldInfo = FieldInfo::argument("");
const AT_ROOT: Arrival = Arrival { tokens: 0, is_root: true };

impl<'q, R: Roots<'q>, S: Strategy, K: Kinds<'q>, G: Guide<'q, N>, N> SourceVisitor<'q>
    for Start<'_, Walker<'q, R, S, K, G, N>, N>
{
    #[inline(always)]
    fn source<Sight, T: Walk<Sight> + ?Sized>(&mut self, source: Source<'q, T, Sight>) -> Flow {
        self.next = first_of(source.site.field);
        source.nodes(self)
    }
}

impl<'q, R: Roots<'q>, S: Strategy, K: Kinds<'q>, G: Guide<'q, N>, N> NodeVisitor<'q>
    for Start<'_, Walker<'q, R, S, K, G, N>, N>
{
    #[inline(always)]
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, root: Ref<'q, T>) -> Flow {
        if const { R::GRAPH.is_large() } {
            T::call_roll::<Walker<'q, R, S, K, G, N>>();
        }
        self.walker.visit::<Sight, T>(self.notes, self.next.advance().identify(self.walker.cx, root), AT_ROOT, FUEL)
    }

    fn object(&mut self, root: AnyNode<'q>) -> Flow {
        self.walker.visit_erased(
            self.notes,
            AnyNode::from_erased(self.next.advance().identify(self.walker.cx, root.at())),
            AT_ROOT,
        )
    }
}
