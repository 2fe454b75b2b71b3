//! A breadth-first search that stays inside one slice, and so needs only positions and a mark for each.

use alloc::{vec, vec::Vec};
use core::mem;

use super::{Handle, Repeat};
use crate::context::{Context, Flow};
use crate::memory::Block;

pub(super) struct ArenaSearch<'q> {
    pub(super) block: Block<'q>,
    reached: Vec<bool>,
    /// The first `width` are the latest level.
    level: Vec<usize>,
    width: usize,
    /// Room for the level after it.
    next: Vec<usize>,
}

/// The room that a level has at first.
const ROOM: usize = 64;

impl<'q> ArenaSearch<'q> {
    /// Takes over from a search that has `reached` some nodes, of which `level` are still to be expanded.
    #[inline]
    pub(super) fn new<N: Handle<'q>>(block: Block<'q>, reached: impl Iterator<Item = N>, level: &[N]) -> Self {
        let mut marks = vec![false; block.len];
        reached.filter_map(|node| block.position(node.id())).for_each(|position| marks[position] = true);
        let mut positions = Vec::with_capacity(level.len().max(ROOM));
        positions.extend(level.iter().filter_map(|node| block.position(node.id())));
        let width = positions.len();
        positions.resize(width.max(ROOM), 0);
        Self { block, reached: marks, level: positions, width, next: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn level(&self) -> &[usize] {
        &self.level[..self.width]
    }

    #[inline(always)]
    pub(super) fn has_reached(&self, position: usize) -> bool {
        self.reached[position]
    }

    /// Makes the next level, or as much of it as it takes to reach `goal`.
    #[inline(always)]
    pub(super) fn advance<H: Repeat<'q>>(&mut self, cx: &'q Context, hop: H, goal: Option<usize>) -> Flow {
        match goal {
            Some(goal) => self.expand(cx, hop, |reached| reached[goal]),
            None => self.expand(cx, hop, |_| false),
        }
    }

    #[inline(never)]
    fn expand<H: Repeat<'q>>(&mut self, cx: &'q Context, hop: H, is_done: impl Fn(&[bool]) -> bool) -> Flow {
        #[cold]
        #[inline(never)]
        fn grown(mut next: Vec<usize>, position: usize) -> Vec<usize> {
            next.resize(2 * next.len() + ROOM, position);
            next
        }
        // Locals stay in registers.
        let (block, reached, mut ends, mut count) = (self.block, &mut self.reached[..], mem::take(&mut self.next), 0);
        for node in self.level[..self.width].iter().filter_map(|&node| H::node_in(block, node)) {
            hop.positions(cx, node, &mut |position| {
                let Some(mark) = reached.get_mut(position) else { return false };
                match ends.get_mut(count) {
                    Some(end) => *end = position,
                    None => ends = grown(mem::take(&mut ends), position),
                }
                // Whether a node is new cannot be predicted, so it decides a count and not a branch.
                count += usize::from(!mem::replace(mark, true));
                true
            })?;
            if is_done(reached) {
                break;
            }
        }
        (self.next, self.width) = (mem::replace(&mut self.level, ends), count);
        Ok(())
    }
}
