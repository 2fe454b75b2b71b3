//! Sets of nodes or relationships.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use ogo_runtime::dynamic::store::Batch;

/// A bit for each number, in words of which only those that are not zero are kept.
#[derive(Clone, Default)]
pub struct NumberSet {
    words: BTreeMap<u32, u64>,
    len: usize,
}

fn place(number: u32) -> (u32, u64) {
    (number / 64, 1 << (number % 64))
}

impl NumberSet {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Tells whether the number is new.
    pub fn insert(&mut self, number: u32) -> bool {
        let (word, bit) = place(number);
        let bits = self.words.entry(word).or_default();
        let is_new = *bits & bit == 0;
        *bits |= bit;
        self.len += usize::from(is_new);
        is_new
    }

    pub fn remove(&mut self, number: u32) {
        let (word, bit) = place(number);
        if let Entry::Occupied(mut bits) = self.words.entry(word) {
            self.len -= usize::from(*bits.get() & bit != 0);
            *bits.get_mut() &= !bit;
            if *bits.get() == 0 {
                bits.remove();
            }
        }
    }

    pub fn contains(&self, number: u32) -> bool {
        let (word, bit) = place(number);
        self.word(word) & bit != 0
    }

    pub fn word(&self, word: u32) -> u64 {
        self.words.get(&word).copied().unwrap_or(0)
    }

    /// The first batch from `word` on.
    pub fn batch(&self, word: u32) -> Option<Batch> {
        self.words.range(word..).next().map(|(&word, &bits)| Batch { word, bits })
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.words.iter().flat_map(|(&word, &bits)| Batch { word, bits })
    }
}
