//! Relationships through the keys of an arena.

use core::marker::PhantomData;

use super::arena::Finds;
use super::lifetimes::{Assurance, Lookup, Vouched, is_plain_key};
use super::nest::{KeyLayout, Place, Shown};
use super::{HasArena, Nest, Storage};
use crate::context::{Flow, Halt, Outcome, Site};
use crate::error::ErrorKind;
use crate::graph::AnyNode;
use crate::memory::{Author, Block, Ref, View, Way};
use crate::schema::{
    Data, Fields, Form, Holds, Leads, NodeType, NodeVisitor, Position, Present, Slot, Truth, Walk, Yes,
};
use crate::value::Val;

/// Views a field of `Holder` as keys into the arena `ARENA` of the nearest enclosing `Owner`.
pub struct Keys<Owner, const ARENA: u64, Holder, Layout>(PhantomData<(Owner, Holder, Layout)>);

/// A field of keys with all that it takes to follow them.
pub trait Keyed {
    /// What a key leads to.
    type Item;
    /// See [`Nest::Many`].
    type Many: Truth;
    /// See [`Nest::Optional`].
    type Optional: Truth;
    /// See [`Nest::Indexed`].
    type Indexed: Truth;
    /// See [`Nest::Key`].
    type Key: crate::schema::Part;
    /// See [`Nest::HAS_GAPS`].
    const HAS_GAPS: bool;

    /// Visits the item under each key. `visit` tells whether the item held a node.
    fn follow<'q>(
        at: Ref<'q, Self>,
        site: Site<'q>,
        visit: impl FnMut(Ref<'q, Self::Item>, Place<'q, Self::Key>) -> Outcome<bool>,
    ) -> Flow;

    /// See [`Holds::block`].
    fn arena_block<'q>(way: Ref<'q, ()>) -> Option<Block<'q>>
    where
        Self: 'q;

    /// See [`Holds::positions`].
    fn key_positions<'q>(at: Ref<'q, Self>, site: Site<'q>, visit: &mut impl FnMut(usize) -> bool) -> Flow;
}

type LookupIn<Owner, const ARENA: u64> =
    Lookup<<<Owner as HasArena<ARENA>>::Arena as Storage>::Positional, <Owner as NodeType>::Parameters>;

type Unwraps<A, Layout> = <<A as Storage>::Positional as Truth>::And<<Layout as KeyLayout>::Newtype>;

impl<F, Owner, const ARENA: u64, Holder, Layout> Keyed for View<F, Keys<Owner, ARENA, Holder, Layout>>
where
    F: Nest<Layout::Way>,
    Owner: HasArena<ARENA, Arena: Storage>,
    Layout: KeyLayout,
    Owner::Arena: Finds<F::Leaf, Unwraps<Owner::Arena, Layout>>,
    LookupIn<Owner, ARENA>: Vouched<Owner, ARENA, Holder>,
{
    type Item = <Owner::Arena as Storage>::Item;
    type Many = F::Many;
    type Optional = F::Optional;
    type Indexed = F::Indexed;
    type Key = F::Key;
    const HAS_GAPS: bool = F::HAS_GAPS;

    #[inline(always)]
    fn follow<'q>(
        at: Ref<'q, Self>,
        site: Site<'q>,
        mut visit: impl FnMut(Ref<'q, Self::Item>, Place<'q, F::Key>) -> Outcome<bool>,
    ) -> Flow {
        let keys = at.map(|view| &view.1);
        let Some(owner) = enclosing::<Owner, ARENA>(at.way()) else {
            return F::leaves(keys, site, &mut |_, _| Err(no_owner(site, Owner::PATH)));
        };
        let assurance = const { LookupIn::<Owner, ARENA>::ASSURANCE };
        if !matches!(assurance, Assurance::Always) && !is_plain_key::<F::Leaf>() {
            assurance.check::<Owner, ARENA, Holder, _>(at, site)?;
        }
        finder::<Owner::Arena, F::Leaf>().may_run(site.cx)?;
        let arena = owner.get().arena();
        F::leaves(keys, site, &mut |key, place| match arena.find(key.get()) {
            Some(item) if visit(owner.beside(item), place)? => Ok(()),
            _ => Err(dangling(site, Owner::PATH)),
        })
    }

    #[inline(always)]
    fn arena_block<'q>(way: Ref<'q, ()>) -> Option<Block<'q>>
    where
        Self: 'q,
    {
        let owner = enclosing::<Owner, ARENA>(way.way())?;
        Block::new(owner.beside(owner.get().arena().as_block()?))
    }

    #[inline(always)]
    fn key_positions<'q>(at: Ref<'q, Self>, site: Site<'q>, visit: &mut impl FnMut(usize) -> bool) -> Flow {
        finder::<Owner::Arena, F::Leaf>().may_run(site.cx)?;
        F::leaves(at.map(|view| &view.1), site, &mut |key, _| match Owner::Arena::locate(key.get()) {
            Some(position) if visit(position) => Ok(()),
            _ => Err(dangling(site, Owner::PATH)),
        })
    }
}

/// The owner of an arena, as the way to its items. That is estranged if they come from a type argument.
#[inline(always)]
fn enclosing<'q, Owner: HasArena<ARENA> + 'q, const ARENA: u64>(way: Way<'q>) -> Option<Ref<'q, Owner>> {
    let holds_argument = const {
        let shape = Owner::SHAPE.get();
        shape.holds_argument(shape.fields[Owner::POSITION].hash)
    };
    way.enclosing::<Owner>().map(|owner| if holds_argument { owner.estranged() } else { owner })
}

/// Whose code it takes to find a key `K` in the arena `A`.
#[inline(always)]
fn finder<A: Storage, K: ?Sized>() -> Author {
    let key = typeid::of::<K>();
    let is_integer = key == typeid::of::<usize>()
        || key == typeid::of::<u32>()
        || key == typeid::of::<u64>()
        || key == typeid::of::<u16>();
    if A::Positional::HOLDS && is_integer { Author::Known } else { Author::User }
}

#[cold]
fn no_owner(site: Site<'_>, arena: &str) -> Halt {
    site.fail(ErrorKind::NoOwner, format_args!("holds a key into `{arena}`, but is not inside exactly one such owner"))
}

#[cold]
fn dangling(site: Site<'_>, arena: &str) -> Halt {
    site.fail(ErrorKind::DanglingKey, format_args!("holds a dangling key: `{arena}` has no such item"))
}

impl<F, Owner, const ARENA: u64, Holder, Layout> Data for View<F, Keys<Owner, ARENA, Holder, Layout>>
where
    Self: Keyed<Item: Data>,
{
    type Nodes = Yes;
    type Many = <<Self as Keyed>::Many as Truth>::Or<<<Self as Keyed>::Item as Data>::Many>;
    type Optional = <Self as Keyed>::Optional;
    type Indexed = <Self as Keyed>::Indexed;
    type Key = <Self as Keyed>::Key;
    type Edge = <<Self as Keyed>::Item as Data>::Edge;
    const HAS_GAPS: bool = <Self as Keyed>::HAS_GAPS;
}

impl<F, Owner, const ARENA: u64, Holder, Layout, T> Leads<T> for View<F, Keys<Owner, ARENA, Holder, Layout>> where
    Self: Keyed<Item: Leads<T>>
{
}

impl<F, Owner, const ARENA: u64, Holder, Layout, T> Holds<T> for View<F, Keys<Owner, ARENA, Holder, Layout>>
where
    Self: Keyed<Item: Holds<T, Edge: Vouched<Owner, ARENA, Holder>>>,
    Owner: HasArena<ARENA, Arena: Storage>,
    Present<T>: Vouched<Owner, ARENA, Holder>,
{
    const OWNS: bool = false;

    #[inline(always)]
    fn block<'q>(way: Ref<'q, ()>) -> Option<Block<'q>>
    where
        Self: 'q,
    {
        Self::arena_block(way)
            .filter(|_| const { matches!(Present::<T>::ASSURANCE, Assurance::Always | Assurance::Inherited) })
    }

    #[inline(always)]
    fn positions<'q>(at: Ref<'q, Self>, site: Site<'q>, visit: &mut impl FnMut(usize) -> bool) -> Flow {
        Self::key_positions(at, site, visit)
    }

    #[inline(always)]
    fn each<'q>(
        at: Ref<'q, Self>,
        site: Site<'q>,
        visit: &mut impl FnMut(Ref<'q, T>, Slot<'q, <Self as Data>::Key, Self::Edge>) -> Flow,
    ) -> Flow
    where
        T: 'q,
    {
        let assurance = const { Present::<T>::ASSURANCE.and(<Self::Edge as Vouched<Owner, ARENA, Holder>>::ASSURANCE) };
        if !matches!(assurance, Assurance::Always) {
            assurance.check::<Owner, ARENA, Holder, _>(at, site)?;
        }
        Self::follow(
            at,
            site,
            #[inline(always)]
            |item, place| {
                let mut is_occupied = <<Self as Keyed>::Item as Data>::Many::HOLDS;
                Holds::each(item, site, &mut |node, slot: Slot<'q, _, Self::Edge>| {
                    is_occupied = true;
                    visit(node, Slot { index: place.index, key: place.key, edge: slot.edge })
                })?;
                Ok(is_occupied)
            },
        )
    }
}

// The lifetimes of the nodes that a walk shows need not be true, as only derived code reads them.
impl<F, Owner, const ARENA: u64, Holder, Layout, Sight> Walk<Sight> for View<F, Keys<Owner, ARENA, Holder, Layout>>
where
    Self: Keyed<Item: Walk<Sight>, Key: Shown<Sight>>,
    Owner: NodeType,
{
    const FORM: &'static Form = &Form::Keys(&Form::Node(Owner::SHAPE, &[]));
    const MANY: bool = <Self as Keyed>::Many::HOLDS || <Self as Keyed>::Item::MANY;

    #[inline(always)]
    fn block<'q>(way: Ref<'q, ()>) -> Option<Block<'q>>
    where
        Self: 'q,
    {
        Self::arena_block(way)
    }

    #[inline(always)]
    fn positions<'q>(at: Ref<'q, Self>, site: Site<'q>, visit: &mut impl FnMut(usize) -> bool) -> Flow {
        Self::key_positions(at, site, visit)
    }

    #[inline(always)]
    fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
        walk::<Self, Sight, _>(at, site, visitor)
    }

    fn value<'q>(_: Ref<'q, Self>, _: Site<'q>) -> Outcome<Val<'q>> {
        Ok(Val::Null)
    }
}

#[inline(always)]
fn walk<'q, K, Sight, V>(at: Ref<'q, K>, site: Site<'q>, visitor: &mut V) -> Flow
where
    K: Keyed<Item: Walk<Sight>, Key: Shown<Sight>>,
    V: NodeVisitor<'q>,
{
    const { assert!(K::Item::FORM.holds_nodes(), "keys lead into an arena whose items are not nodes") };
    if const { !V::FOLLOWS_KEYS } {
        return Ok(());
    }
    K::follow(at, site, |item, place| {
        let mut is_occupied = K::Item::MANY;
        K::Key::walk_at(place, site, visitor, |visitor| {
            K::Item::nodes(item, site, &mut Noting { visitor, has_seen: &mut is_occupied })
        })?;
        Ok(is_occupied)
    })
}

/// Notes whether a node is shown, which tells a full slot of an arena from a vacant one.
struct Noting<'v, V> {
    visitor: &'v mut V,
    has_seen: &'v mut bool,
}

impl<'q, V: NodeVisitor<'q>> NodeVisitor<'q> for Noting<'_, V> {
    const WANTS_POSITIONS: bool = V::WANTS_POSITIONS;

    #[inline(always)]
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        *self.has_seen = true;
        self.visitor.node::<Sight, T>(node)
    }

    #[inline(always)]
    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        *self.has_seen = true;
        self.visitor.object(node)
    }

    #[inline(always)]
    fn enter(&mut self, position: Position<'q>) {
        self.visitor.enter(position);
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.visitor.leave();
    }
}
