//! One step along relationships, with or without types.

use core::marker::PhantomData;

use super::{AnyNode, AnyRelationship, Handle, Link, Node, NodeId, Relationship, RelationshipId, Run, Siblings};
use crate::context::{Context, Flow, Site};
use crate::memory::{Block, Ref};
use crate::schema::{Field, FieldInfo, Fields, Holds, Part, Slot, Truth};

/// The relationships that a pattern follows from a node.
pub trait Hop<'q>: Copy {
    /// Where it starts.
    type Start: Handle<'q>;
    /// Where it arrives.
    type End: Handle<'q>;
    /// What it follows.
    type Link: Link<'q>;
    /// Whether repeating it draws a tree.
    const OWNS: bool;
    /// Whether it can go back along the relationship that it came by.
    const UNDIRECTED: bool = false;
    /// Whether it may have a [`Self::far_end`].
    const GOES_BACK: bool = false;
    /// Whether [`Self::runs`] may give several ends at once.
    const HAS_RUNS: bool = false;

    /// Visits each relationship, with its far end.
    fn links(self, cx: &'q Context, from: Self::Start, visit: impl FnMut(Self::Link, Self::End) -> Flow) -> Flow;

    /// `goal`, if [`Self::links_back`] costs no more than [`Self::links`] does.
    #[inline(always)]
    fn far_end(self, _goal: AnyNode<'q>) -> Option<Self::End> {
        None
    }

    /// Visits each relationship that arrives at `to`, with the node that it comes from.
    #[inline(always)]
    fn links_back(self, _cx: &'q Context, _to: Self::End, _visit: impl FnMut(Self::Link, Self::Start) -> Flow) -> Flow {
        Ok(())
    }

    /// The one slice that holds every end of `from`, and every end of any of its items, if there is such a slice.
    #[inline(always)]
    fn block(self, _from: Self::Start) -> Option<Block<'q>> {
        None
    }

    /// The node at a position in a [`Self::block`].
    #[inline(always)]
    fn node_in(_block: Block<'q>, _position: usize) -> Option<Self::End> {
        None
    }

    /// Visits the ends of `from` as positions in its [`Self::block`]. `visit` tells whether there is such a position.
    #[inline(always)]
    fn positions(self, _cx: &'q Context, _from: Self::Start, _visit: &mut impl FnMut(usize) -> bool) -> Flow {
        Ok(())
    }

    /// Visits the far end of each relationship.
    #[inline(always)]
    fn ends(self, cx: &'q Context, from: Self::Start, mut visit: impl FnMut(Self::End) -> Flow) -> Flow {
        self.links(
            cx,
            from,
            #[inline(always)]
            |_, end| visit(end),
        )
    }

    /// As [`Self::ends`], taking ends that lie side by side together.
    #[inline(always)]
    fn runs(
        self,
        cx: &'q Context,
        from: Self::Start,
        mut visit: impl FnMut(<Self::End as Handle<'q>>::Siblings),
    ) -> Flow {
        self.ends(cx, from, |end| {
            visit(Siblings::only(end));
            Ok(())
        })
    }
}

/// The field of type `F` whose name has the hash `NAME`.
pub struct Named<const NAME: u64, F: ?Sized>(pub(crate) PhantomData<*mut F>);

impl<const NAME: u64, F: ?Sized> Clone for Named<NAME, F> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<const NAME: u64, F: ?Sized> Copy for Named<NAME, F> {}

/// Stands for the key and the struct of relationships in several fields, which are read by name.
pub struct Mixed;

impl Part for Mixed {
    type Of = ();
    type Or<Other: Part> = Self;

    #[inline(always)]
    fn or<'q, Other: Part>(_: Option<Ref<'q, ()>>, _: Option<Ref<'q, Other::Of>>) -> Option<Ref<'q, ()>> {
        None
    }
}

/// Fields of `T` that all hold nodes of type `U`: a [`Named`], or a pair of these.
pub trait Follows<'q, T: 'q, Within: 'q, U: 'q>: 'q {
    /// See [`Data::Indexed`](crate::schema::Data::Indexed).
    type Indexed: Truth;
    /// See [`Data::Key`](crate::schema::Data::Key).
    type Key: Part + 'q;
    /// See [`Data::Edge`](crate::schema::Data::Edge).
    type Edge: Part + 'q;
    /// See [`Holds::OWNS`].
    const OWNS: bool;

    /// Whether the type of one of them depends on a parameter of `T` for more than the arguments of its nodes.
    const OF_PARAMETER: bool;
    /// See [`Hop::HAS_RUNS`].
    const HAS_RUNS: bool;

    /// See [`Holds::block`].
    fn block(way: Ref<'q, ()>) -> Option<Block<'q>>;

    /// See [`Holds::positions`].
    fn positions(cx: &'q Context, owner: Ref<'q, T>, visit: &mut impl FnMut(usize) -> bool) -> Flow;

    /// See [`Hop::runs`].
    fn runs(cx: &'q Context, owner: Ref<'q, T>, visit: &mut impl FnMut(Run<'q, U>)) -> Flow;

    /// Visits the nodes, each with its field and how many came before it there.
    fn each(
        cx: &'q Context,
        owner: Ref<'q, T>,
        visit: &mut impl FnMut(Ref<'q, U>, &'static FieldInfo, usize, Slot<'q, Self::Key, Self::Edge>) -> Flow,
    ) -> Flow;
}

impl<'q, const NAME: u64, F, T, Within: 'q, U: 'q> Follows<'q, T, Within, U> for Named<NAME, F>
where
    T: Field<NAME, Within, F> + 'q,
    F: Holds<U> + 'q,
{
    type Indexed = F::Indexed;
    type Key = F::Key;
    type Edge = F::Edge;
    const OWNS: bool = F::OWNS;
    const OF_PARAMETER: bool = T::SHAPE.get().holds_argument(NAME);
    const HAS_RUNS: bool = F::Many::HOLDS;

    #[inline(always)]
    fn block(way: Ref<'q, ()>) -> Option<Block<'q>> {
        F::block(way)
    }

    #[inline(always)]
    fn positions(cx: &'q Context, owner: Ref<'q, T>, visit: &mut impl FnMut(usize) -> bool) -> Flow {
        let Some(field) = owner.try_map(T::get) else { return Ok(()) };
        F::positions(field, Site { cx, field: T::INFO }, visit)
    }

    #[inline(always)]
    fn runs(cx: &'q Context, owner: Ref<'q, T>, visit: &mut impl FnMut(Run<'q, U>)) -> Flow {
        if const { F::Many::HOLDS }
            && let Some(nodes) = owner.field::<NAME, Within, F>().and_then(F::slice)
        {
            Run::of(nodes).map(visit);
            return Ok(());
        }
        <Self as Follows<'q, T, Within, U>>::each(cx, owner, &mut |end, _, _, _| {
            visit(Run::only(end));
            Ok(())
        })
    }

    #[inline(always)]
    fn each(
        cx: &'q Context,
        owner: Ref<'q, T>,
        visit: &mut impl FnMut(Ref<'q, U>, &'static FieldInfo, usize, Slot<'q, F::Key, F::Edge>) -> Flow,
    ) -> Flow {
        let Some(field) = owner.field::<NAME, Within, F>() else { return Ok(()) };
        let mut next = RelationshipId { owner: NodeId::of(owner), field: NAME, ordinal: 0 };
        F::each(field, Site { cx, field: T::INFO }, &mut |end, slot| {
            let relationship = next.advance();
            visit(relationship.identify(cx, end), T::INFO, relationship.ordinal, slot)
        })
    }
}

impl<'q, A, B, T: 'q, Within: 'q, U: 'q> Follows<'q, T, Within, U> for (A, B)
where
    A: Follows<'q, T, Within, U>,
    B: Follows<'q, T, Within, U>,
{
    type Indexed = <A::Indexed as Truth>::And<B::Indexed>;
    type Key = Mixed;
    type Edge = Mixed;
    const OWNS: bool = A::OWNS && B::OWNS;
    const OF_PARAMETER: bool = A::OF_PARAMETER || B::OF_PARAMETER;
    const HAS_RUNS: bool = A::HAS_RUNS || B::HAS_RUNS;

    #[inline(always)]
    fn block(way: Ref<'q, ()>) -> Option<Block<'q>> {
        let (a, b) = (A::block(way)?, B::block(way)?);
        ((a.address(), a.len, a.item_type) == (b.address(), b.len, b.item_type)).then_some(a)
    }

    #[inline(always)]
    fn positions(cx: &'q Context, owner: Ref<'q, T>, visit: &mut impl FnMut(usize) -> bool) -> Flow {
        A::positions(cx, owner, visit)?;
        B::positions(cx, owner, visit)
    }

    #[inline(always)]
    fn runs(cx: &'q Context, owner: Ref<'q, T>, visit: &mut impl FnMut(Run<'q, U>)) -> Flow {
        A::runs(cx, owner, visit)?;
        B::runs(cx, owner, visit)
    }

    #[inline(always)]
    fn each(
        cx: &'q Context,
        owner: Ref<'q, T>,
        visit: &mut impl FnMut(Ref<'q, U>, &'static FieldInfo, usize, Slot<'q, Mixed, Mixed>) -> Flow,
    ) -> Flow {
        A::each(cx, owner, &mut |end, field, ordinal, slot| {
            visit(end, field, ordinal, Slot { index: slot.index, ..Slot::BARE })
        })?;
        B::each(cx, owner, &mut |end, field, ordinal, slot| {
            visit(end, field, ordinal, Slot { index: slot.index, ..Slot::BARE })
        })
    }
}

/// Follows the fields `Names` from a typed node to typed nodes.
pub struct TypedHop<Start, Names, End>(pub(crate) PhantomData<fn(Start, Names) -> End>);

impl<Start, Names, End> Clone for TypedHop<Start, Names, End> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<Start, Names, End> Copy for TypedHop<Start, Names, End> {}

impl<'q, T, Proof, Sight: 'static, Within: 'q, Names, U, Onward: 'static> Hop<'q>
    for TypedHop<Node<'q, T, Proof, Sight, Within>, Names, Node<'q, U, Proof, Onward>>
where
    T: Fields<Sight>,
    U: Fields<Onward>,
    Names: Follows<'q, T, Within, U>,
{
    type Start = Node<'q, T, Proof, Sight, Within>;
    type End = Node<'q, U, Proof, Onward>;
    type Link = Relationship<'q, Self::Start, Self::End, Names::Indexed, Names::Key, Names::Edge>;
    const OWNS: bool = Names::OWNS;
    const HAS_RUNS: bool = Names::HAS_RUNS;

    #[inline(always)]
    fn block(self, from: Self::Start) -> Option<Block<'q>> {
        // Below an item that owns an arena itself, keys may mean something else.
        Names::block(from.at().beside(&())).filter(|block| !T::HAS_ARENA && block.item_type == typeid::of::<U>())
    }

    #[inline(always)]
    fn node_in(block: Block<'q>, position: usize) -> Option<Self::End> {
        block.items::<U>()?.try_map(|items| items.get(position)).map(Node::new)
    }

    #[inline(always)]
    fn positions(self, cx: &'q Context, from: Self::Start, visit: &mut impl FnMut(usize) -> bool) -> Flow {
        Names::positions(cx, from.at(), visit)
    }

    #[inline(always)]
    fn runs(self, cx: &'q Context, from: Self::Start, mut visit: impl FnMut(Run<'q, U>)) -> Flow {
        from.may_open(cx, || Names::OF_PARAMETER)?;
        Names::runs(cx, from.at().entered(cx), &mut visit)
    }

    #[inline(always)]
    fn links(self, cx: &'q Context, start: Self::Start, mut visit: impl FnMut(Self::Link, Self::End) -> Flow) -> Flow {
        start.may_open(cx, || Names::OF_PARAMETER)?;
        Names::each(cx, start.at().entered(cx), &mut |end, field, ordinal, slot| {
            let end = Node::new(end);
            visit(Relationship { start, end, field, ordinal, slot, indexed: PhantomData }, end)
        })
    }
}

/// Follows the fields with these names, or all, from any node.
#[derive(Clone, Copy)]
pub struct OpenHop(pub &'static [u64]);

impl<'q> Hop<'q> for OpenHop {
    type Start = AnyNode<'q>;
    type End = AnyNode<'q>;
    type Link = AnyRelationship<'q>;
    const OWNS: bool = false;

    #[inline]
    fn links(self, cx: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow) -> Flow {
        from.relationships(cx, self.0, |relationship, _| visit(relationship, relationship.end))
    }

    #[inline]
    fn ends(self, cx: &'q Context, from: AnyNode<'q>, visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        from.neighbours(cx, self.0, visit)
    }
}
