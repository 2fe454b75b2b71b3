//! The dynamic value in a result.

use alloc::{borrow::Cow, boxed::Box, collections::BTreeMap, string::String, vec::Vec};
use core::cmp::Ordering;
use core::fmt;

use super::owned::Nodes;
use super::{Node, OwnedValue, Path, Relationship};
use crate::value::Number;

/// A value whose type is known only when the query runs. It borrows from the graph, and displays as a Cypher literal.
///
/// A node in it holds the borrows and locks on its way from the root, so it is not `Send`; [`Self::into_owned`] gives a
/// form that is.
///
/// `==` is Rust's and not Cypher's: null equals null, an integer never equals a float, and nodes, relationships and
/// paths are equal if they are the same ones. An opaque value, like NaN, equals nothing.
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Value<'g> {
    /// `null`
    #[default]
    Null,
    /// `true`
    Bool(bool),
    /// An integer that fits `i64`, whatever its type in the graph.
    Integer(i64),
    /// An integer outside `i64`.
    WideInteger(i128),
    /// An integer above `i128`.
    HugeInteger(u128),
    /// `1.5`
    Float(f64),
    /// `'text'`
    Text(Cow<'g, str>),
    /// `[1, 2]`
    List(Vec<Value<'g>>),
    /// `{key: 1}`
    Map(BTreeMap<Cow<'g, str>, Value<'g>>),
    /// `(:Person {name: 'a'})`
    Node(Node<'g>),
    /// `[:members {index: 0}]`
    Relationship(Box<Relationship<'g>>),
    /// `<(:Team)-[:lead]->(:Person)>`
    Path(Box<Path<'g>>),
    /// A date, a time or a duration, which displays as text does: `'2015-07-21'`.
    #[cfg(feature = "temporal")]
    Temporal(crate::value::Temporal),
    /// An opaque field of an open variable, of which only the name of its type is known.
    Opaque(&'static str),
}

impl<'g> Value<'g> {
    /// Whether it is null.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(truth) = *self { Some(truth) } else { None }
    }

    /// The integer, if it is one and fits.
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()
    }

    /// The integer, if it is one and fits `T`.
    pub fn as_integer<T: TryFrom<i128> + TryFrom<u128>>(&self) -> Option<T> {
        match *self {
            Self::Integer(value) => i128::from(value).try_into().ok(),
            Self::WideInteger(value) => value.try_into().ok(),
            Self::HugeInteger(value) => value.try_into().ok(),
            _ => None,
        }
    }

    /// The nearest float, if it is a number of any kind.
    pub fn as_f64(&self) -> Option<f64> {
        self.as_number().map(Number::to_f64)
    }

    /// The text, if it is text.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The items, if it is a list.
    pub fn as_list(&self) -> Option<&[Self]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    /// The entries, if it is a map.
    pub fn as_map(&self) -> Option<&BTreeMap<Cow<'g, str>, Self>> {
        if let Self::Map(entries) = self { Some(entries) } else { None }
    }

    /// The node, if it is one.
    pub fn as_node(&self) -> Option<&Node<'g>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    /// The relationship, if it is one.
    pub fn as_relationship(&self) -> Option<&Relationship<'g>> {
        if let Self::Relationship(relationship) = self { Some(relationship) } else { None }
    }

    /// The path, if it is one.
    pub fn as_path(&self) -> Option<&Path<'g>> {
        if let Self::Path(path) = self { Some(path) } else { None }
    }

    /// The date, time or duration, if it is one.
    #[cfg(feature = "temporal")]
    pub fn as_temporal(&self) -> Option<&crate::value::Temporal> {
        if let Self::Temporal(temporal) = self { Some(temporal) } else { None }
    }

    /// An entry of a map, or a property of a node or a relationship.
    ///
    /// It is `None` also for a property that cannot be read now; [`Node::property`] tells why.
    pub fn get(&self, key: &str) -> Option<Value<'_>> {
        match self {
            Self::Map(entries) => entries.get(key).cloned(),
            Self::Node(node) => node.property(key).ok().filter(|value| !value.is_null()),
            Self::Relationship(relationship) => relationship.property(key).cloned(),
            _ => None,
        }
    }

    /// A snapshot that borrows nothing and can be sent to another thread.
    pub fn into_owned(self) -> OwnedValue {
        OwnedValue::from(&self)
    }

    pub(super) fn as_number(&self) -> Option<Number> {
        match *self {
            Self::Integer(value) => Some(value.into()),
            Self::WideInteger(value) => Some(value.into()),
            Self::HugeInteger(value) => Some(value.into()),
            Self::Float(value) => Some(value.into()),
            _ => None,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        OwnedValue::of(self, Nodes::WithProperties).fmt(f)
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Map(a), Self::Map(b)) => a == b,
            (Self::Node(a), Self::Node(b)) => a == b,
            (Self::Relationship(a), Self::Relationship(b)) => a == b,
            (Self::Path(a), Self::Path(b)) => a == b,
            #[cfg(feature = "temporal")]
            (Self::Temporal(a), Self::Temporal(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a == b,
            (Self::Float(_), _) | (_, Self::Float(_)) => false,
            _ => self.as_number().zip(other.as_number()).and_then(|(a, b)| a.compare(b)) == Some(Ordering::Equal),
        }
    }
}

macro_rules! comparable_with {
    ($($type:ty => |$value:ident, $other:ident| $equal:expr;)*) => {$(
        impl PartialEq<$type> for Value<'_> {
            fn eq(&self, $other: &$type) -> bool {
                let $value = self;
                $equal
            }
        }
    )*};
}

// Only this way round: more impls for `i64` and `bool` would break inference in code that has nothing to do with ogo.
comparable_with! {
    bool => |value, other| value.as_bool() == Some(*other);
    i64 => |value, other| value.as_i64() == Some(*other);
    f64 => |value, other| matches!(value, Value::Float(float) if float == other);
    str => |value, other| value.as_str() == Some(other);
    &str => |value, other| value.as_str() == Some(*other);
    String => |value, other| value.as_str() == Some(other);
}
