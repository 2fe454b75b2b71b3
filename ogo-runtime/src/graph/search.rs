//! Variable-length patterns that need each end only once: reachability and shortest paths, in linear time.
//!
//! The minimum length is 0 or 1. With 1, the start is an end only if a directed cycle leads back to it.

use alloc::vec::Vec;

use super::sets::NodeNumbers;
use super::{Flag, Handle, NodeId, NodeSet, Repeat, Trail, Walker};
use crate::context::{Context, Flow, Outcome, Stop, until_stopped};
use crate::memory::Block;

/// How the search came to a node.
struct Arrival<L> {
    link: L,
    /// The position in the queue of the node that it came from.
    from: usize,
    /// The position of another arrival at the same node and depth.
    other: Option<usize>,
}

impl<'q, H: Repeat<'q>, A, const MIN: u64, const MAX: u64, const FILTERS: bool> Walker<'q, H, A, MIN, MAX, FILTERS>
where
    A: FnMut(H::Link) -> Outcome<bool>,
{
    const START_IS_SETTLED: bool = MIN == 0 || H::UNDIRECTED;

    /// Visits each distinct end, or `goal` alone if it is one.
    #[inline(always)]
    pub fn reach(mut self, start: H::Start, goal: Option<NodeId>, mut visit: impl FnMut(H::Start) -> Flow) -> Flow {
        until_stopped(|stop| {
            let arrive = |end, _| arrive(stop, goal, end, || visit(end));
            if const { MIN > MAX } {
                Ok(())
            } else if const { H::OWNS } {
                self.tree::<false>(start, arrive)
            } else {
                self.by_level(start, arrive)
            }
        })
        .map(drop)
    }

    /// Visits the end and length of a shortest trail to each end, or to `goal` alone, and with `Record` the trail.
    #[inline(always)]
    pub fn shortest<Record: Flag>(
        mut self,
        start: H::Start,
        goal: Option<NodeId>,
        _: Record,
        mut visit: impl FnMut(H::Start, usize, &Trail<H::Link>) -> Flow,
    ) -> Flow {
        if const { Record::ON } {
            return self.recorded::<false>(start, goal, visit);
        }
        until_stopped(|stop| {
            self.by_level(start, |end, depth| arrive(stop, goal, end, || visit(end, depth, &Trail::default())))
        })
        .map(drop)
    }

    /// As [`Self::shortest`], for every shortest trail.
    #[inline(always)]
    pub fn all_shortest<Record: Flag>(
        mut self,
        start: H::Start,
        goal: Option<NodeId>,
        _: Record,
        visit: impl FnMut(H::Start, usize, &Trail<H::Link>) -> Flow,
    ) -> Flow {
        self.recorded::<true>(start, goal, visit)
    }

    #[inline(always)]
    fn by_level(&mut self, start: H::Start, mut visit: impl FnMut(H::Start, usize) -> Flow) -> Flow {
        let mut seen = NodeSet::default();
        if Self::START_IS_SETTLED {
            seen.insert(start);
        }
        if MIN == 0 {
            visit(start, 0)?;
        }
        let (mut level, mut next, mut depth, mut reached) = (alloc::vec![start], Vec::new(), 0, 0);
        while !level.is_empty() && (depth as u64) < self.max {
            // Once a search has reached a fair share of an arena, it can afford a bit for every item.
            if !FILTERS
                && depth > 0
                && let Some(block) = self.hop.block(level[0]).filter(|block| block.len / 512 <= reached)
                && let Some(bits) = seen.bits_of(block)
            {
                return self.by_level_in(block, bits, &level, depth, visit);
            }
            depth += 1;
            for &node in &level {
                self.ends(
                    node,
                    #[inline(always)]
                    |_, end| {
                        if seen.insert(end) {
                            next.push(end);
                        }
                        Ok(())
                    },
                )?;
            }
            next.iter().try_for_each(|&end| visit(end, depth))?;
            reached += next.len();
            core::mem::swap(&mut level, &mut next);
            next.clear();
        }
        Ok(())
    }

    /// Goes on from `level` by positions in an arena.
    #[inline(always)]
    fn by_level_in(
        &self,
        block: Block<'q>,
        (bits, first_bit): (&mut [u64], usize),
        level: &[H::Start],
        mut depth: usize,
        mut visit: impl FnMut(H::Start, usize) -> Flow,
    ) -> Flow {
        let mut level: Vec<_> = level.iter().map(|node| (node.id().address - block.address()) / block.stride).collect();
        let (mut width, mut next) = (level.len(), Vec::new());
        while width > 0 && (depth as u64) < self.max {
            depth += 1;
            width = expand(self.cx, self.hop, block, (bits, first_bit), &level[..width], &mut next)?;
            core::mem::swap(&mut level, &mut next);
            for &end in &level[..width] {
                H::node_in(block, end).map_or(Ok(()), |end| visit(end, depth))?;
            }
        }
        Ok(())
    }

    fn recorded<const ALL: bool>(
        &mut self,
        start: H::Start,
        goal: Option<NodeId>,
        mut visit: impl FnMut(H::Start, usize, &Trail<H::Link>) -> Flow,
    ) -> Flow {
        // Each node with its latest arrival. `positions` holds a node's position here, plus one.
        let mut queue: Vec<(H::Start, Option<usize>)> = alloc::vec![(start, None)];
        let (mut positions, mut arrivals) = (NodeNumbers::default(), Vec::new());
        if Self::START_IS_SETTLED {
            positions.set(start, 1);
        }
        let (mut level, mut depth) = (0..1, 0);
        while !level.is_empty() {
            for at in level.clone().filter(|_| depth as u64 >= MIN) {
                let end = queue[at].0;
                if goal.is_none_or(|goal| goal == end.id()) {
                    each_trail(&queue, &arrivals, at, |trail| visit(end, depth, trail))?;
                    if goal.is_some() {
                        return Ok(());
                    }
                }
            }
            if depth as u64 == self.max {
                break;
            }
            for from in level.clone() {
                self.links(queue[from].0, |_, link, end| {
                    let at = match positions.get(end).checked_sub(1) {
                        Some(at) if ALL && at >= level.end => at,
                        Some(_) => return Ok(()),
                        None => {
                            queue.push((end, None));
                            positions.set(end, queue.len());
                            queue.len() - 1
                        }
                    };
                    arrivals.push(Arrival { link, from, other: queue[at].1.replace(arrivals.len()) });
                    Ok(())
                })?;
            }
            (level, depth) = (level.end..queue.len(), depth + 1);
        }
        Ok(())
    }
}

/// Marks the ends of a level of an arena, puts the new ones at the start of `next`, and counts them.
#[inline(never)]
fn expand<'q, H: Repeat<'q>>(
    cx: &'q Context,
    hop: H,
    block: Block<'q>,
    (bits, first_bit): (&mut [u64], usize),
    level: &[usize],
    next: &mut Vec<usize>,
) -> Outcome<usize> {
    #[cold]
    #[inline(never)]
    fn grown(mut next: Vec<usize>, position: usize) -> Vec<usize> {
        next.resize(2 * next.len() + 64, position);
        next
    }
    // A local vector stays in registers.
    let (mut ends, mut count) = (core::mem::take(next), 0);
    for node in level.iter().filter_map(|&node| H::node_in(block, node)) {
        hop.positions(cx, node, &mut |position| {
            let bit = first_bit.wrapping_add(position);
            let Some(word) = bits.get_mut(bit / 64).filter(|_| position < block.len) else { return false };
            match ends.get_mut(count) {
                Some(end) => *end = position,
                None => ends = grown(core::mem::take(&mut ends), position),
            }
            // Whether a node is new cannot be predicted, so it decides a count and not a branch.
            count += usize::from(*word & 1 << (bit % 64) == 0);
            *word |= 1 << (bit % 64);
            true
        })?;
    }
    *next = ends;
    Ok(count)
}

/// Visits an end if it is wanted. Once the goal is found, the search has no more to give.
#[inline(always)]
fn arrive<'q>(stop: &mut Stop, goal: Option<NodeId>, end: impl Handle<'q>, visit: impl FnOnce() -> Flow) -> Flow {
    if goal.is_some_and(|goal| goal != end.id()) {
        return Ok(());
    }
    visit()?;
    if goal.is_some() { stop.now() } else { Ok(()) }
}

/// Visits each way in which arrivals lead from the start to the node at position `end`.
fn each_trail<'q, N, L: super::Link<'q>>(
    queue: &[(N, Option<usize>)],
    arrivals: &[Arrival<L>],
    end: usize,
    mut visit: impl FnMut(&Trail<L>) -> Flow,
) -> Flow {
    let (mut chosen, mut next, mut trail) = (Vec::new(), queue[end].1, Trail::default());
    loop {
        while let Some(arrival) = next {
            chosen.push(arrival);
            next = queue[arrivals[arrival].from].1;
        }
        trail.truncate(0);
        chosen.iter().rev().for_each(|&arrival| trail.push(arrivals[arrival].link));
        visit(&trail)?;
        while next.is_none() {
            let Some(arrival) = chosen.pop() else { return Ok(()) };
            next = arrivals[arrival].other;
        }
    }
}
