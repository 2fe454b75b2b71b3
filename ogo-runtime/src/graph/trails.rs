//! Variable-length patterns: a row for each walk that uses no relationship twice.

use alloc::vec::Vec;

use foldhash::fast::FixedState;
use hashbrown::HashSet;

use super::preorder::{Alone, Preorder};
use super::{Flag, Handle, Hop, Link, RelationshipId, Siblings};
use crate::context::{Context, Flow, Outcome};
use crate::memory::Buffer;
use crate::term::Term;

/// The relationships that a walk has taken.
pub struct Trail<L> {
    links: Vec<L>,
    /// Those past the first few, which are quicker to compare one by one.
    later: HashSet<RelationshipId, FixedState>,
}

const FEW: usize = 16;

impl<L> Default for Trail<L> {
    #[inline(always)]
    fn default() -> Self {
        Self { links: Vec::new(), later: HashSet::default() }
    }
}

impl<'q, L: Link<'q>> Trail<L> {
    /// Whether the walk has used the relationship.
    #[inline]
    pub fn has_used(&self, id: RelationshipId) -> bool {
        self.links.iter().take(FEW).any(|link| link.id() == id) || (self.links.len() > FEW && self.later.contains(&id))
    }

    /// The relationships, in the order that they were taken.
    #[inline]
    pub fn links(&self) -> &[L] {
        &self.links
    }

    #[inline]
    pub(super) fn push(&mut self, link: L) {
        if self.links.len() >= FEW {
            self.later.insert(link.id());
        }
        self.links.push(link);
    }

    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        for link in self.links.iter().skip(len.max(FEW)) {
            self.later.remove(&link.id());
        }
        self.links.truncate(len);
    }
}

impl<'q, L: Link<'q>, Null> Term<L, Null> {
    /// As [`Trail::has_used`], for a single relationship.
    #[inline(always)]
    pub fn has_used(&self, id: RelationshipId) -> bool {
        self.0.is_some_and(|link| link.id() == id)
    }
}

/// A walk of `MIN..=MAX` steps of a hop. With `FILTERS`, it takes only the relationships that `admit` accepts.
pub struct Walker<'q, H, A, const MIN: u64, const MAX: u64, const FILTERS: bool> {
    pub(super) cx: &'q Context,
    pub(super) hop: H,
    /// `MAX`, unless [`Self::up_to`] has lowered it.
    pub(super) max: u64,
    admit: A,
}

/// A [`Hop`] that can follow itself.
pub trait Repeat<'q>: Hop<'q, End = <Self as Hop<'q>>::Start> {}

impl<'q, H: Hop<'q, End = <H as Hop<'q>>::Start>> Repeat<'q> for H {}

impl<'q, H: Repeat<'q>, A, const MIN: u64, const MAX: u64, const FILTERS: bool> Walker<'q, H, A, MIN, MAX, FILTERS>
where
    A: FnMut(H::Link) -> Outcome<bool>,
{
    /// Describes the walk.
    #[inline(always)]
    pub fn new(cx: &'q Context, hop: H, admit: A) -> Self {
        Self { cx, hop, max: MAX, admit }
    }

    /// Limits the length, where that is known only when the query runs.
    pub fn up_to(self, max: u64) -> Self {
        const { assert!(MAX == u64::MAX && !H::OWNS, "walks that are unrolled or on trees go by `MAX` alone") };
        Self { max, ..self }
    }

    /// One step. `visit` is given the walker back, to go on with.
    #[inline(always)]
    pub(super) fn links(
        &mut self,
        from: H::Start,
        mut visit: impl FnMut(&mut Self, H::Link, H::Start) -> Flow,
    ) -> Flow {
        self.hop.links(
            self.cx,
            from,
            #[inline(always)]
            |link, end| {
                if !FILTERS || (self.admit)(link)? { visit(self, link, end) } else { Ok(()) }
            },
        )
    }

    /// One step back. See [`Hop::links_back`].
    pub(super) fn links_back(&mut self, to: H::Start, mut visit: impl FnMut(H::Link, H::Start) -> Flow) -> Flow {
        self.hop.links_back(
            self.cx,
            to,
            |link, from| {
                if !FILTERS || (self.admit)(link)? { visit(link, from) } else { Ok(()) }
            },
        )
    }

    /// See [`Hop::runs`].
    #[inline(always)]
    fn runs(&mut self, from: H::Start, mut visit: impl FnMut(<H::Start as Handle<'q>>::Siblings)) -> Flow {
        if const { !FILTERS } {
            return self.hop.runs(self.cx, from, visit);
        }
        self.links(from, |_, _, end| {
            visit(Siblings::only(end));
            Ok(())
        })
    }

    /// As [`Self::links`], where the relationships are not needed.
    #[inline(always)]
    pub(super) fn ends(&mut self, from: H::Start, mut visit: impl FnMut(&mut Self, H::Start) -> Flow) -> Flow {
        if FILTERS {
            self.links(
                from,
                #[inline(always)]
                |walker, _, end| visit(walker, end),
            )
        } else {
            self.hop.ends(
                self.cx,
                from,
                #[inline(always)]
                |end| visit(self, end),
            )
        }
    }

    /// Visits the end of each trail, with `COUNTS` its length, and with `Record` the trail itself.
    #[inline(always)]
    pub fn trails<const COUNTS: bool, Record: Flag>(
        mut self,
        start: H::Start,
        _: Record,
        mut visit: impl FnMut(H::Start, usize, &Trail<H::Link>) -> Flow,
    ) -> Flow {
        if const { MIN > MAX } {
            Ok(())
        } else if const { !Record::ON && MAX <= 3 } {
            self.unrolled(
                start,
                #[inline(always)]
                |end, depth| visit(end, depth, &Trail::default()),
            )
        } else if const { !Record::ON && H::OWNS } {
            self.tree::<COUNTS>(
                start,
                #[inline(always)]
                |end, depth| visit(end, depth, &Trail::default()),
            )
        } else {
            self.backtrack(start, visit)
        }
    }

    #[inline(always)]
    fn unrolled(&mut self, start: H::Start, mut visit: impl FnMut(H::Start, usize) -> Flow) -> Flow {
        let repeats = |link: H::Link, earlier: H::Link| !H::OWNS && link.id() == earlier.id();
        if const { MIN == 0 } {
            visit(start, 0)?;
        }
        if const { MAX == 0 } {
            return Ok(());
        }
        self.links(
            start,
            #[inline(always)]
            |walker, first, end| {
                if const { MIN <= 1 } {
                    visit(end, 1)?;
                }
                if const { MAX == 1 } {
                    return Ok(());
                }
                walker.links(
                    end,
                    #[inline(always)]
                    |walker, second, end| {
                        if repeats(second, first) {
                            return Ok(());
                        }
                        if const { MIN <= 2 } {
                            visit(end, 2)?;
                        }
                        if const { MAX == 2 } {
                            return Ok(());
                        }
                        walker.links(end, |_, third, end| {
                            if repeats(third, first) || repeats(third, second) { Ok(()) } else { visit(end, 3) }
                        })
                    },
                )
            },
        )
    }

    /// Owned data has one way to each node, so nothing needs remembering.
    #[inline(always)]
    pub(super) fn tree<const COUNTS: bool>(
        &mut self,
        start: H::Start,
        visit: impl FnMut(H::Start, usize) -> Flow,
    ) -> Flow {
        if const { COUNTS || MIN > 1 || MAX != u64::MAX } {
            return self.tree_by_depth(start, visit);
        }
        // A node by itself takes less room on the stack than a run does, and needs no splitting.
        if const { H::HAS_RUNS } {
            self.tree_of(
                start,
                visit,
                #[inline(always)]
                |walker, node, pending| {
                    walker.runs(
                        node,
                        #[inline(always)]
                        |children| pending.add(children),
                    )
                },
            )
        } else {
            self.tree_of(
                start,
                visit,
                #[inline(always)]
                |walker, node, pending| {
                    walker.ends(
                        node,
                        #[inline(always)]
                        |_, child| {
                            pending.add(Alone::only(child));
                            Ok(())
                        },
                    )
                },
            )
        }
    }

    #[inline(always)]
    fn tree_of<S: Siblings<H::Start>>(
        &mut self,
        start: H::Start,
        mut visit: impl FnMut(H::Start, usize) -> Flow,
        add_children: impl Fn(&mut Self, H::Start, &mut Preorder<'_, H::Start, S>) -> Flow,
    ) -> Flow {
        let mut buffer = Buffer::new();
        let (mut pending, mut node, mut is_long_enough) = (Preorder::new(&mut buffer), start, MIN == 0);
        loop {
            if core::mem::replace(&mut is_long_enough, true) {
                visit(node, 0)?;
            }
            add_children(self, node, &mut pending)?;
            let Some(next) = pending.next() else { return Ok(()) };
            node = next;
        }
    }

    #[inline(always)]
    fn tree_by_depth(&mut self, start: H::Start, mut visit: impl FnMut(H::Start, usize) -> Flow) -> Flow {
        let mut buffer = Buffer::new();
        let (mut pending, (mut node, mut depth)) = (Preorder::new(&mut buffer), (start, 0));
        loop {
            if depth as u64 >= MIN {
                visit(node, depth)?;
            }
            if MAX == u64::MAX || (depth as u64) < MAX {
                self.runs(
                    node,
                    #[inline(always)]
                    |children| pending.add((children, depth + 1)),
                )?;
            }
            let Some(next) = pending.next() else { return Ok(()) };
            (node, depth) = next;
        }
    }

    fn backtrack(&mut self, start: H::Start, mut visit: impl FnMut(H::Start, usize, &Trail<H::Link>) -> Flow) -> Flow {
        let (mut trail, mut pending, mut node) = (Trail::default(), Vec::new(), start);
        loop {
            let depth = trail.links.len();
            if depth as u64 >= MIN {
                visit(node, depth, &trail)?;
            }
            if (depth as u64) < self.max {
                let siblings = pending.len();
                self.links(node, |_, link, end| {
                    if H::OWNS || !trail.has_used(link.id()) {
                        pending.push((depth, link, end));
                    }
                    Ok(())
                })?;
                pending[siblings..].reverse();
            }
            let Some((depth, link, end)) = pending.pop() else { return Ok(()) };
            trail.truncate(depth);
            trail.push(link);
            node = end;
        }
    }
}
