//! The values that fit in registers.

use super::{Number, Val};

/// A value that a call can give in two registers, or else a sign that it must be read as a [`Val`].
#[derive(Clone, Copy)]
pub enum Small {
    /// `null`
    Null,
    /// `false`
    False,
    /// `true`
    True,
    /// `1`
    Integer(i64),
    /// The bits of a float. With an `f64` here, the enum would be passed in memory.
    Float(u64),
    /// Any other value, or an error.
    Other,
}

impl Small {
    /// The value, if it is small.
    #[inline(always)]
    pub fn of(value: &Val<'_>) -> Self {
        match *value {
            Val::Number(Number::Integer(integer)) => Self::Integer(integer),
            Val::Number(Number::Float(float)) => Self::Float(float.to_bits()),
            Val::Bool(truth) => truth.into(),
            Val::Null => Self::Null,
            _ => Self::Other,
        }
    }

    /// As [`Self::of`], with no call to drop a value that needs none.
    #[inline(always)]
    pub(crate) fn taken_from(value: Val<'_>) -> Self {
        let small = Self::of(&value);
        if !matches!(small, Self::Other) {
            core::mem::forget(value);
        }
        small
    }

    /// The number, if it is one.
    #[inline(always)]
    pub fn number(self) -> Option<Number> {
        match self {
            Self::Integer(integer) => Some(Number::Integer(integer)),
            Self::Float(bits) => Some(Number::Float(f64::from_bits(bits))),
            _ => None,
        }
    }

    /// The value, or else what `read` gives.
    #[inline(always)]
    pub fn or_else<'q, E>(self, read: impl FnOnce() -> Result<Val<'q>, E>) -> Result<Val<'q>, E> {
        match self {
            Self::Integer(integer) => Ok(integer.into()),
            Self::Float(bits) => Ok(f64::from_bits(bits).into()),
            Self::False => Ok(Val::Bool(false)),
            Self::True => Ok(Val::Bool(true)),
            Self::Null => Ok(Val::Null),
            Self::Other => read(),
        }
    }
}

impl From<bool> for Small {
    #[inline(always)]
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}
