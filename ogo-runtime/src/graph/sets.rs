//! Sets and maps of nodes, keyed by address.
//!
//! Two nodes of one type never overlap, so an address divided by the type's size numbers the node. Items of an arena,
//! and mostly nodes on the heap too, get numbers that lie close together, which a flat array holds better than a hash
//! table does.

use alloc::vec::Vec;
use core::any::TypeId;
use core::marker::PhantomData;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::{Handle, NodeId};

/// A map from numbers to cells that start as zero: an array over the crowded range, and a hash table for strays.
#[derive(Default)]
struct Cells<V> {
    first: usize,
    window: Vec<V>,
    strays: HashMap<usize, V, FixedState>,
    /// How many nodes have been stored. It bounds the window, which keeps memory linear.
    stored: usize,
}

impl<V: Copy + Default> Cells<V> {
    #[inline(always)]
    fn get(&self, number: usize) -> V {
        match self.window.get(number.wrapping_sub(self.first)) {
            Some(&cell) => cell,
            None => self.stray(number),
        }
    }

    #[cold]
    fn stray(&self, number: usize) -> V {
        self.strays.get(&number).copied().unwrap_or_default()
    }

    #[inline(always)]
    fn cell(&mut self, number: usize) -> &mut V {
        let offset = number.wrapping_sub(self.first);
        if offset < self.window.len() { &mut self.window[offset] } else { self.make_cell(number) }
    }

    #[cold]
    fn make_cell(&mut self, number: usize) -> &mut V {
        if self.window.is_empty() {
            self.first = number;
        }
        let (first, end) = (self.first, self.first + self.window.len());
        // Room to spare on the side that grew makes growth geometric.
        let spare = self.window.len().max(8);
        let (from, to) = if number < first { (number.saturating_sub(spare), end) } else { (first, number + spare) };
        if to - from > 4096 + 16 * self.stored {
            return self.strays.entry(number).or_default();
        }
        let mut window = alloc::vec![V::default(); to - from];
        window[first - from..end - from].copy_from_slice(&self.window);
        self.strays.retain(|&stray, &mut cell| window.get_mut(stray.wrapping_sub(from)).map(|to| *to = cell).is_none());
        (self.first, self.window) = (from, window);
        &mut self.window[number - from]
    }
}

/// [`Cells`] for each type of node that `H` can be.
struct ByType<H, V> {
    recent: Cells<V>,
    recent_type: Option<TypeId>,
    others: Vec<(Option<TypeId>, Cells<V>)>,
    handle: PhantomData<fn(H)>,
}

impl<H, V: Default> Default for ByType<H, V> {
    #[inline]
    fn default() -> Self {
        Self { recent: Cells::default(), recent_type: None, others: Vec::new(), handle: PhantomData }
    }
}

impl<'q, H: Handle<'q>, V: Copy + Default> ByType<H, V> {
    #[inline(always)]
    fn cells(&mut self, node_type: TypeId) -> &mut Cells<V> {
        if H::TYPED || self.recent_type == Some(node_type) { &mut self.recent } else { self.other(node_type) }
    }

    fn other(&mut self, node_type: TypeId) -> &mut Cells<V> {
        if self.recent_type.is_none() {
            self.recent_type = Some(node_type);
            return &mut self.recent;
        }
        let at = self.others.iter().position(|(other, _)| *other == Some(node_type)).unwrap_or_else(|| {
            self.others.push((Some(node_type), Cells::default()));
            self.others.len() - 1
        });
        &mut self.others[at].1
    }
}

#[inline(always)]
fn number(address: usize, stride: usize) -> usize {
    address >> stride.ilog2()
}

/// A set of nodes: one bit for each.
pub struct NodeSet<H>(ByType<H, u64>);

impl<H> Default for NodeSet<H> {
    #[inline]
    fn default() -> Self {
        Self(ByType::default())
    }
}

impl<'q, H: Handle<'q>> NodeSet<H> {
    /// Adds `node`, and tells whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, node: H) -> bool {
        self.insert_id(node.id(), node.stride())
    }

    /// As [`Self::insert`]. If `H` is typed, the node must be of its type.
    #[inline(always)]
    pub(crate) fn insert_id(&mut self, id: NodeId, stride: usize) -> bool {
        let (number, cells) = (number(id.address, stride), self.0.cells(id.node_type));
        let (word, bit) = (cells.cell(number / 64), 1 << (number % 64));
        let is_new = *word & bit == 0;
        if is_new {
            *word |= bit;
            cells.stored += 1;
        }
        is_new
    }

    /// Whether it holds `node`.
    #[inline(always)]
    pub fn contains(&mut self, node: H) -> bool {
        self.contains_id(node.id(), node.stride())
    }

    #[inline(always)]
    pub(crate) fn contains_id(&mut self, id: NodeId, stride: usize) -> bool {
        let number = number(id.address, stride);
        self.0.cells(id.node_type).get(number / 64) >> (number % 64) & 1 != 0
    }
}

/// A number for each node, zero until it is set.
pub(crate) struct NodeNumbers<H>(ByType<H, usize>);

impl<H> Default for NodeNumbers<H> {
    #[inline]
    fn default() -> Self {
        Self(ByType::default())
    }
}

impl<'q, H: Handle<'q>> NodeNumbers<H> {
    #[inline(always)]
    pub(crate) fn get(&mut self, node: H) -> usize {
        let id = node.id();
        self.0.cells(id.node_type).get(number(id.address, node.stride()))
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, node: H, value: usize) {
        let id = node.id();
        let cells = self.0.cells(id.node_type);
        cells.stored += 1;
        *cells.cell(number(id.address, node.stride())) = value;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_agree_with_a_map_and_stay_small() {
        let (mut cells, mut model, mut state) =
            (Cells::<usize>::default(), HashMap::<_, _, FixedState>::default(), 1_u64);
        for step in 1..20_000 {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let spread = [100, 30_000, 1 << 30][step % 3];
            let number = (1 << 30) + (state >> 33) as usize % spread - spread / 2;
            assert_eq!(cells.get(number), model.get(&number).copied().unwrap_or(0));
            *cells.cell(number) = step;
            cells.stored += 1;
            model.insert(number, step);
        }
        assert!(model.iter().all(|(&number, &step)| cells.get(number) == step));
        assert!((30_000..400_000).contains(&cells.window.len()));
    }
}
