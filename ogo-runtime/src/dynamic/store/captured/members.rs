//! Finding the objects that are in a store.

use alloc::vec::Vec;

use super::group::Search;
use super::{Capture, Captured, Depth, Group};
use crate::context::{Context, Flow, Outcome};
use crate::dynamic::graph::Visit;
use crate::graph::{AnyNode, Handle, NodeSet};
use crate::memory::{Block, Ref};
use crate::schema::{Form, Wanted};

/// Gives each object of a store that is wanted, once. It touches no capture whose type cannot lead to one.
///
/// It is pulled, so that the state of the query that reads it can stay in registers.
pub(crate) struct Members<'r, 'q> {
    cx: &'q Context,
    captured: Ref<'q, dyn Captured>,
    wanted: Wanted,
    /// The groups still to search, from the last. Deep ones go first: a node is not entered once it has been seen.
    waiting: Vec<usize>,
    current: Option<Current<'q>>,
    stack: Vec<AnyNode<'q>>,
    seen: NodeSet<AnyNode<'q>>,
    /// The groups that were given out as blocks.
    taken: Vec<usize>,
    is_left_out: &'r dyn Fn(Capture) -> bool,
}

struct Current<'q> {
    group: &'q dyn Group,
    search: Search,
    positions: core::ops::Range<usize>,
}

impl<'r, 'q> Members<'r, 'q> {
    pub(crate) fn new(cx: &'q Context, captured: Ref<'q, dyn Captured>, wanted: Wanted) -> Self {
        let of_depth = |depth| captured.get().groups().filter(move |(_, (_, own))| *own == depth);
        let waiting = of_depth(Depth::Shallow).chain(of_depth(Depth::Deep)).map(|(number, _)| number).collect();
        let (stack, seen, taken) = Default::default();
        Self { cx, captured, wanted, waiting, current: None, stack, seen, taken, is_left_out: &|_| false }
    }

    /// The members that there would be without some captures.
    pub(crate) fn without(self, is_left_out: &'r dyn Fn(Capture) -> bool) -> Self {
        Self { is_left_out, ..self }
    }

    /// Takes out a group that `is_direct` knows to be pointers straight to the wanted type, and that leads to no other
    /// wanted node. Its objects are distinct, and [`Self::next`] gives no node at any of their addresses.
    pub(crate) fn take_block(&mut self, is_direct: fn(Block<'q>) -> bool) -> Option<Block<'q>> {
        let (at, block) = self.waiting.iter().enumerate().find_map(|(at, &number)| {
            let (group, depth) = self.captured.get().group(number)?;
            let block = group.block(self.captured.beside(&())).filter(|&block| is_direct(block))?;
            let goes_on = match Search::of((group, depth), self.wanted)? {
                Search::Nearest => false,
                Search::Onward(route) => match *group.form() {
                    Form::Shared(&Form::Node(shape, arguments)) => {
                        let fields = shape.get().fields.iter().map(|field| field.form);
                        fields.chain(arguments.iter().copied()).any(|form| route.enters(form))
                    }
                    _ => true,
                },
            };
            (!goes_on).then_some((at, block))
        })?;
        self.taken.push(self.waiting.remove(at));
        Some(block)
    }

    pub(crate) fn each(mut self, visit: Visit<'_, 'q>) -> Flow {
        while let Some(node) = self.next()? {
            visit(node)?;
        }
        Ok(())
    }

    pub(crate) fn next(&mut self) -> Outcome<Option<AnyNode<'q>>> {
        loop {
            match self.stack.pop() {
                Some(node) if self.seen.insert(node) => {
                    self.enter(node)?;
                    if self.wanted.includes(node.shape()) && !self.was_taken(node) && !self.cx.has_deleted(node) {
                        return Ok(Some(node));
                    }
                }
                Some(_) => {}
                None if self.open_capture()? => {}
                None => return Ok(None),
            }
        }
    }

    fn was_taken(&self, node: AnyNode<'q>) -> bool {
        let place = || self.captured.get().locate(Capture(node.id().address));
        !self.taken.is_empty() && place().is_some_and(|(number, _)| self.taken.contains(&number))
    }

    fn enter(&mut self, node: AnyNode<'q>) -> Flow {
        let Some(Current { search: Search::Onward(route), .. }) = &self.current else { return Ok(()) };
        node.along(self.cx, route, &mut |child| {
            self.stack.push(child);
            Ok(())
        })
    }

    /// Stacks the nearest nodes of the next capture, and tells whether there is one.
    fn open_capture(&mut self) -> Outcome<bool> {
        loop {
            if let Some(Current { group, positions, .. }) = &mut self.current
                && let Some(position) = positions.find(|&at| !(self.is_left_out)(Capture(group.extent(at).start)))
            {
                group.nodes(position, self.captured.beside(&()), self.cx, &mut |node| {
                    self.stack.push(node);
                    Ok(())
                })?;
                return Ok(true);
            }
            let Some(next) = self.waiting.pop().and_then(|number| self.captured.get().group(number)) else {
                return Ok(false);
            };
            let begin = |search| Current { group: next.0, search, positions: 0..next.0.count() };
            self.current = Search::of(next, self.wanted).map(begin);
        }
    }
}
