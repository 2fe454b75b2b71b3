//! Which nodes are pointed at: the anti-join behind `NOT (n)<--()`.

use alloc::boxed::Box;
use core::marker::PhantomData;

use super::scan::{Goal, WithFields};
use super::{AnyNode, Graph, Handle, Names, NodeId, NodeSet, RelationshipId, RootTypes, Roots};
use crate::context::{Context, Flow, Outcome, Site};
use crate::memory::{Block, Ref};
use crate::schema::{FieldInfo, FieldVisitor, Fields, Form, NodeVisitor, Walk, is_among};

/// The nodes that some relationship points at.
pub struct Targets<H> {
    arena: Arena,
    /// Those outside the arena. It is `None` until the graph has been read.
    others: Option<Box<NodeSet<H>>>,
}

/// A mark for each item of the first arena that keys were seen to point into.
struct Arena {
    address: usize,
    marks: Box<[bool]>,
    /// The way and the resolver of keys that are known to lead to it.
    found_by: (usize, usize),
}

impl Arena {
    /// No way has the greatest token.
    #[inline(always)]
    fn none() -> Self {
        Self { address: 0, marks: Box::default(), found_by: (usize::MAX, 0) }
    }

    /// Whether it is `block`, which it becomes if nothing is marked yet.
    #[inline(never)]
    fn is(&mut self, block: Block<'_>, found_by: (usize, usize), is_blank: bool) -> bool {
        if is_blank {
            (self.address, self.marks) = (block.address(), alloc::vec![false; block.len].into());
        }
        let is_block = (self.address, self.marks.len()) == (block.address(), block.len);
        if is_block {
            self.found_by = found_by;
        }
        is_block
    }

    #[inline(always)]
    fn mark(&mut self, id: NodeId, stride: usize) -> Option<&mut bool> {
        self.marks.get_mut(id.address.wrapping_sub(self.address) / stride)
    }
}

impl<H> Default for Targets<H> {
    #[inline(always)]
    fn default() -> Self {
        Self { arena: Arena::none(), others: None }
    }
}

impl<'q, H: Handle<'q>> Targets<H> {
    /// `(node)<-[:names]-()`
    #[inline(always)]
    pub fn contain<N: Names>(&mut self, graph: &Graph<'q, impl Roots<'q>>, node: H) -> Outcome<bool> {
        if let Some(&mut mark) = self.arena.mark(node.id(), node.stride()) {
            return Ok(mark);
        }
        core::hint::cold_path();
        if self.others.is_none() {
            *self = Self::collect::<N, _>(*graph)?;
        }
        let mark = self.arena.mark(node.id(), node.stride()).copied();
        Ok(mark.unwrap_or_else(|| self.others.as_mut().is_some_and(|others| Self::is_among(others, node))))
    }

    /// Out of line, which leaves the registers to a loop over an arena.
    #[inline(never)]
    fn is_among(others: &mut NodeSet<H>, node: H) -> bool {
        others.contains(node)
    }

    #[inline(never)]
    fn collect<N: Names, R: Roots<'q>>(graph: Graph<'q, R>) -> Outcome<Self> {
        let (mut arena, mut others) = (Arena::none(), Box::default());
        graph.scan_for(Marking::<H, OneField<R, N>> {
            cx: graph.cx,
            arena: &mut arena,
            others: &mut others,
            is_blank: true,
            names: PhantomData,
        })?;
        Ok(Self { arena, others: Some(others) })
    }
}

/// The names `N`, and whether they are those of just one field of one type among those that `R` reach.
struct OneField<R, N>(PhantomData<(R, N)>);

trait Pointers: Names {
    const ARE_ONE_FIELD: bool;
}

impl<R, N: Names> Names for OneField<R, N> {
    const NAMES: &'static [u64] = N::NAMES;
}

impl<R: RootTypes, N: Names> Pointers for OneField<R, N> {
    const ARE_ONE_FIELD: bool = R::GRAPH.is_one_field(N::NAMES);
}

struct Marking<'t, 'q, H, N> {
    cx: &'q Context,
    arena: &'t mut Arena,
    others: &'t mut NodeSet<H>,
    /// Whether nothing is marked yet, so that an arena can still be taken up.
    is_blank: bool,
    names: PhantomData<N>,
}

impl<'q, H: Handle<'q>, N: Pointers> Marking<'_, 'q, H, N> {
    #[inline(always)]
    fn mark(&mut self, id: NodeId, stride: usize) {
        if H::can_be(id.node_type) {
            self.is_blank = false;
            match self.arena.mark(id, stride) {
                Some(mark) => *mark = true,
                None => _ = self.others.insert_id(id, stride),
            }
        }
    }

    /// Whether the keys in a field of type `F` are positions in the arena.
    #[inline(always)]
    fn leads_to_arena<Sight, F: Walk<Sight> + 'q>(&mut self, way: Ref<'q, ()>) -> bool {
        let found_by = (way.way().token(), (F::block as *const ()).addr());
        if self.arena.found_by.0 == found_by.0 && (N::ARE_ONE_FIELD || self.arena.found_by.1 == found_by.1) {
            return true;
        }
        core::hint::cold_path();
        let Some(block) = F::block(way).filter(|block| H::TYPED && H::can_be(block.item_type)) else { return false };
        self.arena.is(block, found_by, core::mem::take(&mut self.is_blank))
    }
}

impl<'q, H: Handle<'q>, N: Pointers> Goal<'q> for Marking<'_, 'q, H, N> {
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

struct MarkingFields<'m, 't, 'q, H, N> {
    marking: &'m mut Marking<'t, 'q, H, N>,
    way: Ref<'q, ()>,
    next: RelationshipId,
}

impl<'q, H: Handle<'q>, N: Pointers> FieldVisitor<'q> for MarkingFields<'_, '_, 'q, H, N> {
    #[inline(always)]
    fn field<const NAME: u64, Sight: 'static, F: Walk<Sight>>(
        &mut self,
        info: &'static FieldInfo,
        value: &'q F,
    ) -> Flow {
        if const { is_among(NAME, N::NAMES) && F::FORM.holds_nodes() } {
            let (at, site) = (self.way.beside(value), Site { cx: self.marking.cx, field: info });
            if const { matches!(F::FORM, Form::Keys(_)) } && self.marking.leads_to_arena::<Sight, F>(self.way) {
                let marks = &mut *self.marking.arena.marks;
                return F::positions(at, site, &mut |position| {
                    marks.get_mut(position).map(|mark| *mark = true).is_some()
                });
            }
            (self.next.field, self.next.ordinal) = (NAME, 0);
            F::nodes(at, site, self)
        } else {
            Ok(())
        }
    }
}

impl<'q, H: Handle<'q>, N: Pointers> NodeVisitor<'q> for MarkingFields<'_, '_, 'q, H, N> {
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
