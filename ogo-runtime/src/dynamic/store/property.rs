//! The values that a store can hold.

use alloc::{boxed::Box, rc::Rc};

use crate::dynamic::seek::fingerprint;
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
    /// A date, a time or a duration. Inline, it would make every property larger.
    #[cfg(feature = "temporal")]
    Temporal(Box<crate::value::Temporal>),
    /// `[1, 2]`. Only in a snapshot can an item be a list.
    List(Box<[Property]>),
    /// `{key: 1}`, sorted by key. Only a snapshot has one.
    Map(Box<[(Box<str>, Property)]>),
    /// The name of an opaque field's type. Only a snapshot has one.
    Opaque(&'static str),
    /// A null within a list or a map of a snapshot.
    Null,
}

impl Property {
    /// A copy of a value, or else the part of it that no property can hold.
    pub(super) fn of<'v, 'q>(value: &'v Val<'q>) -> Result<Self, &'v Val<'q>> {
        match value {
            Val::List(items) => items.iter().map(Self::scalar).collect::<Result<_, _>>().map(Self::List),
            other => Self::scalar(other),
        }
    }

    fn scalar<'v, 'q>(value: &'v Val<'q>) -> Result<Self, &'v Val<'q>> {
        Ok(match value {
            Val::Bool(truth) => Self::Bool(*truth),
            Val::Number(Number::Integer(number)) => Self::Integer(*number),
            Val::Number(Number::Float(number)) => Self::Float(*number),
            Val::Number(wide) => Self::Wide(Box::new(*wide)),
            Val::Text(text) => Self::Text(Box::from(&**text)),
            #[cfg(feature = "temporal")]
            Val::Temporal(temporal) => Self::Temporal(Box::new(temporal.clone())),
            other => return Err(other),
        })
    }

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
            Self::Text(text) => Val::Text(Text::Owned(Rc::from(&**text))),
            #[cfg(feature = "temporal")]
            Self::Temporal(temporal) => Val::Temporal((**temporal).clone()),
            Self::List(items) => items.iter().map(Self::copy).collect(),
            Self::Map(entries) => Val::Map(Rc::new(
                entries.iter().map(|(key, value)| (Text::Owned(Rc::from(&**key)), value.copy())).collect(),
            )),
            Self::Opaque(type_name) => Val::Opaque(crate::value::Opaque { type_name }),
            Self::Null => Val::Null,
        }
    }
}

/// A [`Property`] as constant data.
#[derive(Clone, Copy)]
pub enum Literal<'a> {
    /// `true`
    Bool(bool),
    /// `1`
    Integer(i64),
    /// `1.5`
    Float(f64),
    /// `'text'`
    Text(&'a str),
    /// `[1, 2]`. No item is a list.
    List(&'a [Literal<'a>]),
}

impl From<Literal<'_>> for Property {
    fn from(literal: Literal<'_>) -> Self {
        match literal {
            Literal::Bool(truth) => Self::Bool(truth),
            Literal::Integer(number) => Self::Integer(number),
            Literal::Float(number) => Self::Float(number),
            Literal::Text(text) => Self::Text(text.into()),
            Literal::List(items) => Self::List(items.iter().map(|&item| item.into()).collect()),
        }
    }
}
