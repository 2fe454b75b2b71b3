//! Sequences and sets.

/// A container of any number of items.
pub trait Collection {
    /// What it holds.
    type Item;

    /// The items, in the same order each time.
    fn items(&self) -> impl Iterator<Item = &Self::Item>;
}
