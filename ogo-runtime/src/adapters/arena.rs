//! The containers that keys lead into.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::borrow::Borrow;

use crate::containers::Dynamic;
use crate::memory::View;
use crate::schema::{No, NodeType, Truth, Yes};

/// A container that can be marked `#[ogo(arena)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an arena",
    note = "an arena is a `Vec`, a `VecDeque`, an array, a slice or a map"
)]
pub trait Storage {
    /// What a key leads to: a node, or a container of one. If that is empty, the key dangles.
    type Item;
    /// Whether keys are positions, so that a newtype over an integer can stand for the integer.
    type Positional: Truth;

    /// Whether `address` is in the one block of memory that holds all the items, if there is such a block.
    #[inline]
    fn spans(&self, _address: usize) -> bool {
        false
    }

    /// The items, if they are one slice and a key is a position in it.
    #[inline(always)]
    fn as_block(&self) -> Option<&[Self::Item]> {
        None
    }
}

/// An arena that has keys of type `K`.
#[diagnostic::on_unimplemented(
    message = "`{K}` is not a key of the arena `{Self}`",
    note = "a position is an integer, a type that converts into `usize`, or a struct of one integer that derives \
            `ogo::Queryable`; a map takes its own keys"
)]
pub trait Arena<K: ?Sized>: Storage {
    /// The item under `key`.
    fn item(&self, key: &K) -> Option<&Self::Item>;

    /// Where `key` points in [`Storage::as_block`].
    #[inline(always)]
    fn position(_key: &K) -> Option<usize> {
        None
    }
}

macro_rules! sequences {
    ($([$($generics:tt)*] $type:ty, |$items:ident| $blocks:expr;)*) => {$(
        impl<$($generics)*> Storage for $type {
            type Item = T;
            type Positional = Yes;

            #[inline]
            fn spans(&self, address: usize) -> bool {
                let $items = self;
                $blocks.into_iter().any(|block: &[T]| address.wrapping_sub(block.as_ptr().addr()) < size_of_val(block))
            }

            #[inline(always)]
            fn as_block(&self) -> Option<&[T]> {
                let $items = self;
                let mut blocks = $blocks.into_iter();
                blocks.next().filter(|_| blocks.all(<[T]>::is_empty))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<K: Clone + TryInto<usize>, $($generics)*> Arena<K> for $type {
            #[inline(always)]
            fn item(&self, key: &K) -> Option<&T> {
                self.get(Self::position(key)?)
            }

            #[inline(always)]
            fn position(key: &K) -> Option<usize> {
                key.clone().try_into().ok()
            }
        }
    )*};
}

sequences! {
    [T] [T], |items| [items];
    [T, const N: usize] [T; N], |items| [&items[..]];
    [T] Vec<T>, |items| [&items[..]];
    [T] VecDeque<T>, |items| <[_; 2]>::from(items.as_slices());
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<A: Storage + ?Sized> Storage for $pointer {
            type Item = A::Item;
            type Positional = A::Positional;

            #[inline]
            fn spans(&self, address: usize) -> bool {
                A::spans(self, address)
            }

            #[inline(always)]
            fn as_block(&self) -> Option<&[A::Item]> {
                A::as_block(self)
            }
        }

        impl<K: ?Sized, A: Arena<K> + ?Sized> Arena<K> for $pointer {
            #[inline(always)]
            fn item(&self, key: &K) -> Option<&A::Item> {
                A::item(self, key)
            }

            #[inline(always)]
            fn position(key: &K) -> Option<usize> {
                A::position(key)
            }
        }
    )*};
}

pointers!(&A, &mut A, Box<A>, Rc<A>);
#[cfg(target_has_atomic = "ptr")]
pointers!(alloc::sync::Arc<A>);

impl<K, V> Storage for BTreeMap<K, V> {
    type Item = V;
    type Positional = No;
}

impl<Q: Ord + ?Sized, K: Borrow<Q> + Ord, V> Arena<Q> for BTreeMap<K, V> {
    #[inline]
    fn item(&self, key: &Q) -> Option<&V> {
        self.get(key)
    }
}

#[cfg(feature = "std")]
impl<K, V, S> Storage for std::collections::HashMap<K, V, S> {
    type Item = V;
    type Positional = No;
}

#[cfg(feature = "std")]
impl<Q, K, V, S> Arena<Q> for std::collections::HashMap<K, V, S>
where
    Q: core::hash::Hash + Eq + ?Sized,
    K: Borrow<Q> + core::hash::Hash + Eq,
    S: core::hash::BuildHasher,
{
    #[inline]
    fn item(&self, key: &Q) -> Option<&V> {
        self.get(key)
    }
}

impl<A: Storage> Storage for View<A, Dynamic> {
    type Item = View<A::Item, Dynamic>;
    type Positional = A::Positional;
}

impl<K: ?Sized, A: Arena<K>> Arena<K> for View<A, Dynamic> {
    #[inline]
    fn item(&self, key: &K) -> Option<&Self::Item> {
        self.1.item(key).map(View::of)
    }
}

/// A struct that is nothing but an integer.
pub trait Newtype {
    /// The position that it stands for.
    fn position(&self) -> Option<usize>;
}

/// An arena that takes keys of type `K`, as they are or else unwrapped.
pub trait Finds<K: ?Sized, Unwraps>: Storage {
    /// The item under `key`.
    fn find(&self, key: &K) -> Option<&Self::Item>;
    /// See [`Arena::position`].
    fn locate(key: &K) -> Option<usize>;
}

impl<K: ?Sized, A: Arena<K>> Finds<K, No> for A {
    #[inline(always)]
    fn locate(key: &K) -> Option<usize> {
        A::position(key)
    }

    #[inline(always)]
    fn find(&self, key: &K) -> Option<&A::Item> {
        self.item(key)
    }
}

impl<K: Newtype + ?Sized, A: Arena<usize>> Finds<K, Yes> for A {
    #[inline(always)]
    fn locate(key: &K) -> Option<usize> {
        key.position()
    }

    #[inline(always)]
    fn find(&self, key: &K) -> Option<&A::Item> {
        self.item(&key.position()?)
    }
}

/// A node with an arena in the field whose Rust name has the hash `NAME`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no arena of this name",
    label = "these keys lead nowhere",
    note = "`index = Owner::items` needs `#[ogo(arena)]` on the field `items` of `Owner`"
)]
pub trait HasArena<const NAME: u64>: NodeType {
    /// The type of the field.
    type Arena;
    /// `Owner::items`
    const PATH: &'static str;
    /// Where the field is in the shape.
    const POSITION: usize;

    /// The field.
    fn arena(&self) -> &Self::Arena;
}

/// Gives a type another name. An impl can bind a parameter to it, and so have a private type as an associated one.
pub trait Same {
    /// `Self`
    type As;

    /// `self`
    fn same(&self) -> &Self::As;
}

impl<T> Same for T {
    type As = T;

    #[inline(always)]
    fn same(&self) -> &T {
        self
    }
}
