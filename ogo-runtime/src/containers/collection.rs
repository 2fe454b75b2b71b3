//! Sequences and sets.

use alloc::vec::Vec;

use crate::context::{Flow, Outcome, Site};
use crate::memory::Ref;
use crate::schema::{Data, Holds, NodeVisitor, Position, Slot, Truth, Walk};
use crate::value::Val;

/// A container of any number of items. Implement it and call [`container!`](crate::container) to let queries read a
/// sequence or a set of your own.
///
/// An implementation that breaks the rules below gives wrong answers, but never undefined behaviour.
pub trait Collection {
    /// What it holds.
    type Item;

    /// Whether an item can also be reached in another way, as in a persistent collection whose clones share their
    /// items. Queries then remember which items they have met.
    const SHARES: bool = false;

    /// The items, in the same order each time.
    fn items(&self) -> impl Iterator<Item = &Self::Item>;

    /// The items with the `index` of each, for a sequence that has gaps.
    #[inline(always)]
    fn indexed_items(&self) -> impl Iterator<Item = (usize, &Self::Item)> {
        self.items().enumerate()
    }

    /// Whether equal collections can have their items in different orders.
    #[doc(hidden)]
    const __IS_HASHED: bool = false;

    #[doc(hidden)]
    #[inline(always)]
    fn __slice(&self) -> Option<&[Self::Item]> {
        None
    }
}

type SlotOf<'q, Item> = Slot<'q, <Item as Data>::Key, <Item as Data>::Edge>;

/// [`Holds::each`] for a collection.
#[inline(always)]
pub fn each<'q, Indexed: Truth, C: Collection<Item: Holds<T>> + ?Sized, T: 'q>(
    at: Ref<'q, C>,
    site: Site<'q>,
    visit: &mut impl FnMut(Ref<'q, T>, SlotOf<'q, C::Item>) -> Flow,
) -> Flow {
    for (index, item) in at.get().indexed_items() {
        let index = if Indexed::HOLDS { Some(index) } else { None };
        Holds::each(at.beside(item), site, &mut |node, slot: SlotOf<'q, C::Item>| {
            visit(node, Slot { index: slot.index.or(index), ..slot })
        })?;
    }
    Ok(())
}

/// [`Holds::slice`] for a collection.
#[inline(always)]
pub fn slice<'q, C: Collection + ?Sized, T>(at: Ref<'q, C>) -> Option<Ref<'q, [T]>> {
    at.beside(at.get().__slice()?).relabel_items()
}

/// [`Holds::at_index`] for a collection.
#[inline(always)]
pub fn at_index<'q, C: Collection<Item: Holds<T>> + ?Sized, T: 'q>(
    at: Ref<'q, C>,
    site: Site<'q>,
    index: usize,
    visit: &mut impl FnMut(Ref<'q, T>, SlotOf<'q, C::Item>) -> Flow,
) -> Option<Flow> {
    if const { !holds_just_one::<C::Item>() } {
        return None;
    }
    let Some(item) = at.get().__slice()?.get(index) else { return Some(Ok(())) };
    Some(Holds::each(at.beside(item), site, &mut |node, slot: SlotOf<'q, C::Item>| {
        visit(node, Slot { index: Some(index), ..slot })
    }))
}

const fn holds_just_one<Item: Data>() -> bool {
    !Item::Many::HOLDS && !Item::Optional::HOLDS && !Item::Indexed::HOLDS
}

/// [`Holds::positions`] for a collection.
#[inline(always)]
pub fn positions<'q, C: Collection<Item: Holds<T>> + ?Sized, T>(
    at: Ref<'q, C>,
    site: Site<'q>,
    visit: &mut impl FnMut(usize) -> bool,
) -> Flow {
    at.get().items().try_for_each(|item| Holds::positions(at.beside(item), site, visit))
}

/// [`Walk::nodes`] for a collection.
#[inline(always)]
pub fn nodes<'q, Indexed: Truth, Sight, C: Collection<Item: Walk<Sight>> + ?Sized>(
    at: Ref<'q, C>,
    site: Site<'q>,
    visitor: &mut impl NodeVisitor<'q>,
) -> Flow {
    match at.get().__slice() {
        Some(items) if visitor.takes_slice::<Sight, _>(at.beside(items)) => Ok(()),
        _ => walk::<Indexed, C, _>(
            at,
            site,
            visitor,
            #[inline(always)]
            |item, site, visitor| Walk::<Sight>::nodes(item, site, visitor),
        ),
    }
}

/// Calls `walk` on each item, and tells `visitor` where it is.
#[inline(always)]
pub fn walk<'q, Indexed: Truth, C: Collection + ?Sized, V: NodeVisitor<'q>>(
    at: Ref<'q, C>,
    site: Site<'q>,
    visitor: &mut V,
    walk: impl Fn(Ref<'q, C::Item>, Site<'q>, &mut V) -> Flow,
) -> Flow {
    for (index, item) in at.get().indexed_items() {
        if const { V::WANTS_POSITIONS && Indexed::HOLDS } {
            visitor.enter(Position::Index(index));
        }
        walk(at.beside(item), site, visitor)?;
        if const { V::WANTS_POSITIONS && Indexed::HOLDS } {
            visitor.leave();
        }
    }
    Ok(())
}

/// [`Walk::value`] for a collection.
pub fn value<'q, Sight, C: Collection<Item: Walk<Sight>> + ?Sized>(at: Ref<'q, C>, site: Site<'q>) -> Outcome<Val<'q>> {
    let values = at.get().items().map(|item| Walk::value(at.beside(item), site));
    Ok(as_list::<C>(values.collect::<Outcome<_>>()?))
}

/// The values of a collection's items as one. A hash set is sorted, so that equal sets are equal lists.
#[inline]
pub(crate) fn as_list<C: Collection + ?Sized>(mut values: Vec<Val<'_>>) -> Val<'_> {
    if C::__IS_HASHED {
        values.sort_by(crate::value::compare::order);
    }
    values.into()
}

/// Implements the accessor traits for a [`Collection`]. The generics end with a comma.
#[doc(hidden)]
#[macro_export]
macro_rules! __collection {
    ([$($generics:tt)*] $type:ty => $item:ty, indexed: $indexed:ident, by: $author:ident) => {
        const _: () = {
            use $crate::containers::{self as __containers, Collection as __Collection};
            use $crate::context::{Flow as __Flow, Outcome as __Outcome, Site as __Site};
            use $crate::memory::{Author as __Author, Block as __Block, Ref as __Ref};
            use $crate::schema::{self as __schema, Data as __Data, Walk as __Walk, $indexed as __Indexed};

            impl<$($generics)*> __schema::Root for $type {}

            impl<$($generics)*> __Data for $type where $item: __Data {
                type Nodes = <$item as __Data>::Nodes;
                type Many = <$item as __Data>::Nodes;
                type Optional = __schema::Yes;
                type Indexed = <__Indexed as __schema::Truth>::Or<<$item as __Data>::Indexed>;
                type Key = <$item as __Data>::Key;
                type Edge = <$item as __Data>::Edge;
                const HAS_GAPS: bool = <<$item as __Data>::Optional as __schema::Truth>::HOLDS;
            }

            impl<$($generics)* __Node> __schema::Leads<__Node> for $type where $item: __schema::Leads<__Node> {}

            impl<$($generics)* __Node> __schema::Holds<__Node> for $type where $item: __schema::Holds<__Node> {
                const OWNS: bool = <$item as __schema::Holds<__Node>>::OWNS && !<Self as __Collection>::SHARES;

                #[inline(always)]
                fn each<'__q>(
                    at: __Ref<'__q, Self>,
                    site: __Site<'__q>,
                    visit: &mut impl FnMut(__Ref<'__q, __Node>, __schema::Slot<'__q, Self::Key, Self::Edge>) -> __Flow,
                ) -> __Flow
                where
                    __Node: '__q,
                {
                    __Author::$author.may_run(site.cx)?;
                    __containers::collection::each::<__Indexed, Self, __Node>(at, site, visit)
                }

                #[inline(always)]
                fn slice<'__q>(at: __Ref<'__q, Self>) -> ::core::option::Option<__Ref<'__q, [__Node]>> {
                    if __Author::$author.is_known() { __containers::collection::slice(at) } else { ::core::option::Option::None }
                }

                #[inline(always)]
                fn at_index<'__q>(
                    at: __Ref<'__q, Self>,
                    site: __Site<'__q>,
                    index: usize,
                    visit: &mut impl FnMut(__Ref<'__q, __Node>, __schema::Slot<'__q, Self::Key, Self::Edge>) -> __Flow,
                ) -> ::core::option::Option<__Flow>
                where
                    __Node: '__q,
                {
                    __Author::$author.is_known().then(|| __containers::collection::at_index::<Self, __Node>(at, site, index, visit))?
                }

                #[inline(always)]
                fn block<'__q>(way: __Ref<'__q, ()>) -> ::core::option::Option<__Block<'__q>>
                where
                    Self: '__q,
                {
                    <$item as __schema::Holds<__Node>>::block(way)
                }

                #[inline(always)]
                fn positions<'__q>(
                    at: __Ref<'__q, Self>,
                    site: __Site<'__q>,
                    visit: &mut impl FnMut(usize) -> bool,
                ) -> __Flow {
                    __Author::$author.may_run(site.cx)?;
                    __containers::collection::positions::<Self, __Node>(at, site, visit)
                }
            }

            impl<'__q, $($generics)*> __schema::Read<'__q> for $type
            where
                $item: __schema::Read<'__q>,
                Self: '__q,
            {
                type Core = $crate::term::Items<'__q, Self>;
                type Null = __schema::No;

                #[inline(always)]
                fn read(at: __Ref<'__q, Self>, site: __Site<'__q>) -> __Outcome<::core::option::Option<Self::Core>> {
                    __Author::$author.may_run(site.cx)?;
                    __Outcome::Ok(::core::option::Option::Some($crate::term::Items::new(at, site)))
                }
            }

            impl<$($generics)*> $crate::term::HoldsList for $type {
                type List = Self;
                type Null = __schema::No;

                #[inline(always)]
                fn list<'__q>(at: __Ref<'__q, Self>, _: __Site<'__q>) -> __Outcome<::core::option::Option<__Ref<'__q, Self>>> {
                    __Outcome::Ok(::core::option::Option::Some(at))
                }
            }

            impl<$($generics)* __Sight> __Walk<__Sight> for $type where $item: __Walk<__Sight> {
                const FORM: &'static __schema::Form = match <Self as __Collection>::SHARES {
                    true => &__schema::Form::Shared(<$item as __Walk<__Sight>>::FORM),
                    false => <$item as __Walk<__Sight>>::FORM,
                };
                const MANY: bool = true;

                #[inline(always)]
                fn nodes<'__q>(
                    at: __Ref<'__q, Self>,
                    site: __Site<'__q>,
                    visitor: &mut impl __schema::NodeVisitor<'__q>,
                ) -> __Flow {
                    __Author::$author.may_run(site.cx)?;
                    __containers::collection::nodes::<__Indexed, __Sight, Self>(at, site, visitor)
                }

                fn value<'__q>(at: __Ref<'__q, Self>, site: __Site<'__q>) -> __Outcome<$crate::value::Val<'__q>> {
                    __Author::$author.may_run(site.cx)?;
                    __containers::collection::value::<__Sight, Self>(at, site)
                }
            }

            impl<$($generics)* __Sight> __containers::Objects<__Sight> for $type
            where
                $item: __containers::Objects<__Sight>,
            {
                type Outline = [<$item as __containers::Objects<__Sight>>::Outline; 2];
                const OWNS: bool = <$item as __containers::Objects<__Sight>>::OWNS && !<Self as __Collection>::SHARES;

                #[inline]
                fn objects<'__q>(
                    at: __Ref<'__q, Self>,
                    site: __Site<'__q>,
                    visitor: &mut impl __schema::NodeVisitor<'__q>,
                ) -> __Flow {
                    __Author::$author.may_run(site.cx)?;
                    let objects = __containers::Objects::<__Sight>::objects;
                    __containers::collection::walk::<__Indexed, Self, _>(at, site, visitor, objects)
                }
            }
        };
    };
}

/// Defines a [`Collection`] of `T`s whose method `iter` runs none of the user's code. It may be a `slice`.
macro_rules! collection {
    ([$($generics:tt)*] $type:ty, indexed: $indexed:ident $(, $slice:ident)? $(; hashed: $hashed:literal)?) => {
        impl<$($generics)*> $crate::containers::Collection for $type {
            type Item = T;
            $(const __IS_HASHED: bool = $hashed;)?

            #[inline(always)]
            fn items(&self) -> impl Iterator<Item = &T> {
                self.iter()
            }

            $(#[inline(always)]
            fn __slice(&self) -> Option<&[T]> {
                let $slice: &[T] = self;
                Some($slice)
            })?
        }

        __collection!([$($generics)*,] $type => T, indexed: $indexed, by: Known);
    };
}
