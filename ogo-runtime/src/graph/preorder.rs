//! The order of a walk over a tree, without recursion.

use core::marker::PhantomData;
use core::slice;

use super::Node;
use crate::memory::{Buffer, Ref, Stack};

/// One or more nodes `N` that are visited in turn.
pub trait Siblings<N>: Copy {
    /// Just one.
    fn only(node: N) -> Self;
    /// The first, and the others if there are any.
    fn split(self) -> Option<(N, Option<Self>)>;
}

/// A node by itself.
#[derive(Clone, Copy)]
pub struct Alone<N>(N);

impl<N: Copy> Siblings<N> for Alone<N> {
    #[inline(always)]
    fn only(node: N) -> Self {
        Self(node)
    }

    #[inline(always)]
    fn split(self) -> Option<(N, Option<Self>)> {
        Some((self.0, None))
    }
}

/// Nodes that lie side by side. It is never empty.
pub struct Run<'q, T>(Ref<'q, [T]>);

impl<T> Clone for Run<'_, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Run<'_, T> {}

impl<'q, T> Run<'q, T> {
    #[inline(always)]
    pub(super) fn of(nodes: Ref<'q, [T]>) -> Option<Self> {
        if nodes.get().is_empty() { None } else { Some(Self(nodes)) }
    }
}

impl<'q, T> Siblings<Ref<'q, T>> for Run<'q, T> {
    #[inline(always)]
    fn only(node: Ref<'q, T>) -> Self {
        Self(node.beside(slice::from_ref(node.get())))
    }

    #[inline(always)]
    fn split(self) -> Option<(Ref<'q, T>, Option<Self>)> {
        match self.0.get() {
            [only] => Some((self.0.beside(only), None)),
            [first, others @ ..] => Some((self.0.beside(first), Some(Self(self.0.beside(others))))),
            [] => None,
        }
    }
}

impl<'q, T, Proof, Sight, Within> Siblings<Node<'q, T, Proof, Sight, Within>> for Run<'q, T> {
    #[inline(always)]
    fn only(node: Node<'q, T, Proof, Sight, Within>) -> Self {
        Self::only(node.at())
    }

    #[inline(always)]
    fn split(self) -> Option<(Node<'q, T, Proof, Sight, Within>, Option<Self>)> {
        let (first, others): (Ref<'q, T>, _) = self.split()?;
        Some((Node::new(first), others))
    }
}

/// Siblings with their depth.
impl<N, S: Siblings<N>> Siblings<(N, usize)> for (S, usize) {
    #[inline(always)]
    fn only((node, depth): (N, usize)) -> Self {
        (S::only(node), depth)
    }

    #[inline(always)]
    fn split(self) -> Option<((N, usize), Option<Self>)> {
        let (first, others) = self.0.split()?;
        Some(((first, self.1), others.map(|others| (others, self.1))))
    }
}

/// The nodes that a depth-first walk has yet to visit. A first child never touches the stack, so neither does a list.
pub(super) struct Preorder<'b, N, S> {
    stack: Stack<'b, S>,
    first_children: Option<S>,
    later_children: usize,
    node: PhantomData<fn() -> N>,
}

impl<'b, N, S: Siblings<N>> Preorder<'b, N, S> {
    #[inline(always)]
    pub(super) fn new(buffer: &'b mut Buffer<S>) -> Self {
        Self { stack: Stack::new(buffer), first_children: None, later_children: 0, node: PhantomData }
    }

    /// Takes the next children of the node that is being visited.
    #[inline(always)]
    pub(super) fn add(&mut self, children: S) {
        if self.first_children.is_none() {
            self.first_children = Some(children);
        } else {
            self.stack.push(children);
            self.later_children += 1;
        }
    }

    /// The node to visit next.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<N> {
        if self.later_children > 1 {
            self.stack.reverse_top(self.later_children);
        }
        self.later_children = 0;
        // Each arm splits for itself, so that the optimiser sees where first children are always one.
        match self.first_children {
            Some(children) => {
                self.first_children = None;
                self.first_of(children)
            }
            None => {
                let siblings = self.stack.pop()?;
                self.first_of(siblings)
            }
        }
    }

    #[inline(always)]
    fn first_of(&mut self, siblings: S) -> Option<N> {
        let (first, others) = siblings.split()?;
        if let Some(others) = others {
            self.stack.push(others);
        }
        Some(first)
    }
}
