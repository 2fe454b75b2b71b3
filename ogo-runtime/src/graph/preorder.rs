//! The order of a walk over a tree, without recursion.

use crate::memory::{Buffer, Stack};

/// The nodes that a depth-first walk has yet to visit. A first child never touches the stack, so neither does a list.
pub(super) struct Preorder<'b, N> {
    stack: Stack<'b, N>,
    first_child: Option<N>,
    later_children: usize,
}

impl<'b, N: Copy> Preorder<'b, N> {
    #[inline(always)]
    pub(super) fn new(buffer: &'b mut Buffer<N>) -> Self {
        Self { stack: Stack::new(buffer), first_child: None, later_children: 0 }
    }

    /// Takes the next child of the node that is being visited.
    #[inline(always)]
    pub(super) fn add(&mut self, child: N) {
        if self.first_child.is_none() {
            self.first_child = Some(child);
        } else {
            self.stack.push(child);
            self.later_children += 1;
        }
    }

    /// The node to visit next.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<N> {
        let later = core::mem::take(&mut self.later_children);
        if later > 1 {
            self.stack.reverse_top(later);
        }
        match self.first_child.take() {
            None => self.stack.pop(),
            first => first,
        }
    }
}
