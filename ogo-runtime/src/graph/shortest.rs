//! Shortest trails, found breadth first: from the start, or from both ends where relationships can be followed back.
//!
//! Two searches that meet halfway each cover about the square root of what one would. Objects do not know what points
//! at them, and indexing that costs more than a whole search, so a directed hop over objects goes from the start alone.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::sets::NodeNumbers;
use super::{Handle, Link, Repeat, Trail, Walker};
use crate::context::{Flow, Outcome};

/// What a search keeps of the ways to a node.
#[derive(Clone, Copy, PartialEq)]
enum Ways {
    None,
    One,
    All,
}

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Forwards,
    Backwards,
}

/// All that a search from one node has reached.
struct Ball<N, L> {
    /// Each node with its latest arrival.
    queue: Vec<(N, Option<usize>)>,
    /// A node's position in `queue`, plus one.
    positions: NodeNumbers<N>,
    arrivals: Vec<Arrival<L>>,
    /// The nodes that are `depth` away.
    level: Range<usize>,
    depth: usize,
    heading: Heading,
    ways: Ways,
}

/// How the search came to a node.
struct Arrival<L> {
    link: L,
    /// The position in the queue of the node that it came from.
    from: usize,
    /// The position of another arrival at the same node and depth.
    other: Option<usize>,
}

impl<'q, N: Handle<'q>, L: Link<'q>> Ball<N, L> {
    fn around(centre: N, heading: Heading, ways: Ways) -> Self {
        let (queue, positions, arrivals) = (vec![(centre, None)], NodeNumbers::default(), Vec::new());
        Self { queue, positions, arrivals, level: 0..1, depth: 0, heading, ways }
    }

    /// Keeps the search from coming back to its centre.
    fn settled(mut self) -> Self {
        self.positions.set(self.queue[0].0, 1);
        self
    }

    #[inline]
    fn position(&mut self, node: N) -> Option<usize> {
        self.positions.get(node).checked_sub(1)
    }

    /// Notes that `link` leads from the node at `from` to `end`. Gives the position of `end` if it is new.
    #[inline]
    fn arrive(&mut self, from: usize, link: L, end: N) -> Option<usize> {
        let known = self.position(end);
        let at = match known {
            Some(at) if self.ways == Ways::All && at >= self.level.end => at,
            Some(_) => return None,
            None => {
                self.queue.push((end, None));
                self.positions.set(end, self.queue.len());
                self.queue.len() - 1
            }
        };
        if self.ways != Ways::None {
            let other = self.queue[at].1.replace(self.arrivals.len());
            self.arrivals.push(Arrival { link, from, other });
        }
        known.is_none().then_some(at)
    }

    /// Visits each way from the node at position `end` to the centre.
    fn each_way(&self, end: usize, mut visit: impl FnMut(&mut dyn DoubleEndedIterator<Item = L>) -> Flow) -> Flow {
        let (mut chosen, mut next) = (Vec::new(), self.queue[end].1);
        loop {
            while let Some(arrival) = next {
                chosen.push(arrival);
                next = self.queue[self.arrivals[arrival].from].1;
            }
            visit(&mut chosen.iter().map(|&arrival| self.arrivals[arrival].link))?;
            while next.is_none() {
                let Some(arrival) = chosen.pop() else { return Ok(()) };
                next = self.arrivals[arrival].other;
            }
        }
    }
}

/// Two searches, and the nodes where they have met.
struct Meeting<N, L> {
    near: Ball<N, L>,
    far: Ball<N, L>,
    places: Vec<N>,
}

impl<'q, H: Repeat<'q>, A, const MIN: u64, const MAX: u64, const FILTERS: bool> Walker<'q, H, A, MIN, MAX, FILTERS>
where
    A: FnMut(H::Link) -> Outcome<bool>,
{
    /// The goal, if a search can start from there too.
    #[inline]
    pub(super) fn far_end(&self, start: H::Start, goal: Option<impl Handle<'q>>) -> Option<H::Start> {
        self.hop.far_end(goal.filter(|goal| goal.id() != start.id())?.erase())
    }

    /// The length of a shortest trail to a [`Self::far_end`].
    pub(super) fn distance_between(&mut self, start: H::Start, goal: H::Start) -> Outcome<Option<usize>> {
        let Meeting { near, far, places } = self.meet(start, goal, Ways::None)?;
        Ok((!places.is_empty()).then_some(near.depth + far.depth))
    }

    /// Visits one shortest trail, or `ALL`, to each end or to `goal` alone.
    pub(super) fn shortest_trails<const ALL: bool>(
        &mut self,
        start: H::Start,
        goal: Option<impl Handle<'q>>,
        mut visit: impl FnMut(H::Start, usize, &Trail<H::Link>) -> Flow,
    ) -> Flow {
        let (ways, mut trail) = (if ALL { Ways::All } else { Ways::One }, Trail::default());
        if const { H::GOES_BACK }
            && let Some(goal) = self.far_end(start, goal)
        {
            return self.meet(start, goal, ways)?.each_trail(|trail| visit(goal, trail.links().len(), trail));
        }
        let (ball, goal) = (Ball::around(start, Heading::Forwards, ways), goal.map(Handle::id));
        let mut ball = if Self::START_IS_SETTLED { ball.settled() } else { ball };
        let is_wanted = |end: H::Start| goal.is_none_or(|goal| goal == end.id());
        let mut ends = Vec::from_iter((MIN == 0 && is_wanted(start)).then_some(0));
        loop {
            for &at in &ends {
                ball.each_way(at, |way| {
                    trail.truncate(0);
                    way.rev().for_each(|link| trail.push(link));
                    visit(ball.queue[at].0, ball.depth, &trail)
                })?;
            }
            if (goal.is_some() && !ends.is_empty()) || ball.level.is_empty() || ball.depth as u64 >= self.max {
                return Ok(());
            }
            ends.clear();
            self.grow(&mut ball, |at, end| {
                ends.extend(is_wanted(end).then_some(at));
                goal.is_some() && !ends.is_empty()
            })?;
        }
    }

    /// Grows the smaller side until the two touch. They then touch at their latest levels only, and each shortest trail
    /// passes through exactly one of those places.
    fn meet(&mut self, start: H::Start, goal: H::Start, ways: Ways) -> Outcome<Meeting<H::Start, H::Link>> {
        let mut near = Ball::around(start, Heading::Forwards, ways).settled();
        let (mut far, mut places) = (Ball::around(goal, Heading::Backwards, ways).settled(), Vec::new());
        while places.is_empty() && ((near.depth + far.depth) as u64) < self.max {
            let (grown, other) =
                if near.level.len() <= far.level.len() { (&mut near, &mut far) } else { (&mut far, &mut near) };
            if grown.level.is_empty() {
                break;
            }
            self.grow(grown, |_, end| {
                if (ways == Ways::All || places.is_empty()) && other.position(end).is_some() {
                    places.push(end);
                }
                !places.is_empty()
            })?;
        }
        Ok(Meeting { near, far, places })
    }

    /// Adds a level. `reached` is shown each new node, and tells whether one way to what it has seen would do.
    fn grow(&mut self, ball: &mut Ball<H::Start, H::Link>, mut reached: impl FnMut(usize, H::Start) -> bool) -> Flow {
        let (heading, mut has_enough) = (ball.heading, false);
        for from in ball.level.clone() {
            let node = ball.queue[from].0;
            let mut step = |link, end| {
                if let Some(at) = ball.arrive(from, link, end) {
                    has_enough |= reached(at, end) && ball.ways != Ways::All;
                }
                Ok(())
            };
            if const { H::GOES_BACK } && heading == Heading::Backwards {
                self.links_back(node, &mut step)?;
            } else {
                self.links(node, |_, link, end| step(link, end))?;
            }
            if has_enough {
                break;
            }
        }
        (ball.level, ball.depth) = (ball.level.end..ball.queue.len(), ball.depth + 1);
        Ok(())
    }
}

impl<'q, N: Handle<'q>, L: Link<'q>> Meeting<N, L> {
    fn each_trail(mut self, mut visit: impl FnMut(&Trail<L>) -> Flow) -> Flow {
        let mut trail = Trail::default();
        for place in self.places {
            let (Some(near), Some(far)) = (self.near.position(place), self.far.position(place)) else { continue };
            self.near.each_way(near, |first_half| {
                trail.truncate(0);
                first_half.rev().for_each(|link| trail.push(link));
                let halfway = trail.links().len();
                self.far.each_way(far, |second_half| {
                    trail.truncate(halfway);
                    second_half.for_each(|link| trail.push(link));
                    visit(&trail)
                })
            })?;
        }
        Ok(())
    }
}
