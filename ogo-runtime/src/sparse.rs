//! A map from numbers that mostly lie close together, such as addresses.

use alloc::boxed::Box;
use core::mem;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

/// Room for this many skips a table's smallest steps of growth.
const FIRST_STRAYS: usize = 14;

type Strays<V> = Option<Box<HashMap<usize, V, FixedState>>>;

/// Cells that start as the default: an array over the crowded range, and a hash table for strays.
///
/// The slow paths take it by value, which lets a loop keep the window in registers.
#[derive(Default)]
pub(crate) struct Sparse<V> {
    first: usize,
    window: Box<[V]>,
    strays: Strays<V>,
    /// At least the number of entries. It bounds the window, which keeps memory linear.
    pub(crate) load: usize,
}

impl<V: Copy + Default> Sparse<V> {
    #[inline(always)]
    pub(crate) fn get(&self, number: usize) -> V {
        match self.window.get(number.wrapping_sub(self.first)) {
            Some(&cell) => cell,
            None => self.strays.as_deref().map_or_else(V::default, |strays| stray(strays, number)),
        }
    }

    /// Replaces a cell by what `change` makes of it, and gives what it was.
    #[inline(always)]
    pub(crate) fn update(&mut self, number: usize, change: impl Fn(V) -> V) -> V {
        if let Some(cell) = self.window.get_mut(number.wrapping_sub(self.first)) {
            return mem::replace(cell, change(*cell));
        }
        let old = self.get(number);
        *self = mem::take(self).with(number, change(old));
        old
    }

    #[cold]
    #[inline(never)]
    fn with(mut self, number: usize, cell: V) -> Self {
        if self.grow_to(number) {
            self.window[number - self.first] = cell;
        } else {
            let new = || Box::new(HashMap::with_capacity_and_hasher(FIRST_STRAYS, FixedState::default()));
            self.strays.get_or_insert_with(new).insert(number, cell);
        }
        self
    }

    /// Makes the window hold `number`, if that keeps it in bounds.
    fn grow_to(&mut self, number: usize) -> bool {
        let is_first = self.window.is_empty();
        if is_first {
            self.first = number;
        }
        let (first, end) = (self.first, self.first + self.window.len());
        // Room to spare on a side that grows makes growth geometric.
        let spare = self.window.len().max(128 / size_of::<V>());
        let from = if number < first || is_first { number.saturating_sub(spare) } else { first };
        let to = if number >= end { number + 1 + spare } else { end };
        if (to - from).saturating_mul(size_of::<V>()) > 2_048 + 256 * self.load {
            return false;
        }
        let mut window = alloc::vec![V::default(); to - from].into_boxed_slice();
        window[first - from..end - from].copy_from_slice(&self.window);
        if let Some(strays) = &mut self.strays {
            strays.retain(|&stray, &mut cell| window.get_mut(stray.wrapping_sub(from)).map(|to| *to = cell).is_none());
        }
        (self.first, self.window) = (from, window);
        true
    }
}

#[inline(never)]
fn stray<V: Copy + Default>(strays: &HashMap<usize, V, FixedState>, number: usize) -> V {
    strays.get(&number).copied().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_map_and_stays_small() {
        let (mut cells, mut model) = (Sparse::<usize>::default(), HashMap::<_, _, FixedState>::default());
        let mut state = 1_u64;
        for step in 1..20_000 {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let spread = [100, 30_000, 1 << 30][step % 3];
            let number = (1 << 30) + (state >> 33) as usize % spread - spread / 2;
            assert_eq!(cells.update(number, |_| step), model.insert(number, step).unwrap_or(0));
            cells.load += 1;
        }
        assert!(model.iter().all(|(&number, &step)| cells.get(number) == step));
        assert!((30_000..700_000).contains(&cells.window.len()));
    }
}
