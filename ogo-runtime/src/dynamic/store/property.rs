//! The values that a store can hold.

use alloc::{boxed::Box, string::String};
use core::hash::{BuildHasher, Hasher};

use foldhash::quality::FixedState;

use crate::memory::Ref;
use crate::value::{Number, Text, Val, compare};

/// The value of a stored property. It is never null.
#[derive(Clone, Debug)]
pub enum Property {
    /// `true`
    Bool(bool),
    /// `1`
    Integer(i64),
    /// An integer outside `i64`.
    Wide(Box<Number>),
    /// `1.5`
    Float(f64),
    /// `'text'`
    Text(Box<str>),
    /// `[1, 2]`. No item is a list.
    List(Box<[Property]>),
}

impl Property {
    /// A hash that is the same for values that are equal in Cypher.
    pub fn fingerprint(&self) -> u32 {
        fingerprint(&Self::lend(Ref::transient(self)))
    }

    /// Whether no query could tell the two apart.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Float(a), Self::Float(b)) => a.to_bits() == b.to_bits(),
            (Self::Float(_), _) | (_, Self::Float(_)) => false,
            (Self::List(a), Self::List(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_same(b)),
            _ => compare::equivalent(&Self::lend(Ref::transient(self)), &Self::lend(Ref::transient(other))),
        }
    }

    /// The value, with its text borrowed.
    #[inline]
    pub(super) fn lend(at: Ref<'_, Self>) -> Val<'_> {
        match at.get() {
            Self::Text(text) => Val::Text(Text::Borrowed(at.beside(text))),
            Self::List(items) => items.iter().map(|item| Self::lend(at.beside(item))).collect(),
            other => other.copy(),
        }
    }

    /// The value, with its text copied.
    #[inline]
    pub(super) fn copy<'q>(&self) -> Val<'q> {
        match self {
            Self::Bool(truth) => Val::Bool(*truth),
            Self::Integer(number) => Val::from(*number),
            Self::Wide(number) => Val::Number(**number),
            Self::Float(number) => Val::from(*number),
            Self::Text(text) => Val::from(String::from(&**text)),
            Self::List(items) => items.iter().map(Self::copy).collect(),
        }
    }
}

/// See [`Property::fingerprint`].
pub(super) fn fingerprint(value: &Val<'_>) -> u32 {
    let mut hasher = FixedState::default().build_hasher();
    compare::hash(value, &mut hasher);
    hasher.finish() as u32
}
