//! The steps that follow relationships.

use ogo_plan::plan::{self, Direction, Expand, Head, Length, Search, Shortest, Variable};
use ogo_runtime::context::{Context, Flow, Outcome};
use ogo_runtime::dynamic::NameId;
use ogo_runtime::graph::{AnyNode, AnyRelationship, Handle, Hop, Link, Trail, Walker};
use ogo_runtime::schema::{No, Yes};
use ogo_runtime::term;
use ogo_runtime::value::Val;

use super::logic::Test;
use super::nodes::arrive;
use super::objects::TreeWalk;
use super::steps::{Step, only_if, streaming};
use super::{Compiled, Compiler};
use crate::machine::{Next, Row};

/// Which relationships of a node are followed.
struct Course {
    types: Vec<NameId>,
    direction: Direction,
}

impl Course {
    #[inline]
    fn links<'q>(
        &self,
        row: Row<'_, 'q>,
        from: AnyNode<'q>,
        visit: impl FnMut(AnyRelationship<'q>, AnyNode<'q>) -> Flow,
    ) -> Flow {
        match self.direction {
            Direction::Outgoing => row.graph.hop::<true, false>(&self.types).links(row.cx, from, visit),
            Direction::Incoming => row.graph.hop::<false, true>(&self.types).links(row.cx, from, visit),
            Direction::Either => row.graph.hop::<true, true>(&self.types).links(row.cx, from, visit),
        }
    }

    #[inline]
    fn ends<'q>(&self, row: Row<'_, 'q>, from: AnyNode<'q>, mut visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        match self.direction {
            Direction::Outgoing => row.graph.hop::<true, false>(&self.types).ends(row.cx, from, visit),
            _ => self.links(row, from, |_, end| visit(end)),
        }
    }
}

/// See [`plan::Walk`].
struct Walk {
    course: Course,
    length: Length,
    condition: Option<(Variable, Test)>,
    avoid: Vec<Variable>,
    search: Search,
    to: Head,
    relationships: Option<Variable>,
    reversed: bool,
    depth: Option<Variable>,
    trail: Option<Variable>,
}

/// The hop of a walk. It counts each relationship as a step, and leaves out those that the walk must not take.
#[derive(Clone, Copy)]
struct Stride<'r, 'q, const UNDIRECTED: bool>(Row<'r, 'q>, &'r Walk);

impl<'q, const UNDIRECTED: bool> Hop<'q> for Stride<'_, 'q, UNDIRECTED> {
    type Start = AnyNode<'q>;
    type End = AnyNode<'q>;
    type Link = AnyRelationship<'q>;
    const OWNS: bool = false;
    const UNDIRECTED: bool = UNDIRECTED;
    const GOES_BACK: bool = true;

    fn far_end(self, goal: AnyNode<'q>) -> Option<AnyNode<'q>> {
        let Self(row, Walk { course, .. }) = self;
        match course.direction {
            Direction::Outgoing => row.graph.hop::<true, false>(&course.types).far_end(goal),
            _ => Some(goal),
        }
    }

    fn links_back(
        self,
        _: &'q Context,
        to: AnyNode<'q>,
        mut visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow,
    ) -> Flow {
        let Self(row, walk) = self;
        let step = |link, from| if row.meter.step_of(|| walk.admits(row, link))? { visit(link, from) } else { Ok(()) };
        match walk.course.direction {
            Direction::Outgoing => row.graph.hop::<false, true>(&walk.course.types).links(row.cx, to, step),
            Direction::Incoming => row.graph.hop::<true, false>(&walk.course.types).links(row.cx, to, step),
            Direction::Either => walk.course.links(row, to, step),
        }
    }

    fn links(self, _: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(Self::Link, AnyNode<'q>) -> Flow) -> Flow {
        let Self(row, walk) = self;
        walk.course.links(row, from, |link, end| {
            if row.meter.step_of(|| walk.admits(row, link))? { visit(link, end) } else { Ok(()) }
        })
    }

    fn ends(self, cx: &'q Context, from: AnyNode<'q>, mut visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        let Self(row, walk) = self;
        if walk.avoid.is_empty() && walk.condition.is_none() {
            walk.course.ends(row, from, |end| row.meter.spend(1).and_then(|()| visit(end)))
        } else {
            self.links(cx, from, |_, end| visit(end))
        }
    }
}

impl Walk {
    #[inline]
    fn admits<'q>(&self, row: Row<'_, 'q>, link: AnyRelationship<'q>) -> Outcome<bool> {
        if self.avoid.iter().any(|&used| row.has_used(used, link.id())) {
            return Ok(false);
        }
        let Some((variable, test)) = &self.condition else { return Ok(true) };
        row.set_relationship(*variable, link);
        Ok(test(row)?.holds())
    }

    fn run<'q>(&self, row: Row<'_, 'q>, start: AnyNode<'q>, next: Next<'_, 'q>) -> Flow {
        let goal = match self.to {
            Head::Bind(_) => None,
            Head::Check(end) | Head::Retype(end) => {
                let Some(end) = row.node(end)? else { return Ok(()) };
                Some(end)
            }
        };
        match (self.length.min, self.course.direction) {
            (min, _) if self.length.max.is_some_and(|max| min > max) => Ok(()),
            (0, Direction::Either) => self.search::<0, true>(row, start, goal, next),
            (0, _) => self.search::<0, false>(row, start, goal, next),
            (_, Direction::Either) => self.search::<1, true>(row, start, goal, next),
            _ => self.search::<1, false>(row, start, goal, next),
        }
    }

    /// Only a search for all trails can have a minimum above `MIN`, and the shorter of those are left out here.
    fn search<'q, const MIN: u64, const UNDIRECTED: bool>(
        &self,
        row: Row<'_, 'q>,
        start: AnyNode<'q>,
        goal: Option<AnyNode<'q>>,
        next: Next<'_, 'q>,
    ) -> Flow {
        let walker =
            Walker::<_, _, MIN, { u64::MAX }, false>::new(row.cx, Stride::<UNDIRECTED>(row, self), |_| Ok(true))
                .up_to(self.length.max.unwrap_or(u64::MAX));
        if self.search == Search::Reach {
            return walker.reach(start, goal, |end| arrive(row, self.to, end, next));
        }
        let visit = |end: AnyNode<'q>, depth: usize, trail: &Trail<AnyRelationship<'q>>| {
            let is_wanted = depth as u64 >= self.length.min && goal.is_none_or(|goal| goal.id() == end.id());
            if is_wanted { self.finish(row, end, depth, trail, next) } else { Ok(()) }
        };
        match self.search {
            Search::Shortest(Shortest::All) => walker.all_shortest(start, goal, Yes, visit),
            Search::Shortest(Shortest::One) if self.relationships.is_none() && self.trail.is_none() => {
                walker.shortest(start, goal, No, visit)
            }
            Search::Shortest(Shortest::One) => walker.shortest(start, goal, Yes, visit),
            Search::Trails | Search::Reach => walker.trails::<true, _>(start, Yes, visit),
        }
    }

    fn finish<'q>(
        &self,
        row: Row<'_, 'q>,
        end: AnyNode<'q>,
        depth: usize,
        trail: &Trail<AnyRelationship<'q>>,
        next: Next<'_, 'q>,
    ) -> Flow {
        row.meter.step_of(|| {
            if let Search::Shortest(_) = self.search {
                // Each of these trails is put together anew.
                row.meter.spend(trail.links().len() as u64)?;
            }
            if let Some(list) = self.relationships {
                row.set(list, row.meter.made(term::relationships(trail, self.reversed).into_val(row.cx)?)?);
            }
            if let Some(variable) = self.depth {
                row.set(variable, depth.into());
            }
            match self.trail {
                Some(variable) => row.with_trail(variable, trail, &mut |row| arrive(row, self.to, end, next)),
                None => arrive(row, self.to, end, next),
            }
        })
    }
}

impl Compiler {
    fn course(&mut self, hop: &plan::Hop) -> Course {
        Course { types: self.name_list(&hop.names), direction: hop.direction }
    }

    pub(super) fn expand(&mut self, expand: &Expand) -> Compiled<Step> {
        let (course, &Expand { from, relationship, to, .. }) = (self.course(&expand.hop), expand);
        streaming(move |row, next| match (row.node(from)?, relationship) {
            (None, _) => Ok(()),
            (Some(start), None) => course.ends(row, start, |end| arrive(row, to, end, next)),
            (Some(start), Some(variable)) => course.links(row, start, |link, end| {
                row.set_relationship(variable, link);
                arrive(row, to, end, next)
            }),
        })
    }

    pub(super) fn walk(&mut self, planned: &plan::Walk, on_trees: Option<TreeWalk>) -> Compiled<Step> {
        let &plan::Walk { from, length, search, to, relationships, reversed, depth, .. } = planned;
        let condition = match &planned.condition {
            Some(condition) => Some((condition.relationship, self.test(&condition.predicate)?)),
            None => None,
        };
        let (course, trail) = (self.course(&planned.hop), planned.trail.as_ref().map(|trail| trail.variable));
        let avoid = planned.avoid.iter().map(|avoid| avoid.variable).collect();
        let walk = Walk { course, length, condition, avoid, search, to, relationships, reversed, depth, trail };
        streaming(move |row, next| match (row.node(from)?, &on_trees) {
            (None, _) => Ok(()),
            (Some(start), Some(walk)) if walk.suits(row, start) => walk.run(row, start, next),
            (Some(start), _) => walk.run(row, start, next),
        })
    }
}

pub(super) fn off_trail(relationship: Variable, trail: Variable) -> Compiled<Step> {
    only_if(move |row| {
        Ok(matches!(&*row.slot(relationship.into()), Val::Relationship(link) if !row.has_used(trail, link.id())))
    })
}
