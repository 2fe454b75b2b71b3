//! The containers of other crates, each behind the feature of its name. The locks of `parking_lot` are with those of
//! `std`.

#![allow(unused_macros, reason = "which are used depends on the features")]

#[cfg(feature = "serde_json")]
mod json;
#[cfg(feature = "petgraph")]
mod petgraph;
#[cfg(feature = "temporal")]
mod time;

/// Defines a collection of `T`s, which may be arena keys or raw pointers too.
macro_rules! items {
    ([$($generics:tt)*] $type:ty, indexed: $indexed:ident $($more:tt)*) => {
        collection!([$($generics)*] $type, indexed: $indexed $($more)*);
        __layer!([$($generics)*,] $type => T, indexed: $indexed);
    };
}

/// Lets a type with a method `get` be an arena of `T`s.
macro_rules! arena {
    ([$($generics:tt)*] $type:ty, positional: $positional:ident $(, $spans:item)?) => {
        impl<$($generics)*> crate::adapters::Storage for $type {
            type Item = T;
            type Positional = crate::schema::$positional;

            $($spans)?
        }
    };
    (by_position [$($generics:tt)*] $type:ty $(, $spans:item)?) => {
        arena!([$($generics)*] $type, positional: Yes $(, $spans)?);

        impl<Position: Clone + TryInto<usize>, $($generics)*> crate::adapters::Arena<Position> for $type {
            #[inline(always)]
            fn item(&self, key: &Position) -> Option<&T> {
                let position: usize = key.clone().try_into().ok()?;
                self.get(position)
            }
        }
    };
}

/// Defines a sequence that derefs to a slice.
macro_rules! vector {
    ($type:ty) => {
        items!([T, const N: usize] $type, indexed: Yes, slice);
        arena!(by_position [T, const N: usize] $type, #[inline] fn spans(&self, address: usize) -> bool {
            crate::adapters::Storage::spans(self.as_slice(), address)
        });
    };
}

/// Defines a map with a hasher.
macro_rules! hash_map {
    ($map:ident, $equivalent:path) => {
        mapping!([K, V, S] $map<K, V, S>);
        __layer!([K, V, S,] $map<K, V, S> => K, V);
        arena!([K, T, S] $map<K, T, S>, positional: No);

        impl<Q, K, T, S> crate::adapters::Arena<Q> for $map<K, T, S>
        where
            Q: core::hash::Hash + $equivalent + ?Sized,
            K: core::hash::Hash + Eq,
            S: core::hash::BuildHasher,
        {
            #[inline]
            fn item(&self, key: &Q) -> Option<&T> {
                self.get(key)
            }
        }
    };
}

#[cfg(feature = "arrayvec")]
mod arrayvec {
    use arrayvec::{ArrayString, ArrayVec};

    use crate::schema::No;
    use crate::value::Text;

    vector!(ArrayVec<T, N>);
    property!([const N: usize,] ArrayString<N> => Text<'q>, No, |at| Some(Text::Borrowed(at.map(ArrayString::as_str))));
}

#[cfg(feature = "hashbrown")]
mod hashbrown {
    use hashbrown::{Equivalent, HashMap, HashSet, HashTable};

    items!([T, S] HashSet<T, S>, indexed: No; hashed: true);
    items!([T] HashTable<T>, indexed: No; hashed: true);
    hash_map!(HashMap, Equivalent<K>);
}

#[cfg(feature = "indexmap")]
mod indexmap {
    use indexmap::{Equivalent, IndexMap, IndexSet};

    items!([T, S] IndexSet<T, S>, indexed: Yes);
    hash_map!(IndexMap, Equivalent<K>);
}

#[cfg(feature = "slab")]
mod slab {
    use slab::Slab;

    use crate::containers::Collection;

    impl<T> Collection for Slab<T> {
        type Item = T;

        #[inline]
        fn items(&self) -> impl Iterator<Item = &T> {
            self.iter().map(|(_, item)| item)
        }

        #[inline]
        fn indexed_items(&self) -> impl Iterator<Item = (usize, &T)> {
            self.iter()
        }
    }

    crate::container!(impl[T] Slab<T>: sequence of T);
    arena!(by_position [T] Slab<T>);
}

#[cfg(feature = "slotmap")]
mod slotmap {
    use slotmap::{DefaultKey, DenseSlotMap, Key, KeyData, SecondaryMap, SlotMap};

    use crate::adapters::Arena;
    use crate::containers::Collection;
    use crate::schema::Yes;

    // These make their keys as they go, so there is none for a relationship to refer to.
    macro_rules! slot_maps {
        ($($map:ident),*) => {$(
            impl<K: Key, T> Collection for $map<K, T> {
                type Item = T;

                #[inline(always)]
                fn items(&self) -> impl Iterator<Item = &T> {
                    self.values()
                }
            }

            crate::container!(impl[K: Key, T] $map<K, T>: set of T);
            arena!([K: Key, T] $map<K, T>, positional: No);

            impl<K: Key, T> Arena<K> for $map<K, T> {
                #[inline]
                fn item(&self, key: &K) -> Option<&T> {
                    self.get(*key)
                }
            }
        )*};
    }

    slot_maps!(SlotMap, DenseSlotMap, SecondaryMap);

    property!([] KeyData => u64, Yes, |at| number(DefaultKey::from(*at.get())));
    property!([] DefaultKey => u64, Yes, |at| number(*at.get()));

    fn number(key: DefaultKey) -> Option<u64> {
        (!key.is_null()).then(|| key.data().as_ffi())
    }
}

#[cfg(feature = "smallvec")]
mod smallvec {
    vector!(smallvec::SmallVec<[T; N]>);
}
