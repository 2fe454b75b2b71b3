//! How the large vectors of a store grow.

/// Makes room for `more` items. Doubling would leave up to half of a store unused, so it grows by a sixteenth.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) {
    if items.capacity() - items.len() < more {
        items.reserve_exact(more.max(items.len() / 16).max(items.len().min(1024)));
    }
}

/// The item at a position, after filling the vector up to it with defaults.
#[inline]
pub fn slot<T: Default>(items: &mut Vec<T>, position: usize) -> &mut T {
    if position >= items.len() {
        reserve(items, position + 1 - items.len());
        items.resize_with(position + 1, T::default);
    }
    &mut items[position]
}

/// A position in a table as the 32 bits that a store keeps of it. The greatest value is left free, to mark gaps.
///
/// # Panics
///
/// If it does not fit, as a `Vec` does when its capacity overflows.
#[inline]
pub fn narrow(position: usize, what: &str) -> u32 {
    let narrow = u32::try_from(position).ok().filter(|&narrow| narrow != u32::MAX);
    narrow.unwrap_or_else(|| panic!("the store has no room for more {what}"))
}
