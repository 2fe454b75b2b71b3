//! The containers of other crates, each behind the feature of its name. The locks of `parking_lot` are with those of
//! `std`.

#[cfg(feature = "serde_json")]
mod json;
#[cfg(feature = "petgraph")]
mod petgraph;

#[cfg(feature = "arrayvec")]
mod arrayvec {
    use arrayvec::{ArrayString, ArrayVec};

    use crate::schema::No;
    use crate::value::Text;

    collection!([T, const N: usize] ArrayVec<T, N>, indexed: Yes);
    property!([const N: usize,] ArrayString<N> => Text<'q>, No, |at| Some(Text::Borrowed(at.map(ArrayString::as_str))));
}

#[cfg(feature = "hashbrown")]
mod hashbrown {
    use hashbrown::{HashMap, HashSet, HashTable};

    collection!([T, S] HashSet<T, S>, indexed: No);
    collection!([T] HashTable<T>, indexed: No);
    mapping!([K, V, S] HashMap<K, V, S>);
}

#[cfg(feature = "indexmap")]
mod indexmap {
    use indexmap::{IndexMap, IndexSet};

    collection!([T, S] IndexSet<T, S>, indexed: Yes);
    mapping!([K, V, S] IndexMap<K, V, S>);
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

    __collection!([T,] Slab<T> => T, indexed: Yes);
}

#[cfg(feature = "slotmap")]
mod slotmap {
    use slotmap::{DefaultKey, DenseSlotMap, Key, KeyData, SecondaryMap, SlotMap};

    use crate::schema::Yes;

    // These make their keys as they go, so there is none for a relationship to refer to.
    collection!([K: Key, T] SlotMap<K, T>, indexed: No, values);
    collection!([K: Key, T] DenseSlotMap<K, T>, indexed: No, values);
    collection!([K: Key, T] SecondaryMap<K, T>, indexed: No, values);

    property!([] KeyData => u64, Yes, |at| number(DefaultKey::from(*at.get())));
    property!([] DefaultKey => u64, Yes, |at| number(*at.get()));

    fn number(key: DefaultKey) -> Option<u64> {
        (!key.is_null()).then(|| key.data().as_ffi())
    }
}

#[cfg(feature = "smallvec")]
mod smallvec {
    use smallvec::SmallVec;

    collection!([T, const N: usize] SmallVec<[T; N]>, indexed: Yes);
}
