//! The duration from one point in time to another.

use super::calendar::Date;
use super::{Duration, Kind, Point, Result};

/// In which units the duration between two points is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// `duration.between`: whole months, then whole days, then the rest.
    Between,
    /// `duration.inMonths`
    InMonths,
    /// `duration.inDays`
    InDays,
    /// `duration.inSeconds`
    InSeconds,
}

pub fn between(measure: Measure, from: Point, to: Point) -> Result<Duration> {
    let have_dates = from.kind.has_date() && to.kind.has_date();
    let (mut start, end) = (completed(from, to)?, completed(to, from)?);
    let mut duration = Duration::default();
    if have_dates && matches!(measure, Measure::Between | Measure::InMonths) {
        duration.months = start.date.months_until(last_whole_day(start, end)?);
        start = start.plus(&duration)?;
    }
    if have_dates && matches!(measure, Measure::Between | Measure::InDays) {
        duration.days = last_whole_day(start, end)?.0 - start.date.0;
        start = start.plus(&Duration { months: 0, ..duration })?;
    }
    if matches!(measure, Measure::Between | Measure::InSeconds) {
        duration.time = end.instant() - start.instant();
    }
    Ok(duration)
}

/// The point as a datetime, with the date and the zone of `other` if it has none.
fn completed(point: Point, other: Point) -> Result<Point> {
    let date = if point.kind.has_date() { point.date } else { other.date };
    match point.kind {
        Kind::DateTime => Ok(point),
        Kind::Time => Point::local(Kind::DateTime, date, point.time, point.zone),
        _ => Point::local(Kind::DateTime, date, point.time, other.zone.unsettled()),
    }
}

/// The date that whole days from `start` reach without passing `end`, in the zone of `start`.
fn last_whole_day(start: Point, end: Point) -> Result<Date> {
    let end = Point::at(end.instant(), start.zone)?;
    let is_short_forwards = end.date > start.date && end.time < start.time;
    let is_short_backwards = end.date < start.date && end.time > start.time;
    Ok(Date(end.date.0 - i64::from(is_short_forwards) + i64::from(is_short_backwards)))
}
