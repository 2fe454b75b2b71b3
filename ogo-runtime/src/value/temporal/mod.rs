//! Dates, times and durations.
//!
//! Cypher's years have nine digits and jiff's have four, so the calendar is computed here, and jiff supplies the zones.

#![allow(dead_code)]

mod calendar;
mod duration;
mod point;
mod print;
mod zone;

use alloc::sync::Arc;
use core::cmp::Ordering;

use duration::Duration;
pub use point::Kind;
use point::Point;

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

/// `value`, if it is in the range of the component `name`.
fn within(name: &str, value: i64, range: core::ops::RangeInclusive<i64>) -> Result<i64> {
    if range.contains(&value) {
        return Ok(value);
    }
    Err(invalid(format_args!("`{name}` must be from {} to {} here, but is {value}", range.start(), range.end())))
}
