//! Exact comparison and checked arithmetic across all the numbers of Rust.
//!
//! Each operation tests for the common pairs first, so that where the variants are known nothing else is left of it.

use core::cmp::Ordering;
use core::fmt;
use core::hash::Hasher;

use super::{Number, float};
use crate::context::{Context, Halt, Outcome};
use crate::error::{Error, ErrorKind};
use Number::{Float, Huge, Integer, Wide};

/// Integers up to this size are exact as floats.
const EXACT_IN_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;
/// 2¹²⁸, which is above every integer.
const ABOVE_ALL_INTEGERS: f64 = u128::MAX as f64;

/// As `i64::checked_add`, whose sum the optimiser does not take for a sum: it could not tell that `a + 1` is not `a`.
#[inline(always)]
fn checked_add(a: i64, b: i64) -> Option<i64> {
    a.checked_add(b).and(Some(a.wrapping_add(b)))
}

/// See [`checked_add`].
#[inline(always)]
fn checked_sub(a: i64, b: i64) -> Option<i64> {
    a.checked_sub(b).and(Some(a.wrapping_sub(b)))
}

macro_rules! arithmetic {
    ($($(#[$doc:meta])* $name:ident: $operator:ident, $checked:path, $symbol:tt;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name(self, other: Self, cx: &Context) -> Outcome<Self> {
            let operator = Operator::$operator;
            let result = match (self, other) {
                (Integer(a), Integer(b)) => $checked(a, b).or_else(|| operator.at_the_limit(b)),
                (Float(_), _) | (_, Float(_)) => return Ok(Float(self.to_f64() $symbol other.to_f64())),
                _ => operator.exactly(Exact::truncate(self), Exact::truncate(other)),
            };
            match result {
                Some(result) => Ok(Integer(result)),
                None => Err(cx.raise_with(#[inline(always)] || operator.error(Exact::truncate(self), Exact::truncate(other)))),
            }
        }
    )*};
}

impl Number {
    /// The exact order; `None` if either is NaN.
    #[inline(always)]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Integer(a), Integer(b)) => Some(a.cmp(&b)),
            (Float(a), Float(b)) => a.partial_cmp(&b),
            (Integer(a), Float(b)) if a.unsigned_abs() <= EXACT_IN_FLOAT => (a as f64).partial_cmp(&b),
            (Float(a), Integer(b)) if b.unsigned_abs() <= EXACT_IN_FLOAT => a.partial_cmp(&(b as f64)),
            (Wide(a), Integer(b)) => Some(a.cmp(&b.into())),
            (Integer(a), Wide(b)) => Some(i128::from(a).cmp(&b)),
            (Wide(a), Wide(b)) => Some(a.cmp(&b)),
            _ => compare_exactly(self, other),
        }
    }

    /// The order of `ORDER BY`, in which NaN is the greatest number.
    #[inline(always)]
    pub fn order(self, other: Self) -> Ordering {
        self.compare(other).unwrap_or_else(|| self.is_nan().cmp(&other.is_nan()))
    }

    /// Hashes equal numbers alike, and all NaNs too. One that equals an `i64` hashes as that does.
    #[inline(always)]
    pub fn hash_into(self, state: &mut impl Hasher) {
        match self {
            Integer(value) => state.write_i64(value),
            // The cast saturates, and `i64::MAX` is no float.
            Float(value) if value as i64 as f64 == value && value as i64 != i64::MAX => state.write_i64(value as i64),
            Float(value) if value.is_nan() => state.write_u64(f64::NAN.to_bits()),
            Float(value) if (i64::MAX as f64..ABOVE_ALL_INTEGERS).contains(&value.abs()) => {
                state.write_u128(value.abs() as u128);
            }
            Float(value) => state.write_u64(value.to_bits()),
            Wide(value) => state.write_u128(value.unsigned_abs()),
            Huge(value) => state.write_u128(value),
        }
    }

    /// The nearest float.
    #[inline(always)]
    pub fn to_f64(self) -> f64 {
        match self {
            Integer(value) => value as f64,
            Float(value) => value,
            Wide(value) => value as f64,
            Huge(value) => value as f64,
        }
    }

    /// Whether it is NaN.
    #[inline(always)]
    pub fn is_nan(self) -> bool {
        matches!(self, Float(value) if value.is_nan())
    }

    arithmetic! {
        /// `a + b`. Here and below, an integer result is exact and fits `i64`, or is an error.
        add: Add, checked_add, +;
        /// `a - b`
        subtract: Subtract, checked_sub, -;
        /// `a * b`
        multiply: Multiply, i64::checked_mul, *;
        /// `a / b`, which for integers rounds towards zero.
        divide: Divide, i64::checked_div, /;
        /// `a % b`, which has the sign of `a`.
        remainder: Remainder, i64::checked_rem, %;
    }

    /// `-a`
    #[inline(always)]
    pub fn negate(self, cx: &Context) -> Outcome<Self> {
        let negated = match self {
            Integer(value) => value.checked_neg(),
            Float(value) => return Ok(Float(-value)),
            Wide(_) | Huge(_) => Exact::truncate(self).negate().narrow(),
        };
        self.or_overflow(negated, "-", cx)
    }

    /// `abs(a)`
    #[inline(always)]
    pub fn abs(self, cx: &Context) -> Outcome<Self> {
        let size = match self {
            Integer(value) => value.checked_abs(),
            Float(value) => return Ok(Float(value.abs())),
            Wide(_) | Huge(_) => None,
        };
        self.or_overflow(size, "abs", cx)
    }

    #[inline(always)]
    fn or_overflow(self, result: Option<i64>, operator: &str, cx: &Context) -> Outcome<Self> {
        match result {
            Some(result) => Ok(Integer(result)),
            None => Err(cx.raise_with(
                #[inline(always)]
                || unary_overflow(operator, Exact::truncate(self)),
            )),
        }
    }

    /// `a ^ b`
    #[inline(always)]
    pub fn power(self, exponent: Self) -> f64 {
        float::pow(self.to_f64(), exponent.to_f64())
    }

    /// The whole part, if it fits.
    #[inline(always)]
    pub(super) fn truncate(self) -> Option<i64> {
        match self {
            Integer(value) => Some(value),
            // Both ends of the range are exact as floats, and NaN is not in it.
            Float(value) => (i64::MIN as f64..-(i64::MIN as f64)).contains(&value).then_some(value as i64),
            Wide(_) | Huge(_) => None,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Integer(value) => write!(f, "{value}"),
            Wide(value) => write!(f, "{value}"),
            Huge(value) => write!(f, "{value}"),
            Float(f64::INFINITY) => f.write_str("Infinity"),
            Float(f64::NEG_INFINITY) => f.write_str("-Infinity"),
            Float(value) => write!(f, "{value:?}"),
        }
    }
}

#[cold]
pub(super) fn overflow(cx: &Context, expression: fmt::Arguments<'_>) -> Halt {
    cx.raise(overflow_error(expression))
}

#[cold]
fn unary_overflow(operator: &str, operand: Exact) -> Error {
    overflow_error(format_args!("{operator}({operand})"))
}

fn overflow_error(expression: fmt::Arguments<'_>) -> Error {
    Error::new(ErrorKind::Overflow, format_args!("integer overflow: {expression} does not fit in 64 bits"))
}

fn compare_exactly(a: Number, b: Number) -> Option<Ordering> {
    // What truncation loses. Its sign decides between numbers with the same whole part.
    let excess = |number| match number {
        Float(value) if value.abs() >= ABOVE_ALL_INTEGERS => value,
        Float(value) => value % 1.0,
        _ => 0.0,
    };
    let by_excess = excess(a).partial_cmp(&excess(b))?;
    Some(Exact::truncate(a).compare(Exact::truncate(b)).then(by_excess))
}

/// Any Rust integer, as a sign and a size. Zero is not negative.
///
/// The slow paths take these, built on the spot. Passing them a `Number` would make the fast path store it first.
#[derive(Clone, Copy)]
struct Exact {
    negative: bool,
    size: u128,
}

impl Exact {
    #[inline(always)]
    fn new(negative: bool, size: u128) -> Self {
        Self { negative: negative && size != 0, size }
    }

    /// The whole part. That of a float saturates.
    #[inline(always)]
    fn truncate(number: Number) -> Self {
        match number {
            Integer(value) => Self::new(value < 0, value.unsigned_abs().into()),
            Wide(value) => Self::new(value < 0, value.unsigned_abs()),
            Huge(value) => Self::new(false, value),
            Float(value) => Self::new(value < 0.0, value.abs() as u128),
        }
    }

    fn narrow(self) -> Option<i64> {
        let size = i128::try_from(self.size).ok()?;
        i64::try_from(if self.negative { -size } else { size }).ok()
    }

    fn negate(self) -> Self {
        Self::new(!self.negative, self.size)
    }

    fn compare(self, other: Self) -> Ordering {
        let by_size = self.size.cmp(&other.size);
        other.negative.cmp(&self.negative).then(if self.negative { by_size.reverse() } else { by_size })
    }

    fn checked_add(self, other: Self) -> Option<Self> {
        if self.negative == other.negative {
            return Some(Self::new(self.negative, self.size.checked_add(other.size)?));
        }
        let larger = if self.size > other.size { self } else { other };
        Some(Self::new(larger.negative, self.size.abs_diff(other.size)))
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.negative { "-" } else { "" }, self.size)
    }
}

#[derive(Clone, Copy)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    /// The result where Rust's checked operation gives none.
    #[inline(always)]
    fn at_the_limit(self, divisor: i64) -> Option<i64> {
        // `i64::MIN % -1` is zero, though the quotient overflows.
        (matches!(self, Self::Remainder) && divisor != 0).then_some(0)
    }

    fn exactly(self, a: Exact, b: Exact) -> Option<i64> {
        let signs_differ = a.negative != b.negative;
        let result = match self {
            Self::Add => a.checked_add(b)?,
            Self::Subtract => a.checked_add(b.negate())?,
            Self::Multiply => Exact::new(signs_differ, a.size.checked_mul(b.size)?),
            Self::Divide => Exact::new(signs_differ, a.size.checked_div(b.size)?),
            Self::Remainder => Exact::new(a.negative, a.size.checked_rem(b.size)?),
        };
        result.narrow()
    }

    /// Why there is no result. It takes no context, so that a query's context need not be kept in memory for it.
    #[cold]
    fn error(self, a: Exact, b: Exact) -> Error {
        let symbol = match self {
            Self::Add => '+',
            Self::Subtract => '-',
            Self::Multiply => '*',
            Self::Divide => '/',
            Self::Remainder => '%',
        };
        match (self, b.size) {
            (Self::Divide | Self::Remainder, 0) => {
                Error::new(ErrorKind::DivisionByZero, format_args!("division by zero in {a} {symbol} 0"))
            }
            _ => overflow_error(format_args!("{a} {symbol} {b}")),
        }
    }
}
