//! Dates, times and durations.
//!
//! Cypher's years have nine digits and jiff's have four, so the calendar is computed here, and jiff supplies the zones.

mod between;
mod build;
mod calendar;
mod components;
mod convert;
mod duration;
mod fields;
mod functions;
pub(super) mod operators;
mod parse;
mod point;
mod print;
mod truncate;
mod zone;

use alloc::sync::Arc;
use core::cmp::Ordering;

pub use between::Measure;
use duration::Duration;
pub use functions::*;
pub use point::Kind;
use point::Point;

use super::Val;
use crate::error::{Error, ErrorKind};

type Result<T> = core::result::Result<T, Error>;

/// Lengths of time, in nanoseconds.
const MICROSECOND: i64 = 1_000;
const MILLISECOND: i64 = 1_000_000;
const SECOND: i64 = 1_000_000_000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

/// A date, a time or both, with or without a time zone; or a duration. It displays in the form of ISO 8601.
///
/// It converts from jiff's types with `From`, and to them with `TryFrom`. Two are equal if they have one type and all
/// the same components, the time zone among them, and they are ordered as `ORDER BY` orders them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Temporal(Form);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Form {
    Point(Point),
    /// Inline, it would make every value larger.
    Duration(Arc<Duration>),
}

const _: () = assert!(size_of::<Temporal>() <= 24, "it would make every value larger");

impl Point {
    fn into_temporal(self) -> Temporal {
        Temporal(Form::Point(self))
    }
}

impl Duration {
    fn into_temporal(self) -> Temporal {
        Temporal(Form::Duration(self.into()))
    }
}

impl Temporal {
    /// Its type, as an error names it: "a date".
    pub(crate) fn description(&self) -> &'static str {
        match &self.0 {
            Form::Point(point) => point.kind.description(),
            Form::Duration(_) => "a duration",
        }
    }

    /// What `<` goes by. It applies within one type, and not to durations, since months and days vary in length.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (Form::Point(a), Form::Point(b)) if a.kind == b.kind => Some(a.cmp(b)),
            _ => None,
        }
    }
}

#[cold]
fn invalid(message: core::fmt::Arguments<'_>) -> Error {
    Error::new(ErrorKind::InvalidValue, message)
}

#[cold]
fn mismatch(expected: core::fmt::Arguments<'_>, found: &Val<'_>) -> Error {
    Error::new(ErrorKind::InvalidType, format_args!("expected {expected}, and found {}", found.description()))
}

/// `value`, if it is in the range of the component `name`.
fn within(name: &str, value: i64, range: core::ops::RangeInclusive<i64>) -> Result<i64> {
    if range.contains(&value) {
        return Ok(value);
    }
    Err(invalid(format_args!("`{name}` must be from {} to {} here, but is {value}", range.start(), range.end())))
}
