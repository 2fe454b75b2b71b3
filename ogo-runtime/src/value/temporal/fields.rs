//! The map from which a point in time is built.

use super::zone::Zone;
use super::{Form, Kind, Point, Result, Temporal, invalid, mismatch, parse};
use crate::error::Error;
use crate::value::{Number, Text, Val};

/// The components that are given, each of which suits the kind of point that is built.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Fields {
    pub year: Option<i64>,
    pub month: Option<i64>,
    pub day: Option<i64>,
    pub week: Option<i64>,
    pub day_of_week: Option<i64>,
    pub quarter: Option<i64>,
    pub day_of_quarter: Option<i64>,
    pub ordinal_day: Option<i64>,
    pub hour: Option<i64>,
    pub minute: Option<i64>,
    pub second: Option<i64>,
    pub millisecond: Option<i64>,
    pub microsecond: Option<i64>,
    pub nanosecond: Option<i64>,
    pub zone: Option<Zone>,
    /// What supplies the components of the date that are not given.
    pub date: Option<Point>,
    /// What supplies the components of the time that are not given.
    pub time: Option<Point>,
}

impl Fields {
    pub fn read(kind: Kind, entries: &[(Text<'_>, Val<'_>)]) -> Result<Self> {
        let mut fields = Self::default();
        entries.iter().try_for_each(|(key, value)| fields.take(kind, key, value))?;
        Ok(fields)
    }

    /// The fields that select from `source` all that `kind` has.
    pub fn selecting(kind: Kind, source: &Val<'_>) -> Result<Self> {
        let (date, time) = (kind.has_date().then(|| dated(source)), kind.has_time().then(|| timed(source)));
        match (date.transpose()?, time) {
            (date @ Some(_), Some(Err(_))) => Ok(Self { date, ..Self::default() }),
            (date, time) => Ok(Self { date, time: time.transpose()?, ..Self::default() }),
        }
    }

    fn take(&mut self, kind: Kind, key: &str, value: &Val<'_>) -> Result<()> {
        let is = |name: &str| key.eq_ignore_ascii_case(name);
        let (has_date, has_time) = (kind.has_date(), kind.has_time());
        let whole = if is("epochMillis") && kind == Kind::DateTime {
            Point::at(i128::from(integer(key, value)?) * i128::from(super::MILLISECOND), Zone::default())?
        } else if is("epochSeconds") && kind == Kind::DateTime {
            Point::at(i128::from(integer(key, value)?) * i128::from(super::SECOND), Zone::default())?
        } else if is("datetime") {
            dated(value).and(timed(value))?
        } else if is("date") && has_date {
            return set(&mut self.date, dated(value)?, key);
        } else if is("time") && has_time {
            return set(&mut self.time, timed(value)?, key);
        } else if is("timezone") {
            return set(&mut self.zone, zone(value)?, key);
        } else {
            return set(self.component(kind, key).ok_or_else(|| unknown(kind, key))?, integer(key, value)?, key);
        };
        set(&mut self.date, whole, key).and(set(&mut self.time, whole, key))
    }

    fn component(&mut self, kind: Kind, key: &str) -> Option<&mut Option<i64>> {
        let (has_date, has_time) = (kind.has_date(), kind.has_time());
        let components = [
            ("year", has_date, &mut self.year),
            ("month", has_date, &mut self.month),
            ("day", has_date, &mut self.day),
            ("week", has_date, &mut self.week),
            ("dayOfWeek", has_date, &mut self.day_of_week),
            ("quarter", has_date, &mut self.quarter),
            ("dayOfQuarter", has_date, &mut self.day_of_quarter),
            ("ordinalDay", has_date, &mut self.ordinal_day),
            ("hour", has_time, &mut self.hour),
            ("minute", has_time, &mut self.minute),
            ("second", has_time, &mut self.second),
            ("millisecond", has_time, &mut self.millisecond),
            ("microsecond", has_time, &mut self.microsecond),
            ("nanosecond", has_time, &mut self.nanosecond),
        ];
        components.into_iter().find(|(name, suits, _)| *suits && name.eq_ignore_ascii_case(key)).map(|found| found.2)
    }

    /// The zone, if nothing else is given.
    pub fn only_zone(&self) -> Option<Zone> {
        self.zone.filter(|_| *self == Self { zone: self.zone, ..Self::default() })
    }
}

fn set<T>(field: &mut Option<T>, value: T, key: &str) -> Result<()> {
    match field.replace(value) {
        None => Ok(()),
        Some(_) => Err(invalid(format_args!("`{key}` gives what another key has given already"))),
    }
}

#[cold]
fn unknown(kind: Kind, key: &str) -> Error {
    invalid(format_args!("{} cannot be built from `{key}`", kind.description()))
}

pub fn integer(key: &str, value: &Val<'_>) -> Result<i64> {
    match value {
        Val::Number(Number::Integer(integer)) => Ok(*integer),
        Val::Number(wide @ (Number::Wide(_) | Number::Huge(_))) => {
            Err(invalid(format_args!("{wide} is out of range for `{key}`")))
        }
        other => Err(mismatch(format_args!("an integer for `{key}`"), other)),
    }
}

pub fn zone(value: &Val<'_>) -> Result<Zone> {
    match value {
        Val::Text(text) => parse::zone(text),
        other => Err(mismatch(format_args!("text for a time zone"), other)),
    }
}

pub fn point(value: &Val<'_>) -> Result<Point> {
    point_with(value, |_| true, "a date or a time")
}

pub fn dated(value: &Val<'_>) -> Result<Point> {
    point_with(value, Kind::has_date, "a value with a date")
}

pub fn timed(value: &Val<'_>) -> Result<Point> {
    point_with(value, Kind::has_time, "a value with a time")
}

fn point_with(value: &Val<'_>, suits: fn(Kind) -> bool, what: &str) -> Result<Point> {
    match value {
        Val::Temporal(Temporal(Form::Point(point))) if suits(point.kind) => Ok(*point),
        other => Err(mismatch(format_args!("{what}"), other)),
    }
}
