//! The dynamic value inside a query.

use alloc::{rc::Rc, string::String, vec::Vec};

use super::Text;
use crate::context::{Context, Halt};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, AnyRelationship, Handle};

/// Any value. It is cheap to clone, and borrows from the running query; a result holds a `Value` instead.
#[derive(Clone, Default)]
pub enum Val<'q> {
    /// `null`
    #[default]
    Null,
    /// `true`
    Bool(bool),
    /// `1`, `1.5`
    Number(Number),
    /// `'text'`
    Text(Text<'q>),
    /// `[1, 2]`
    List(Rc<Vec<Val<'q>>>),
    /// `{key: 1}`, sorted by key, each key once.
    Map(Rc<Vec<(Text<'q>, Val<'q>)>>),
    /// A node.
    Node(AnyNode<'q>),
    /// A relationship.
    Relationship(Rc<AnyRelationship<'q>>),
    /// A path.
    Path(Rc<Path<'q>>),
    /// A date, a time or a duration.
    #[cfg(feature = "temporal")]
    Temporal(super::Temporal),
    /// An opaque field, read without its type.
    Opaque(Opaque),
}

impl Val<'_> {
    /// Its type, as an error names it: "an integer".
    pub fn description(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool(_) => "a boolean",
            Self::Number(Number::Float(_)) => "a float",
            Self::Number(_) => "an integer",
            Self::Text(_) => "text",
            Self::List(_) => "a list",
            Self::Map(_) => "a map",
            Self::Node(_) => "a node",
            Self::Relationship(_) => "a relationship",
            Self::Path(_) => "a path",
            #[cfg(feature = "temporal")]
            Self::Temporal(temporal) => temporal.description(),
            Self::Opaque(_) => "an opaque value",
        }
    }

    /// Records that `operation` was given this value in place of what it `takes`.
    #[cold]
    pub fn mismatch(&self, cx: &Context, operation: &str, takes: &str) -> Halt {
        cx.fail(ErrorKind::InvalidType, format_args!("{operation} takes {takes}, but was given {}", self.description()))
    }

    /// Moves it to a place whose value needs no drop, such as null, without a call to drop that.
    #[inline(always)]
    pub fn overwrite(self, place: &mut Self) {
        core::mem::forget(core::mem::replace(place, self));
    }

    /// The number, or else the value. It leaves no call that drops a number, which the optimiser might keep.
    #[inline(always)]
    pub(super) fn into_number(self) -> Result<Number, Self> {
        let value = core::mem::ManuallyDrop::new(self);
        if let Self::Number(number) = *value { Ok(number) } else { Err(core::mem::ManuallyDrop::into_inner(value)) }
    }

    /// An integer as a position or a count. One beyond `i64` is as good as the nearest `i64`.
    #[inline]
    pub(super) fn as_position(&self) -> Option<i64> {
        match *self {
            Self::Number(Number::Integer(value)) => Some(value),
            Self::Number(Number::Wide(..0)) => Some(i64::MIN),
            Self::Number(Number::Wide(_) | Number::Huge(_)) => Some(i64::MAX),
            _ => None,
        }
    }
}

macro_rules! vals_from {
    ($($type:ty => $variant:ident),*) => {$(
        impl<'q> From<$type> for Val<'q> {
            #[inline]
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

vals_from!(bool => Bool, Number => Number, Text<'q> => Text, String => Text, Vec<Val<'q>> => List);
#[cfg(feature = "temporal")]
vals_from!(super::Temporal => Temporal);

impl<'q> FromIterator<Val<'q>> for Val<'q> {
    fn from_iter<I: IntoIterator<Item = Self>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

/// A number of any Rust type, exactly. An integer is in the first variant that it fits.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    /// An integer.
    Integer(i64),
    /// An integer outside `i64`.
    Wide(i128),
    /// An integer above `i128`.
    Huge(u128),
    /// A float.
    Float(f64),
}

macro_rules! numbers_from {
    ($($type:ty),* => |$value:ident| $number:expr) => {$(
        impl From<$type> for Number {
            #[inline(always)]
            fn from($value: $type) -> Self {
                $number
            }
        }

        impl From<$type> for Val<'_> {
            #[inline(always)]
            fn from(value: $type) -> Self {
                Self::Number(value.into())
            }
        }
    )*};
}

numbers_from!(i8, i16, i32, u8, u16, u32 => |value| Self::Integer(value.into()));
numbers_from!(i64 => |value| Self::Integer(value));
numbers_from!(u64, usize, isize => |value| i64::try_from(value).map_or(Self::Wide(value as i128), Self::Integer));
numbers_from!(i128 => |value| i64::try_from(value).map_or(Self::Wide(value), Self::Integer));
numbers_from!(u128 => |value| i128::try_from(value).map_or(Self::Huge(value), Self::from));
numbers_from!(f32 => |value| Self::Float(value.into()));
numbers_from!(f64 => |value| Self::Float(value));

/// A node, and the relationships that lead on from it. Each may point either way.
#[derive(Clone)]
pub struct Path<'q> {
    /// The first node.
    pub start: AnyNode<'q>,
    /// The relationships.
    pub relationships: Vec<AnyRelationship<'q>>,
}

impl<'q> Path<'q> {
    /// The nodes in order, which are one more than the relationships.
    pub fn nodes(&self) -> impl Iterator<Item = AnyNode<'q>> {
        let rest = self.relationships.iter().scan(self.start, |node, step| {
            *node = if step.start.id() == node.id() { step.end } else { step.start };
            Some(*node)
        });
        core::iter::once(self.start).chain(rest)
    }
}

/// All that is known of an opaque value once its type is erased. Its own `PartialEq` is out of reach, since the other
/// operand's lifetimes cannot be checked, so comparing it is an error.
#[derive(Clone, Copy, Debug)]
pub struct Opaque {
    /// The name of its Rust type.
    pub type_name: &'static str,
}
