//! A stack that starts on the call stack, at no cost to set up.

use alloc::vec::Vec;
use core::mem::{self, MaybeUninit};

/// Enough for the pending siblings of any balanced tree of modest fan-out.
const INLINE: usize = 128;

/// The memory of a [`Stack`]. It is a separate variable so that the stack's length can stay in a register.
pub(crate) struct Buffer<T>([MaybeUninit<T>; INLINE]);

impl<T> Buffer<T> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self([const { MaybeUninit::uninit() }; INLINE])
    }
}

/// `older`, then the first `len` items of `newer`, which are initialised.
pub(crate) struct Stack<'b, T> {
    older: Vec<T>,
    newer: &'b mut [MaybeUninit<T>; INLINE],
    len: usize,
}

impl<'b, T: Copy> Stack<'b, T> {
    #[inline(always)]
    pub(crate) fn new(buffer: &'b mut Buffer<T>) -> Self {
        Self { older: Vec::new(), newer: &mut buffer.0, len: 0 }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) {
        if self.len >= INLINE {
            core::hint::cold_path();
            self.spill();
        }
        self.newer[self.len].write(item);
        self.len += 1;
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let Some(len) = self.len.checked_sub(1) else {
            core::hint::cold_path();
            return self.older.pop();
        };
        self.len = len;
        // SAFETY: the item was below the length, which is at most `INLINE`.
        Some(unsafe { self.newer.get_unchecked(len).assume_init() })
    }

    /// Turns the top `count` items around.
    #[inline(always)]
    pub(crate) fn reverse_top(&mut self, count: usize) {
        if let Some(from) = self.len.checked_sub(count) {
            self.newer[from..self.len].reverse();
        } else {
            self.spill();
            let from = self.older.len() - count;
            self.older[from..].reverse();
        }
    }

    #[inline(always)]
    fn spill(&mut self) {
        // Passing the vector by value keeps the address of the stack from escaping.
        #[cold]
        #[inline(never)]
        fn extended<T: Copy>(mut older: Vec<T>, newer: &[T]) -> Vec<T> {
            older.extend_from_slice(newer);
            older
        }
        // SAFETY: the items below the length are initialised.
        let newer = unsafe { self.newer[..self.len].assume_init_ref() };
        self.older = extended(mem::take(&mut self.older), newer);
        self.len = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_behaves_as_a_vector_across_spills() {
        let (mut buffer, mut model) = (Buffer::new(), Vec::new());
        let mut stack = Stack::new(&mut buffer);
        for round in 1..300 {
            (0..round).for_each(|item| stack.push(item));
            model.extend(0..round);
            stack.reverse_top(round - 1);
            let from = model.len() - (round - 1);
            model[from..].reverse();
            (0..round * 2 / 3).for_each(|_| assert_eq!(stack.pop(), model.pop()));
        }
        assert!(core::iter::from_fn(|| stack.pop()).eq(model.into_iter().rev()));
    }
}
