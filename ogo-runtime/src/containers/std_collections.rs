//! The sequences, sets and maps of `std`.

use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

collection!([T] [T], indexed: Yes, slice);
collection!([T, const N: usize] [T; N], indexed: Yes, slice);
collection!([T] Vec<T>, indexed: Yes, slice);
collection!([T] VecDeque<T>, indexed: Yes);
collection!([T] LinkedList<T>, indexed: Yes);

collection!([T] BinaryHeap<T>, indexed: No);
collection!([T] BTreeSet<T>, indexed: No);
#[cfg(feature = "std")]
collection!([T, S] HashSet<T, S>, indexed: No; hashed: true);

mapping!([K, V] BTreeMap<K, V>);
#[cfg(feature = "std")]
mapping!([K, V, S] HashMap<K, V, S>);

objects_behind_pointers!([T,][T]);
objects_behind_pointers!([T, const N: usize,] [T; N]);
objects_behind_pointers!([T,] Vec<T>);
objects_behind_pointers!([T,] VecDeque<T>);
objects_behind_pointers!([K, V,] BTreeMap<K, V>);
#[cfg(feature = "std")]
objects_behind_pointers!([K, V, S,] HashMap<K, V, S>);
