//! Which nodes lie on a cycle: strongly connected components, found as they are asked for.

use alloc::vec::Vec;

use super::sets::NodeNumbers;
use super::{Handle, NodeSet, Repeat};
use crate::context::{Context, Flow, Outcome};

/// The components found so far. All questions together take time linear in what they reach.
pub struct Cycles<N> {
    /// The nodes whose component is complete.
    settled: NodeSet<N>,
    cyclic: NodeSet<N>,
    /// The nodes that have been entered and not settled, and the position of each here, plus one.
    open: Vec<N>,
    positions: NodeNumbers<N>,
    /// Where in `open` each component that may still grow starts, and whether it is known to have a cycle.
    components: Vec<(usize, bool)>,
    work: Vec<Work<N>>,
}

enum Work<N> {
    Reach(N),
    /// Everything beyond the node at this position in `open` has been searched.
    Leave(usize),
}

impl<N> Default for Cycles<N> {
    #[inline]
    fn default() -> Self {
        Self {
            settled: NodeSet::default(),
            cyclic: NodeSet::default(),
            open: Vec::new(),
            positions: NodeNumbers::default(),
            components: Vec::new(),
            work: Vec::new(),
        }
    }
}

impl<'q, N: Handle<'q>> Cycles<N> {
    /// Whether repeating `hop` leads from `node` back to it.
    #[inline(always)]
    pub fn through<H: Repeat<'q, Start = N>>(&mut self, cx: &'q Context, hop: H, node: N) -> Outcome<bool> {
        if const { H::OWNS } {
            return Ok(false);
        }
        if !self.settled.contains(node) {
            if !self.enter(cx, hop, node)? {
                return Ok(false);
            }
            self.search(cx, hop)?;
        }
        Ok(self.cyclic.contains(node))
    }

    /// Opens `node`, unless all that it points at is settled, which settles it too. Tells whether it opened it.
    #[inline(always)]
    fn enter<H: Repeat<'q, Start = N>>(&mut self, cx: &'q Context, hop: H, node: N) -> Outcome<bool> {
        let mut is_open = false;
        hop.ends(
            cx,
            node,
            #[inline(always)]
            |end| {
                if !self.settled.contains(end) {
                    self.defer(end, core::mem::replace(&mut is_open, true));
                }
                Ok(())
            },
        )?;
        if is_open {
            self.components.push((self.open.len(), false));
            self.open.push(node);
            self.positions.set(node, self.open.len());
        } else {
            self.settled.insert(node);
        }
        Ok(is_open)
    }

    #[inline]
    fn defer(&mut self, end: N, has_siblings: bool) {
        if !has_siblings {
            self.work.push(Work::Leave(self.open.len()));
        }
        self.work.push(Work::Reach(end));
    }

    fn search<H: Repeat<'q, Start = N>>(&mut self, cx: &'q Context, hop: H) -> Flow {
        while let Some(work) = self.work.pop() {
            match work {
                Work::Reach(node) if self.settled.contains(node) => {}
                Work::Reach(node) => match self.positions.get(node).checked_sub(1) {
                    Some(position) => self.merge_back_to(position),
                    None => _ = self.enter(cx, hop, node)?,
                },
                Work::Leave(position) => self.leave(position),
            }
        }
        Ok(())
    }

    /// A relationship leads back to an open node, so all that was entered since is in its component.
    fn merge_back_to(&mut self, position: usize) {
        while self.components.pop_if(|&mut (start, _)| start > position).is_some() {}
        if let Some((_, has_cycle)) = self.components.last_mut() {
            *has_cycle = true;
        }
    }

    fn leave(&mut self, position: usize) {
        if let Some((_, has_cycle)) = self.components.pop_if(|&mut (start, _)| start == position) {
            for member in self.open.drain(position..) {
                self.settled.insert(member);
                if has_cycle {
                    self.cyclic.insert(member);
                }
            }
        }
    }
}
