//! Containers of at most one thing, which stand for that thing.

use crate::context::{Outcome, Site};
use crate::memory::Ref;
use crate::schema::Truth;

/// An option, a pointer, a cell or a lock.
pub trait Wrapper {
    /// What it holds.
    type Inner: ?Sized;
    /// Whether it can be empty.
    type Optional: Truth;
    /// Whether what it holds can also be reached in another way.
    const SHARES: bool;

    /// What it holds. This is the same throughout a query, but that an empty once-cell may be filled.
    fn open<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Ref<'q, Self::Inner>>>;

    /// The property, if it is a `Core` or an option of one that can be had without opening the wrapper.
    #[inline(always)]
    fn peek<Core: Clone>(&self) -> Option<Option<Core>> {
        None
    }
}

/// Defines a [`Wrapper`] and its accessor traits. A `fundamental` type gets no `Objects`, and `&mut` no `Root` either.
macro_rules! wrapper {
    ([$($generics:tt)*] $type:ty => $($definition:tt)*) => {
        wrapper!(fundamental [$($generics)*] $type => $($definition)*);

        impl<$($generics)*, Sight> $crate::containers::Objects<Sight> for $type
        where
            <Self as $crate::containers::Wrapper>::Inner: $crate::containers::Objects<Sight>,
        {
            type Outline =
                <<Self as $crate::containers::Wrapper>::Inner as $crate::containers::Objects<Sight>>::Outline;
            const OWNS: bool = !<Self as $crate::containers::Wrapper>::SHARES
                && <<Self as $crate::containers::Wrapper>::Inner as $crate::containers::Objects<Sight>>::OWNS;

            #[inline]
            fn objects<'q>(
                at: $crate::memory::Ref<'q, Self>,
                site: $crate::context::Site<'q>,
                visitor: &mut impl $crate::schema::NodeVisitor<'q>,
            ) -> $crate::context::Flow {
                let Some(inner) = $crate::containers::Wrapper::open(at, site)? else { return Ok(()) };
                $crate::containers::Objects::<Sight>::objects(inner, site, visitor)
            }
        }
    };
    (fundamental [$($generics:tt)*] $type:ty => $($definition:tt)*) => {
        wrapper!(no_root [$($generics)*] $type => $($definition)*);

        impl<$($generics)*> $crate::schema::Root for $type {}
    };
    (
        no_root [$($generics:tt)*] $type:ty => $inner:ty,
        optional: $optional:ident, shares: $shares:literal, |$at:ident, $site:pat_param| $open:expr
        $(, { $($more:tt)* })?
    ) => {
        const _: () = {
            use $crate::containers::Wrapper;
            use $crate::context::{Flow, Outcome, Site};
            use $crate::memory::Ref;
            use $crate::schema::{Data, Form, Holds, Leads, NodeVisitor, Read, Slot, Truth, Walk, $optional};
            use $crate::value::Val;

            impl<$($generics)*> Wrapper for $type {
                type Inner = $inner;
                type Optional = $optional;
                const SHARES: bool = $shares;

                #[inline(always)]
                fn open<'q>($at: Ref<'q, Self>, $site: Site<'q>) -> Outcome<Option<Ref<'q, $inner>>> {
                    $open
                }

                $($($more)*)?
            }

            impl<$($generics)*> Data for $type where $inner: Data {
                type Nodes = <$inner as Data>::Nodes;
                type Many = <$inner as Data>::Many;
                type Optional = <$optional as Truth>::Or<<$inner as Data>::Optional>;
                type Indexed = <$inner as Data>::Indexed;
                type Key = <$inner as Data>::Key;
                type Edge = <$inner as Data>::Edge;
                const HAS_GAPS: bool = <$inner as Data>::HAS_GAPS;
            }

            impl<$($generics)*, Node> Leads<Node> for $type where $inner: Leads<Node> {}

            impl<$($generics)*, Node> Holds<Node> for $type where $inner: Holds<Node> {
                const OWNS: bool = <$inner>::OWNS && !($shares && <$inner as Data>::Nodes::HOLDS);

                #[inline(always)]
                fn each<'q>(
                    at: Ref<'q, Self>,
                    site: Site<'q>,
                    visit: &mut impl FnMut(Ref<'q, Node>, Slot<'q, Self::Key, Self::Edge>) -> Flow,
                ) -> Flow
                where
                    Node: 'q,
                {
                    let Some(inner) = Self::open(at, site)? else { return Ok(()) };
                    <$inner>::each(inner, site, visit)
                }
            }

            impl<'q, $($generics)*> Read<'q> for $type where $inner: Read<'q>, Self: 'q {
                type Core = <$inner as Read<'q>>::Core;
                type Null = <$optional as Truth>::Or<<$inner as Read<'q>>::Null>;

                #[inline(always)]
                fn read(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Self::Core>> {
                    if let Some(value) = Wrapper::peek(at.get()) {
                        return Ok(value);
                    }
                    let Some(inner) = Self::open(at, site)? else { return Ok(None) };
                    <$inner>::read(inner, site)
                }
            }

            impl<$($generics)*, Sight> Walk<Sight> for $type where $inner: Walk<Sight> {
                const FORM: &'static Form = if $shares { &Form::Shared(<$inner>::FORM) } else { <$inner>::FORM };
                const MANY: bool = <$inner>::MANY;

                #[inline(always)]
                fn nodes<'q>(at: Ref<'q, Self>, site: Site<'q>, visitor: &mut impl NodeVisitor<'q>) -> Flow {
                    let Some(inner) = Self::open(at, site)? else { return Ok(()) };
                    <$inner>::nodes(inner, site, visitor)
                }

                #[inline]
                fn value<'q>(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Val<'q>> {
                    let Some(inner) = Self::open(at, site)? else { return Ok(Val::Null) };
                    <$inner>::value(inner, site)
                }
            }
        };
    };
}
