//! Which nodes are pointed at: the anti-join behind `NOT (n)<--()`.

use alloc::{boxed::Box, vec};
use core::marker::PhantomData;

use super::scan::{Goal, WithFields};
use super::{AnyNode, Graph, Handle, Names, NodeId, NodeSet, RelationshipId, RootTypes, Roots};
use crate::context::{Context, Flow, Outcome, Site, Stop, until_stopped};
use crate::memory::Ref;
use crate::schema::{FieldInfo, FieldVisitor, Fields, Form, NodeVisitor, Walk, is_among};

/// The nodes that some relationship points at.
pub struct Targets<H> {
    /// Where the arena starts that the first of the fields points into, and a mark for each of its items.
    arena: usize,
    marks: Box<[bool]>,
    /// Those outside the arena. It is `None` until the graph has been read.
    others: Option<Box<NodeSet<H>>>,
}

impl<H> Default for Targets<H> {
    #[inline(always)]
    fn default() -> Self {
        Self { arena: 0, marks: Box::default(), others: None }
    }
}

#[inline(always)]
fn position(arena: usize, node: NodeId, stride: usize) -> usize {
    node.address.wrapping_sub(arena) / stride
}

impl<'q, H: Handle<'q>> Targets<H> {
    /// `(node)<-[:names]-()`
    #[inline(always)]
    pub fn contain<N: Names>(&mut self, graph: &Graph<'q, impl Roots<'q>>, node: H) -> Outcome<bool> {
        if let Some(mark) = self.mark(node) {
            return Ok(mark);
        }
        core::hint::cold_path();
        if self.others.is_none() {
            *self = Self::collect::<N, _>(*graph)?;
        }
        let mark = self.mark(node);
        Ok(mark.unwrap_or_else(|| self.others.as_mut().is_some_and(|others| Self::is_among(others, node))))
    }

    #[inline(always)]
    fn mark(&self, node: H) -> Option<bool> {
        if H::TYPED { self.marks.get(position(self.arena, node.id(), node.stride())).copied() } else { None }
    }

    /// Out of line, which leaves the registers to a loop over an arena.
    #[inline(never)]
    fn is_among(others: &mut NodeSet<H>, node: H) -> bool {
        others.contains(node)
    }

    #[inline(never)]
    fn collect<N: Names, R: Roots<'q>>(graph: Graph<'q, R>) -> Outcome<Self> {
        let (cx, mut arena) = (graph.cx, Arena::NONE);
        if const { H::TYPED && R::GRAPH.has_keys() } {
            until_stopped(|stop| {
                graph.scan_for(FirstField::<H, N> { cx, arena: &mut arena, stop, names: PhantomData })
            })?;
        }
        let (mut marks, mut others): (Box<[bool]>, _) = (vec![false; arena.len].into(), Box::default());
        graph.scan_for(Marking::<H, R, N> { cx, arena, marks: &mut marks, others: &mut others, names: PhantomData })?;
        Ok(Self { arena: arena.address, marks, others: Some(others) })
    }
}

#[derive(Clone, Copy)]
struct Arena {
    address: usize,
    len: usize,
    /// The token of the way of keys that lead to it.
    way: usize,
}

impl Arena {
    /// No way has the greatest token.
    const NONE: Self = Self { address: 0, len: 0, way: usize::MAX };

    /// The arena of `H`s that the keys in a field of type `F` are positions in.
    #[inline(always)]
    fn of<'q, H: Handle<'q>, Sight, F: Walk<Sight> + 'q>(way: Ref<'q, ()>) -> Option<Self> {
        let block = F::block(way).filter(|block| H::can_be(block.item_type))?;
        Some(Self { address: block.address(), len: block.len, way: way.way().token() })
    }
}

/// Finds the arena of the first field that has one of the names `N`.
struct FirstField<'t, 'q, H, N> {
    cx: &'q Context,
    arena: &'t mut Arena,
    stop: &'t mut Stop,
    names: PhantomData<(H, N)>,
}

impl<'q, H: Handle<'q>, N: Names> Goal<'q> for FirstField<'_, 'q, H, N> {
    type Aim = WithFields<N>;

    #[inline(always)]
    fn found<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        node.get().fields(&mut (node.entered(self.cx).beside(&()), self))
    }

    fn found_erased(&mut self, _: AnyNode<'q>) -> Flow {
        self.stop.now()
    }
}

impl<'q, H: Handle<'q>, N: Names> FieldVisitor<'q> for (Ref<'q, ()>, &mut FirstField<'_, 'q, H, N>) {
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(&mut self, _: &'static FieldInfo, _: &'q F) -> Flow {
        let (way, first) = self;
        if const { !is_among(NAME, N::NAMES) || !F::FORM.holds_nodes() } {
            return Ok(());
        }
        *first.arena = Arena::of::<H, Sight, F>(*way).unwrap_or(Arena::NONE);
        first.stop.now()
    }
}

struct Marking<'t, 'q, H, R, N> {
    cx: &'q Context,
    arena: Arena,
    marks: &'t mut [bool],
    others: &'t mut NodeSet<H>,
    names: PhantomData<(R, N)>,
}

impl<'q, H: Handle<'q>, R: RootTypes, N: Names> Marking<'_, 'q, H, R, N> {
    #[inline(always)]
    fn mark(&mut self, id: NodeId, stride: usize) {
        if H::can_be(id.node_type) {
            match self.marks.get_mut(position(self.arena.address, id, stride)) {
                Some(mark) => *mark = true,
                None => _ = self.others.insert_id(id, stride),
            }
        }
    }

    /// Whether the keys in a field of type `F` are positions in the arena.
    #[inline(always)]
    fn leads_to_arena<Sight, F: Walk<Sight> + 'q>(&self, way: Ref<'q, ()>) -> bool {
        if const { R::GRAPH.is_one_field(N::NAMES) } {
            return way.way().token() == self.arena.way;
        }
        let Arena { address, len, .. } = self.arena;
        Arena::of::<H, Sight, F>(way).is_some_and(|own| (own.address, own.len) == (address, len))
    }
}

impl<'q, H: Handle<'q>, R: RootTypes, N: Names> Goal<'q> for Marking<'_, 'q, H, R, N> {
    type Aim = WithFields<N>;

    #[inline(always)]
    fn found<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        let (way, next) =
            (node.entered(self.cx).beside(&()), RelationshipId { owner: NodeId::of(node), field: 0, ordinal: 0 });
        node.get().fields(&mut MarkingFields { marking: self, way, next })
    }

    fn found_erased(&mut self, node: AnyNode<'q>) -> Flow {
        node.neighbours(self.cx, N::NAMES, |end| {
            self.mark(end.id(), end.stride());
            Ok(())
        })
    }
}

/// Marks the ends of keys that are not positions in the arena. The loop over those that are keeps its registers.
#[inline(never)]
fn mark_apart<'q, H: Handle<'q>, R: RootTypes, N: Names, Sight, F: Walk<Sight>>(
    mut marking: Marking<'_, 'q, H, R, N>,
    keys: Ref<'q, F>,
    site: Site<'q>,
    next: RelationshipId,
) -> Flow {
    F::nodes(keys, site, &mut MarkingFields { marking: &mut marking, way: keys.beside(&()), next })
}

struct MarkingFields<'m, 't, 'q, H, R, N> {
    marking: &'m mut Marking<'t, 'q, H, R, N>,
    way: Ref<'q, ()>,
    next: RelationshipId,
}

impl<'q, H: Handle<'q>, R: RootTypes, N: Names> FieldVisitor<'q> for MarkingFields<'_, '_, 'q, H, R, N> {
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if const { is_among(NAME, N::NAMES) && F::FORM.holds_nodes() } {
            let (at, site) = (self.way.beside(value), Site { cx: self.marking.cx, field: info });
            (self.next.field, self.next.ordinal) = (NAME, 0);
            if const { !matches!(F::FORM, Form::Keys(_)) } {
                return F::nodes(at, site, self);
            }
            if self.marking.leads_to_arena::<Sight, F>(self.way) {
                return F::positions(at, site, &mut |position| {
                    self.marking.marks.get_mut(position).map(|mark| *mark = true).is_some()
                });
            }
            core::hint::cold_path();
            let Marking { cx, arena, ref mut marks, ref mut others, names } = *self.marking;
            mark_apart::<H, R, N, Sight, F>(Marking { cx, arena, marks, others, names }, at, site, self.next)
        } else {
            Ok(())
        }
    }
}

impl<'q, H: Handle<'q>, R: RootTypes, N: Names> NodeVisitor<'q> for MarkingFields<'_, '_, 'q, H, R, N> {
    #[inline(always)]
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, end: Ref<'q, T>) -> Flow {
        let end = self.next.advance().identify(self.marking.cx, end);
        self.marking.mark(NodeId::of(end), size_of::<T>().max(align_of::<T>()));
        Ok(())
    }

    fn object(&mut self, end: AnyNode<'q>) -> Flow {
        let end = AnyNode::from_erased(self.next.advance().identify(self.marking.cx, end.at()));
        self.marking.mark(end.id(), end.stride());
        Ok(())
    }
}
