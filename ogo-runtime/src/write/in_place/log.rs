//! What a pass in place has replaced, in the order of its nodes. Its size is in proportion to the change.

use alloc::vec::Vec;
use core::iter;
use core::mem::{self, ManuallyDrop};

pub(super) struct Log<Values> {
    olds: Vec<Values>,
    /// Before which of `olds` nodes were passed, and how many.
    gaps: Vec<(usize, usize)>,
    passed: usize,
}

impl<Values> Default for Log<Values> {
    #[inline(always)]
    fn default() -> Self {
        Self { olds: Vec::new(), gaps: Vec::new(), passed: 0 }
    }
}

impl<Values> Log<Values> {
    /// The next node is left as it is.
    #[inline(always)]
    pub(super) fn passed(&mut self) {
        self.passed += 1;
    }

    /// The next node had these values.
    #[inline(always)]
    pub(super) fn changed(&mut self, old: Values) {
        if self.passed != 0 {
            push(&mut self.gaps, (self.olds.len(), mem::take(&mut self.passed)));
        }
        push(&mut self.olds, old);
    }

    /// How many nodes were changed.
    pub(super) fn len(&self) -> usize {
        self.olds.len()
    }

    /// What each node had, as far as the last that was changed.
    pub(super) fn replay(self) -> impl Iterator<Item = Option<Values>> {
        let mut gaps = self.gaps.into_iter().peekable();
        self.olds.into_iter().enumerate().flat_map(move |(at, old)| {
            let passed = gaps.next_if(|gap| gap.0 == at).map_or(0, |gap| gap.1);
            iter::repeat_with(|| None).take(passed).chain([Some(old)])
        })
    }
}

/// Grows the vector by value, which lets a loop keep it in registers.
#[inline(always)]
fn push<T>(items: &mut Vec<T>, item: T) {
    #[cold]
    #[inline(never)]
    fn grown<T>(mut items: Vec<T>) -> Vec<T> {
        items.reserve(items.len().saturating_mul(3).max(32));
        items
    }
    let item = ManuallyDrop::new(item);
    while items.len() == items.capacity() {
        *items = grown(mem::take(items));
    }
    items.push(ManuallyDrop::into_inner(item));
}
