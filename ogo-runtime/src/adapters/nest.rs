//! Finds the keys or the raw pointers in a field, through any nesting of containers.

use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cell::{Cell, OnceCell, RefCell};
use core::marker::PhantomData;

use super::{Newtype, Probe};
use crate::containers::mapping::SeesKeys;
use crate::containers::{Collection, Mapping, Wrapper};
use crate::context::{Flow, Site};
use crate::memory::Ref;
use crate::schema::{Absent, No, NodeVisitor, Part, Position, Present, Slot, Truth, Yes};

/// Where an item is in its containers.
pub(crate) type Place<'q, Key> = Slot<'q, Key, Absent>;

/// One container around keys or pointers.
pub trait Layer {
    /// What it holds.
    type Inner: ?Sized;
    /// Whether it can hold more than one.
    type Many: Truth;
    /// Whether it can hold none.
    type Optional: Truth;
    /// Whether its items have an index.
    type Indexed: Truth;
    /// The key of its items.
    type Key: Part;

    /// Visits what it holds.
    fn each<'q>(
        at: Ref<'q, Self>,
        site: Site<'q>,
        visit: impl FnMut(Ref<'q, Self::Inner>, Place<'q, Self::Key>) -> Flow,
    ) -> Flow;
}

macro_rules! layers {
    ($kind:ident: $($(#[$cfg:meta])? [$($generics:tt)*] $type:ty),*) => {$(
        $(#[$cfg])?
        impl<$($generics)*> Layer for $type {
            layers!($kind);
        }
    )*};
    (wrappers) => {
        type Inner = <Self as Wrapper>::Inner;
        type Many = No;
        type Optional = <Self as Wrapper>::Optional;
        type Indexed = No;
        type Key = Absent;

        layers!(|at, site, visit| Self::open(at, site)?.map_or(Ok(()), |inner| visit(inner, Slot::BARE)));
    };
    (sequences) => { layers!(collections Yes); };
    (sets) => { layers!(collections No); };
    (collections $indexed:ty) => {
        type Inner = <Self as Collection>::Item;
        type Many = Yes;
        type Optional = Yes;
        type Indexed = $indexed;
        type Key = Absent;

        layers!(|at, _, visit| {
            for (index, item) in at.get().items().enumerate() {
                visit(at.beside(item), Slot { index: <$indexed>::HOLDS.then_some(index), ..Slot::BARE })?;
            }
            Ok(())
        });
    };
    (maps) => {
        type Inner = <Self as Mapping>::Value;
        type Many = Yes;
        type Optional = Yes;
        type Indexed = No;
        type Key = Present<<Self as Mapping>::Key>;

        layers!(|at, _, visit| {
            for (key, value) in at.get().entries() {
                visit(at.beside(value), Slot { key: Some(at.beside(key)), ..Slot::BARE })?;
            }
            Ok(())
        });
    };
    (|$at:ident, $site:pat_param, $visit:ident| $body:expr) => {
        #[inline(always)]
        fn each<'q>(
            $at: Ref<'q, Self>,
            $site: Site<'q>,
            mut $visit: impl FnMut(Ref<'q, Self::Inner>, Place<'q, <Self as Layer>::Key>) -> Flow,
        ) -> Flow {
            $body
        }
    };
}

layers!(wrappers:
    [T] Option<T>, [T: ?Sized] Box<T>, [T: ?Sized] &T, [T: ?Sized] &mut T, [T: ?Sized] Rc<T>,
    [T: Copy] Cell<T>, [T: ?Sized] RefCell<T>, [T] OnceCell<T>,
    #[cfg(target_has_atomic = "ptr")] [T: ?Sized] alloc::sync::Arc<T>,
    #[cfg(feature = "std")] [T: ?Sized] std::sync::Mutex<T>,
    #[cfg(feature = "std")] [T: ?Sized] std::sync::RwLock<T>,
    #[cfg(feature = "std")] [T] std::sync::OnceLock<T>
);
layers!(sequences: [T] [T], [T, const N: usize] [T; N], [T] Vec<T>, [T] VecDeque<T>, [T] LinkedList<T>);
layers!(sets: [T] BTreeSet<T>, [T] BinaryHeap<T>, #[cfg(feature = "std")] [T, S] std::collections::HashSet<T, S>);
layers!(maps: [K, V] BTreeMap<K, V>, #[cfg(feature = "std")] [K, V, S] std::collections::HashMap<K, V, S>);

/// The way to a leaf that is the type itself.
pub struct Here;

/// The way to a leaf through one more [`Layer`].
pub struct Inside<Rest>(PhantomData<Rest>);

/// A type with leaves at the end of `Way`. The other items are those of [`Layer`], for all the layers together.
pub trait Nest<Way> {
    /// The key or the pointer.
    type Leaf: ?Sized;
    /// Whether it can hold more than one.
    type Many: Truth;
    /// Whether it can hold none.
    type Optional: Truth;
    /// Whether the leaves have an index.
    type Indexed: Truth;
    /// The key in a map of the leaves.
    type Key: Part;
    /// See [`Data::HAS_GAPS`](crate::schema::Data::HAS_GAPS).
    const HAS_GAPS: bool = false;

    /// Visits the leaves.
    fn leaves<'q>(
        at: Ref<'q, Self>,
        site: Site<'q>,
        visit: &mut impl FnMut(Ref<'q, Self::Leaf>, Place<'q, Self::Key>) -> Flow,
    ) -> Flow
    where
        Way: 'q;
}

impl<T: ?Sized> Nest<Here> for T {
    type Leaf = T;
    type Many = No;
    type Optional = No;
    type Indexed = No;
    type Key = Absent;

    #[inline(always)]
    fn leaves<'q>(at: Ref<'q, T>, _: Site<'q>, visit: &mut impl FnMut(Ref<'q, T>, Place<'q, Absent>) -> Flow) -> Flow
    where
        Here: 'q,
    {
        visit(at, Slot::BARE)
    }
}

impl<C: Layer<Inner: Nest<Rest>> + ?Sized, Rest> Nest<Inside<Rest>> for C {
    type Leaf = <C::Inner as Nest<Rest>>::Leaf;
    type Many = <C::Many as Truth>::Or<<C::Inner as Nest<Rest>>::Many>;
    type Optional = <C::Optional as Truth>::Or<<C::Inner as Nest<Rest>>::Optional>;
    type Indexed = <C::Indexed as Truth>::Or<<C::Inner as Nest<Rest>>::Indexed>;
    type Key = <<C::Inner as Nest<Rest>>::Key as Part>::Or<C::Key>;
    const HAS_GAPS: bool = <C::Inner as Nest<Rest>>::HAS_GAPS
        || C::Many::HOLDS && (!C::Indexed::HOLDS || <C::Inner as Nest<Rest>>::Optional::HOLDS);

    #[inline(always)]
    fn leaves<'q>(
        at: Ref<'q, C>,
        site: Site<'q>,
        visit: &mut impl FnMut(Ref<'q, Self::Leaf>, Place<'q, Self::Key>) -> Flow,
    ) -> Flow
    where
        Inside<Rest>: 'q,
    {
        C::each(at, site, |inner, outer| {
            Nest::<Rest>::leaves(inner, site, &mut |leaf, place| {
                let key = <C::Inner as Nest<Rest>>::Key::or::<C::Key>(place.key, outer.key);
                visit(leaf, Slot { index: place.index.or(outer.index), key, edge: None })
            })
        })
    }
}

/// A key in a map, or none, that a walk with this sight can show.
pub trait Shown<Sight>: Part + Sized {
    /// The key as a position.
    fn position<'q>(key: Option<Ref<'q, Self::Of>>, site: Site<'q>) -> Option<Position<'q>>;

    /// Calls `walk`, and tells `visitor` the place of what it finds.
    #[inline(always)]
    fn walk_at<'q, V: NodeVisitor<'q>>(
        place: Place<'q, Self>,
        site: Site<'q>,
        visitor: &mut V,
        walk: impl FnOnce(&mut V) -> Flow,
    ) -> Flow {
        if const { !V::WANTS_POSITIONS } {
            return walk(visitor);
        }
        let positions = [Self::position(place.key, site), place.index.map(Position::Index)];
        positions.iter().flatten().for_each(|&position| visitor.enter(position));
        walk(visitor)?;
        positions.iter().flatten().for_each(|_| visitor.leave());
        Ok(())
    }
}

impl<Sight> Shown<Sight> for Absent {
    #[inline(always)]
    fn position<'q>(_: Option<Ref<'q, ()>>, _: Site<'q>) -> Option<Position<'q>> {
        None
    }
}

impl<K, Sight: SeesKeys<K>> Shown<Sight> for Present<K> {
    #[inline(always)]
    fn position<'q>(key: Option<Ref<'q, K>>, site: Site<'q>) -> Option<Position<'q>> {
        key.map(|key| Position::Key(Sight::key(key, site)))
    }
}

/// Keys inside `DEPTH` containers, which may be [`Newtype`]s. Any type can be a key, so no trait could tell this.
pub struct Nesting<const DEPTH: usize, const NEWTYPE: bool>;

/// A [`Nesting`] as types.
pub trait KeyLayout: 'static {
    /// The way to the keys.
    type Way: 'static;
    /// Whether they are newtypes.
    type Newtype: Truth;
}

/// Defines each depth: its way, and the probes for whether a type is so deep and has newtypes there.
macro_rules! depths {
    ($way:ty;) => {};
    ($way:ty; $depth:literal $is_deep:ident $has_newtypes:ident $($deeper:tt)*) => {
        impl KeyLayout for Nesting<$depth, false> {
            type Way = $way;
            type Newtype = No;
        }

        impl KeyLayout for Nesting<$depth, true> {
            type Way = $way;
            type Newtype = Yes;
        }

        impl<T: Nest<$way>> Probe<T> {
            #[doc(hidden)]
            pub const $is_deep: usize = 1;
        }

        impl<T: Nest<$way, Leaf: Newtype>> Probe<T> {
            #[doc(hidden)]
            pub const $has_newtypes: bool = true;
        }

        depths!(Inside<$way>; $($deeper)*);
    };
    ($($depth:literal $is_deep:ident $has_newtypes:ident),*) => {
        depths!(Here; $($depth $is_deep $has_newtypes)*);

        /// The answers for the depths that a type does not have.
        #[doc(hidden)]
        pub trait Shallow {
            $(const $is_deep: usize = 0; const $has_newtypes: bool = false;)*
        }
    };
}

depths!(0 D0 N0, 1 D1 N1, 2 D2 N2, 3 D3 N3, 4 D4 N4, 5 D5 N5);

impl<T> Shallow for Probe<T> {}

/// The [`Nesting`] of the keys in a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __nesting {
    ($type:ty) => {
        $crate::adapters::Nesting<
            { $crate::__nesting!($type, +, D1 D2 D3 D4 D5) },
            { $crate::__nesting!($type, |, N0 N1 N2 N3 N4 N5) },
        >
    };
    ($type:ty, $operator:tt, $first:ident $($probe:ident)*) => {{
        use $crate::adapters::Shallow as _;
        $crate::adapters::Probe::<$type>::$first $($operator $crate::adapters::Probe::<$type>::$probe)*
    }};
}
