//! The values of witnesses, cut to a size that can be read.

use alloc::{string::String, vec::Vec};
use core::fmt::{self, Debug, Write};

use super::reveal;
use crate::graph::AnyNode;
use crate::memory::Exit;
use crate::probe::Probe;
use crate::result::OwnedValue;
use crate::term::{Leaf, Operand, Owned, Term, class};
use crate::value::Val;

/// How many items of a list are shown, and how many nodes of one value are located.
const MOST_ITEMS: usize = 8;
/// How many characters of one value are shown, and of a text within it.
const MOST_LETTERS: usize = 600;
const MOST_LETTERS_OF_TEXT: usize = 120;

/// Shows an opaque value by its own `Debug` where the caller can see that it has one, or else if it can be revealed.
pub trait Debugged<'q> {
    /// `None` for any other value.
    fn debugged(self, exit: Exit<'q, '_>) -> Option<String>;
}

/// The classes of operands that have literals.
pub trait Legible {}

macro_rules! legible {
    ($($class:ident)*) => { $(impl Legible for class::$class {})* };
}

legible!(Integer Float Boolean Text List Node Relationship Dynamic);

// This comes first since it is also taken for a type that rustc has yet to infer, such as that of an item of `[1, 2]`.
impl<'q, T: Operand<'q, Class: Legible>, Null> Debugged<'q> for &&&&Probe<&Term<T, Null>> {
    #[inline(always)]
    fn debugged(self, _: Exit<'q, '_>) -> Option<String> {
        None
    }
}

impl<'q, T: Debug + ?Sized, R, Null> Debugged<'q> for &&&Probe<&Term<Leaf<'q, T, R>, Null>> {
    #[cold]
    fn debugged(self, _: Exit<'q, '_>) -> Option<String> {
        self.0.0.as_ref().map(|leaf| clipped(format_args!("{:?}", leaf.0.get())))
    }
}

impl<'q, T: Debug, Null> Debugged<'q> for &&&Probe<&Term<Owned<T>, Null>> {
    #[cold]
    fn debugged(self, _: Exit<'q, '_>) -> Option<String> {
        self.0.0.as_ref().map(|owned| clipped(format_args!("{:?}", owned.0)))
    }
}

impl<'q, T: ?Sized, R, Null> Debugged<'q> for &&Probe<&Term<Leaf<'q, T, R>, Null>> {
    #[cold]
    fn debugged(self, exit: Exit<'q, '_>) -> Option<String> {
        reveal(self.0.0.as_ref()?.0).map(|value| show(&value, exit))
    }
}

impl<'q, T> Debugged<'q> for &Probe<&T> {
    #[inline(always)]
    fn debugged(self, _: Exit<'q, '_>) -> Option<String> {
        None
    }
}

/// The value as a Cypher literal.
pub(super) fn show<'q>(value: &Val<'q>, exit: Exit<'q, '_>) -> String {
    clipped(format_args!("{}", snapshot(value, exit)))
}

fn snapshot<'q>(value: &Val<'q>, exit: Exit<'q, '_>) -> OwnedValue {
    let mut whole = match exit.cx.conclude(value.export(exit)) {
        Ok(exported) => exported.into_owned(),
        Err(error) => return OwnedValue::Unreadable(error),
    };
    match (value, &mut whole) {
        (Val::Node(node), OwnedValue::Node(shown)) => {
            _ = node.fields(exit.cx, &[], |field| {
                let property = shown.properties.iter_mut().find(|(name, _)| name == field.info.name);
                if let (Some((_, property)), Some(value)) = (property, field.revealed()) {
                    *property = snapshot(&value, exit);
                }
                Ok(())
            });
            shown.properties.iter_mut().for_each(|(_, property)| shorten(property));
        }
        (Val::List(items), OwnedValue::List(shown)) => {
            items.iter().zip(shown).take(MOST_ITEMS).for_each(|(item, shown)| *shown = snapshot(item, exit));
        }
        _ => {}
    }
    shorten(&mut whole);
    whole
}

/// Keeps one large property from crowding out the others.
fn shorten(value: &mut OwnedValue) {
    match value {
        OwnedValue::List(items) if items.len() > MOST_ITEMS => {
            items.truncate(MOST_ITEMS);
            items.push(OwnedValue::Opaque("…"));
        }
        OwnedValue::Text(text) => {
            if let Some((end, _)) = text.char_indices().nth(MOST_LETTERS_OF_TEXT) {
                text.replace_range(end.., "…");
            }
        }
        _ => {}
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
