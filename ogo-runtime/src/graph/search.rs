//! Variable-length patterns that need each end only once: reachability and shortest paths, in linear time.
//!
//! The minimum length is 0 or 1. With 1, the start is an end only if a directed cycle leads back to it.

use alloc::vec::Vec;

use super::arena_search::ArenaSearch;
use super::{Flag, Handle, NodeId, NodeSet, Repeat, Trail, Walker};
use crate::context::{Flow, Outcome, until_stopped};
use crate::memory::Block;

/// A search takes a mark for every item of an arena once it has reached one item in this many.
const FAIR_SHARE: usize = 128;
/// It does so at once in an arena of up to this many items.
const SMALL_ARENA: usize = 4096;

impl<'q, H: Repeat<'q>, A, const MIN: u64, const MAX: u64, const FILTERS: bool> Walker<'q, H, A, MIN, MAX, FILTERS>
where
    A: FnMut(H::Link) -> Outcome<bool>,
{
    pub(super) const START_IS_SETTLED: bool = MIN == 0 || H::UNDIRECTED;

    /// Visits each distinct end, or `goal` alone if it is one.
    #[inline(always)]
    pub fn reach(
        mut self,
        start: H::Start,
        goal: Option<impl Handle<'q>>,
        mut visit: impl FnMut(H::Start) -> Flow,
    ) -> Flow {
        if const { MIN > MAX } {
            return Ok(());
        }
        if const { !H::OWNS } {
            return self.distances(start, goal, |end, _| visit(end));
        }
        until_stopped(|stop| {
            self.tree::<false>(start, |end, _| {
                if goal.is_some_and(|goal| goal.id() != end.id()) {
                    return Ok(());
                }
                visit(end)?;
                if goal.is_some() { stop.now() } else { Ok(()) }
            })
        })
        .map(drop)
    }

    /// Visits the end and length of a shortest trail to each end, or to `goal` alone, and with `Record` the trail.
    #[inline(always)]
    pub fn shortest<Record: Flag>(
        mut self,
        start: H::Start,
        goal: Option<impl Handle<'q>>,
        _: Record,
        mut visit: impl FnMut(H::Start, usize, &Trail<H::Link>) -> Flow,
    ) -> Flow {
        if const { Record::ON } {
            return self.shortest_trails::<false>(start, goal, visit);
        }
        self.distances(start, goal, |end, depth| visit(end, depth, &Trail::default()))
    }

    /// As [`Self::shortest`], for every shortest trail.
    #[inline(always)]
    pub fn all_shortest<Record: Flag>(
        mut self,
        start: H::Start,
        goal: Option<impl Handle<'q>>,
        _: Record,
        visit: impl FnMut(H::Start, usize, &Trail<H::Link>) -> Flow,
    ) -> Flow {
        self.shortest_trails::<true>(start, goal, visit)
    }

    #[inline(always)]
    fn distances(
        &mut self,
        start: H::Start,
        goal: Option<impl Handle<'q>>,
        mut visit: impl FnMut(H::Start, usize) -> Flow,
    ) -> Flow {
        if const { H::GOES_BACK }
            && let Some(goal) = self.far_end(start, goal)
        {
            return self.distance_between(start, goal)?.map_or(Ok(()), |depth| visit(goal, depth));
        }
        let goal = goal.map(Handle::id);
        if MIN == 0 && goal.is_none_or(|goal| goal == start.id()) {
            visit(start, 0)?;
            if goal.is_some() {
                return Ok(());
            }
        }
        self.by_level(start, goal, visit)
    }

    #[inline(always)]
    fn by_level(
        &mut self,
        start: H::Start,
        goal: Option<NodeId>,
        mut visit: impl FnMut(H::Start, usize) -> Flow,
    ) -> Flow {
        let (block, mut depth) = (if FILTERS { None } else { self.hop.block(start) }, 0);
        let settled = Self::START_IS_SETTLED.then_some(start);
        let search = 'unmarked: {
            if let Some(block) = block.filter(|block| block.len <= SMALL_ARENA && block.position(start.id()).is_some())
            {
                break 'unmarked ArenaSearch::new(block, settled.into_iter(), &[start]);
            }
            let (mut seen, mut queue, mut level) = (NodeSet::default(), Vec::with_capacity(32), 0..1);
            queue.push(start);
            if Self::START_IS_SETTLED {
                seen.insert(start);
            }
            while !level.is_empty() && (depth as u64) < self.max {
                if let Some(block) = block.filter(|block| depth > 0 && block.len / FAIR_SHARE <= queue.len()) {
                    let reached = queue[1..].iter().copied().chain(settled);
                    break 'unmarked ArenaSearch::new(block, reached, &queue[level]);
                }
                let mut found = None;
                for at in level.clone() {
                    self.ends(
                        queue[at],
                        #[inline(always)]
                        |_, end| {
                            if seen.insert(end) {
                                queue.push(end);
                                found = found.or(Some(end).filter(|end| goal == Some(end.id())));
                            }
                            Ok(())
                        },
                    )?;
                    if found.is_some() {
                        break;
                    }
                }
                (level, depth) = (level.end..queue.len(), depth + 1);
                for &end in if goal.is_some() { found.as_slice() } else { &queue[level.clone()] } {
                    visit(end, depth)?;
                }
                if found.is_some() {
                    break;
                }
            }
            return Ok(());
        };
        self.by_position(search, goal, depth, visit)
    }

    /// Goes on inside an arena.
    #[inline(always)]
    fn by_position(
        &self,
        mut search: ArenaSearch<'q>,
        goal: Option<NodeId>,
        mut depth: usize,
        mut visit: impl FnMut(H::Start, usize) -> Flow,
    ) -> Flow {
        let block: Block<'q> = search.block;
        let goal = match goal.map(|goal| block.position(goal).filter(|&goal| !search.has_reached(goal))) {
            Some(None) => return Ok(()),
            goal => goal.flatten(),
        };
        while !search.level().is_empty() && (depth as u64) < self.max {
            depth += 1;
            search.advance(self.cx, self.hop, goal)?;
            let found = goal.filter(|&goal| search.has_reached(goal));
            for &end in if goal.is_some() { found.as_slice() } else { search.level() } {
                H::node_in(block, end).map_or(Ok(()), |end| visit(end, depth))?;
            }
            if found.is_some() {
                break;
            }
        }
        Ok(())
    }
}
