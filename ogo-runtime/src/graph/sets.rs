//! Sets and maps of nodes, keyed by address.
//!
//! Two nodes of one type never overlap, so an address divided by the type's size numbers the node. Items of an arena,
//! and mostly nodes on the heap too, get numbers that lie close together, which an array holds better than a hash table.

use alloc::vec::Vec;
use core::any::TypeId;
use core::marker::PhantomData;

use super::{Handle, NodeId};
use crate::sparse::Sparse;

/// Cells for each type of node that `H` can be.
struct ByType<H, V> {
    /// Those of the first type that came, which is `first_type` unless `H` is typed.
    first: Sparse<V>,
    first_type: Option<TypeId>,
    others: Vec<(TypeId, Sparse<V>)>,
    handle: PhantomData<fn(H)>,
}

impl<H, V: Default> Default for ByType<H, V> {
    #[inline(always)]
    fn default() -> Self {
        Self { first: Sparse::default(), first_type: None, others: Vec::new(), handle: PhantomData }
    }
}

impl<'q, H: Handle<'q>, V: Default> ByType<H, V> {
    /// The cells of a node's type, and its number in them.
    #[inline(always)]
    fn place(&mut self, id: NodeId, stride: usize) -> (&mut Sparse<V>, usize) {
        // Items of a slice get consecutive numbers where the division is by a constant, and so is cheap.
        let number = if const { H::TYPED } { id.address / stride } else { id.address >> stride.ilog2() };
        if const { H::TYPED } || *self.first_type.get_or_insert(id.node_type) == id.node_type {
            return (&mut self.first, number);
        }
        let at = self.others.iter().position(|(other, _)| *other == id.node_type);
        let at = at.unwrap_or_else(|| self.add(id.node_type));
        (&mut self.others[at].1, number)
    }

    #[cold]
    fn add(&mut self, node_type: TypeId) -> usize {
        self.others.push((node_type, Sparse::default()));
        self.others.len() - 1
    }
}

/// A set of nodes: one bit for each.
pub struct NodeSet<H>(ByType<H, u64>);

impl<H> Default for NodeSet<H> {
    #[inline(always)]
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
        let (cells, number) = self.0.place(id, stride);
        let bit = 1 << (number % 64);
        // A true branch lets the processor go on to the next node before it has the word.
        if cells.get(number / 64) & bit != 0 {
            return false;
        }
        cells.load += 1;
        cells.update(number / 64, |word| word | bit);
        true
    }

    /// Whether it holds `node`.
    #[inline(always)]
    pub fn contains(&mut self, node: H) -> bool {
        self.contains_id(node.id(), node.stride())
    }

    #[inline(always)]
    pub(crate) fn contains_id(&mut self, id: NodeId, stride: usize) -> bool {
        let (cells, number) = self.0.place(id, stride);
        cells.get(number / 64) >> (number % 64) & 1 != 0
    }
}

/// A number for each node, zero until it is set.
pub(crate) struct NodeNumbers<H>(ByType<H, usize>);

impl<H> Default for NodeNumbers<H> {
    #[inline(always)]
    fn default() -> Self {
        Self(ByType::default())
    }
}

impl<'q, H: Handle<'q>> NodeNumbers<H> {
    #[inline(always)]
    pub(crate) fn get(&mut self, node: H) -> usize {
        let (cells, number) = self.0.place(node.id(), node.stride());
        cells.get(number)
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, node: H, value: usize) {
        let (cells, number) = self.0.place(node.id(), node.stride());
        cells.load += 1;
        cells.update(number, |_| value);
    }
}
