//! Where created nodes live while the query refers to them.

use alloc::{boxed::Box, vec::Vec};
use core::any::Any;
use core::cell::{Cell, OnceCell};

use super::ErasedObject;

/// A list that grows through a shared borrow. Block `n` has room for `2ⁿ` items.
struct Pile<T> {
    blocks: [OnceCell<Box<[OnceCell<T>]>>; usize::BITS as usize],
    len: Cell<usize>,
}

impl<T> Default for Pile<T> {
    fn default() -> Self {
        Self { blocks: [const { OnceCell::new() }; _], len: Cell::new(0) }
    }
}

impl<T> Pile<T> {
    fn push(&self, item: T) -> &T {
        self.len.set(self.len.get() + 1);
        let (number, block) = (self.len.get(), self.len.get().ilog2() as usize);
        let cells = self.blocks[block].get_or_init(|| (0..1_usize << block).map(|_| OnceCell::new()).collect());
        cells[number - (1 << block)].get_or_init(|| item)
    }
}

/// Owns what a query creates. It outlives the query's [`Scope`](crate::memory::Scope).
#[derive(Default)]
pub struct Nursery {
    nodes: Pile<Box<dyn ErasedObject>>,
    keys: Pile<Box<dyn Any>>,
}

impl Nursery {
    pub(super) fn node<T: ErasedObject>(&self, node: T) -> &T {
        let node: &dyn Any = &**self.nodes.push(Box::new(node));
        node.downcast_ref().expect("the node was just made")
    }

    /// Keeps the key of a created relationship.
    pub(super) fn key<T: Any>(&self, key: T) -> &T {
        self.keys.push(Box::new(key)).downcast_ref().expect("the key was just made")
    }

    /// The nodes, in the order of their creation.
    pub(super) fn into_nodes(self) -> Vec<Box<dyn ErasedObject>> {
        self.nodes
            .blocks
            .into_iter()
            .filter_map(OnceCell::into_inner)
            .flatten()
            .filter_map(OnceCell::into_inner)
            .collect()
    }
}
