//! The values of witnesses, cut to a size that can be read.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt::{self, Debug, Write};

use crate::graph::AnyNode;
use crate::memory::Exit;
use crate::probe::Probe;
use crate::term::{Leaf, Owned, Term};
use crate::value::Val;

/// How many items of a list are shown, and how many nodes of one value are located.
const MOST_ITEMS: usize = 8;
/// How many characters of one property are shown.
const MOST_LETTERS: usize = 200;

/// Shows an opaque value by its own `Debug`, where the caller can see that it has one.
pub trait Debugged {
    /// `None` for any other value.
    fn debugged(self) -> Option<String>;
}

impl<T: Debug + ?Sized, Null> Debugged for &&Probe<&Term<Leaf<'_, T>, Null>> {
    fn debugged(self) -> Option<String> {
        self.0.0.as_ref().map(|leaf| clipped(format_args!("{:?}", leaf.0.get())))
    }
}

impl<T: Debug, Null> Debugged for &&Probe<&Term<Owned<T>, Null>> {
    fn debugged(self) -> Option<String> {
        self.0.0.as_ref().map(|owned| clipped(format_args!("{:?}", owned.0)))
    }
}

impl<T> Debugged for &Probe<&T> {
    #[inline(always)]
    fn debugged(self) -> Option<String> {
        None
    }
}

/// The value as a Cypher literal.
pub(super) fn show<'q>(value: &Val<'q>, exit: Exit<'q, '_>) -> String {
    match (value, value.export(exit)) {
        (Val::List(items), Ok(_)) if items.len() > MOST_ITEMS => {
            let first: Vec<_> = items[..MOST_ITEMS].iter().map(|item| show(item, exit)).collect();
            format!("[{}, … {} more]", first.join(", "), items.len() - MOST_ITEMS)
        }
        (_, Ok(value)) => clipped(format_args!("{value}")),
        (_, Err(_)) => "<unreadable>".to_string(),
    }
}

/// The first few nodes that a value is or holds. A relationship or a path stands for its two ends.
pub(super) fn nodes_in<'q>(value: &Val<'q>) -> Vec<AnyNode<'q>> {
    let (mut nodes, mut pending) = (Vec::new(), alloc::vec![value]);
    while let Some(value) = pending.pop().filter(|_| nodes.len() < MOST_ITEMS) {
        match value {
            Val::Node(node) => nodes.push(*node),
            Val::Relationship(link) => nodes.extend([link.start, link.end]),
            Val::Path(path) => nodes.extend([path.start].into_iter().chain(path.nodes().skip(1).last())),
            Val::List(items) => pending.extend(items.iter().take(MOST_ITEMS).rev()),
            Val::Map(entries) => pending.extend(entries.iter().take(MOST_ITEMS).rev().map(|(_, value)| value)),
            _ => {}
        }
    }
    nodes
}

/// Formatting stops at the limit, so even a `Debug` that goes round a cycle ends.
pub(super) fn clipped(value: fmt::Arguments<'_>) -> String {
    let mut clip = Clip { text: String::new(), room: MOST_LETTERS };
    if clip.write_fmt(value).is_err() {
        clip.text.push('…');
    }
    clip.text
}

struct Clip {
    text: String,
    room: usize,
}

impl Write for Clip {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for letter in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(letter);
        }
        Ok(())
    }
}
