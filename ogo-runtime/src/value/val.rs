//! The dynamic value inside a query.

use alloc::{rc::Rc, vec::Vec};

use super::Text;
use crate::graph::{AnyNode, AnyRelationship};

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
    /// An opaque field, read without its type.
    Opaque(Opaque),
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

numbers_from!(i8, i16, i32, i64, u8, u16, u32 => |value| Self::Integer(value.into()));
numbers_from!(u64, usize, isize => |value| i64::try_from(value).map_or(Self::Wide(value as i128), Self::Integer));
numbers_from!(i128 => |value| i64::try_from(value).map_or(Self::Wide(value), Self::Integer));
numbers_from!(u128 => |value| i128::try_from(value).map_or(Self::Huge(value), Self::from));
numbers_from!(f32, f64 => |value| Self::Float(value.into()));

/// A node, and the relationships that lead on from it. Each may point either way.
#[derive(Clone)]
pub struct Path<'q> {
    /// The first node.
    pub start: AnyNode<'q>,
    /// The relationships.
    pub relationships: Vec<AnyRelationship<'q>>,
}

/// All that is known of an opaque value once its type is erased. Its own `PartialEq` is out of reach, since the other
/// operand's lifetimes cannot be checked, so comparing it is an error.
#[derive(Clone, Copy, Debug)]
pub struct Opaque {
    /// The name of its Rust type.
    pub type_name: &'static str,
}
