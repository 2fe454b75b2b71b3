//! Points in time: every temporal type but the duration.

use core::cmp::Ordering;

use super::calendar::Date;
use super::duration::Duration;
use super::zone::Zone;
use super::{DAY, Result, SECOND};

/// The types of points in time, as `ORDER BY` ranks them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// A date and a time in a zone.
    DateTime,
    /// A date and a time.
    LocalDateTime,
    /// A date.
    Date,
    /// A time with an offset from UTC.
    Time,
    /// A time.
    LocalTime,
}

impl Kind {
    pub(super) fn has_date(self) -> bool {
        matches!(self, Self::DateTime | Self::LocalDateTime | Self::Date)
    }

    pub(super) fn has_time(self) -> bool {
        self != Self::Date
    }

    pub(super) fn has_zone(self) -> bool {
        matches!(self, Self::DateTime | Self::Time)
    }

    pub(super) fn description(self) -> &'static str {
        match self {
            Self::DateTime => "a datetime",
            Self::LocalDateTime => "a local datetime",
            Self::Date => "a date",
            Self::Time => "a time",
            Self::LocalTime => "a local time",
        }
    }
}

/// What a calendar and a clock show in a zone. The parts that its kind lacks are 1970-01-01, midnight and UTC.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Point {
    pub kind: Kind,
    pub date: Date,
    /// Nanoseconds since midnight.
    pub time: i64,
    pub zone: Zone,
}

impl Point {
    /// The point at which clocks in `zone` show this date and time.
    pub fn local(kind: Kind, date: Date, time: i64, zone: Zone) -> Result<Self> {
        let shown = Self { kind, date, time, zone };
        if kind != Kind::DateTime || { zone.region }.is_none() {
            return Ok(shown.narrowed(kind));
        }
        let offset = zone.offset_of_local(date.0 * 86_400 + time / SECOND);
        Self::at(Self { zone: Zone::fixed(offset), ..shown }.instant(), zone)
    }

    /// The datetime at an instant, in nanoseconds since 1970 in UTC.
    pub fn at(instant: i128, zone: Zone) -> Result<Self> {
        let zone = zone.at_instant(instant);
        let local = instant + i128::from(zone.offset) * i128::from(SECOND);
        let date = Date::numbered(local.div_euclid(DAY.into()))?;
        Ok(Self { kind: Kind::DateTime, date, time: local.rem_euclid(DAY.into()) as i64, zone })
    }

    /// The parts of it that `kind` has.
    pub fn narrowed(self, kind: Kind) -> Self {
        let zone = match kind {
            Kind::DateTime => self.zone,
            Kind::Time => Zone::fixed(self.zone.offset),
            _ => Zone::default(),
        };
        let date = if kind.has_date() { self.date } else { Date::default() };
        Self { kind, date, time: if kind.has_time() { self.time } else { 0 }, zone }
    }

    /// Nanoseconds since 1970 in UTC.
    pub fn instant(self) -> i128 {
        i128::from(self.date.0) * i128::from(DAY) + i128::from(self.time - i64::from(self.zone.offset) * SECOND)
    }

    /// Adds months and days on the calendar, and then the rest on the clock. A date takes only the whole days of that.
    pub fn plus(self, duration: &Duration) -> Result<Self> {
        if !self.kind.has_date() {
            return Ok(Self { time: (i128::from(self.time) + duration.time).rem_euclid(DAY.into()) as i64, ..self });
        }
        let date = self.date.plus_months(duration.months)?.plus_days(duration.days.into())?;
        if !self.kind.has_time() {
            return Ok(Self { date: date.plus_days(duration.time / i128::from(DAY))?, ..self });
        }
        let moved = if date == self.date { self } else { Self::local(self.kind, date, self.time, self.zone)? };
        Ok(Self::at(moved.instant() + duration.time, self.zone)?.narrowed(self.kind))
    }
}

impl Ord for Point {
    /// One instant in two zones goes from west to east, and then by the zones' names.
    fn cmp(&self, other: &Self) -> Ordering {
        (self.kind, self.instant(), self.zone).cmp(&(other.kind, other.instant(), other.zone))
    }
}

impl PartialOrd for Point {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
