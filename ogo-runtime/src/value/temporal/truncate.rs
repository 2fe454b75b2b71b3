//! `date.truncate` and its siblings.

use super::calendar::Date;
use super::fields::{Fields, dated, timed};
use super::{DAY, HOUR, Kind, MICROSECOND, MILLISECOND, MINUTE, Point, Result, SECOND, invalid};
use crate::value::Val;

#[derive(Clone, Copy)]
enum Unit {
    Years(i64),
    WeekYear,
    Months(i64),
    Week,
    Nanoseconds(i64),
}

const UNITS: [(&str, Unit); 14] = [
    ("millennium", Unit::Years(1000)),
    ("century", Unit::Years(100)),
    ("decade", Unit::Years(10)),
    ("year", Unit::Years(1)),
    ("weekYear", Unit::WeekYear),
    ("quarter", Unit::Months(3)),
    ("month", Unit::Months(1)),
    ("week", Unit::Week),
    ("day", Unit::Nanoseconds(DAY)),
    ("hour", Unit::Nanoseconds(HOUR)),
    ("minute", Unit::Nanoseconds(MINUTE)),
    ("second", Unit::Nanoseconds(SECOND)),
    ("millisecond", Unit::Nanoseconds(MILLISECOND)),
    ("microsecond", Unit::Nanoseconds(MICROSECOND)),
];

/// The start of the unit that `value` is in, with `fields` changed. A zone among them leaves the clock as it is.
pub fn truncate(kind: Kind, name: &str, value: &Val<'_>, fields: Fields, now: impl FnOnce() -> i128) -> Result<Point> {
    let suits = |unit| match unit {
        Unit::Nanoseconds(length) => length == DAY || kind.has_time(),
        _ => kind.has_date(),
    };
    let Some(&(_, unit)) = UNITS.iter().find(|(known, unit)| known.eq_ignore_ascii_case(name) && suits(*unit)) else {
        return Err(invalid(format_args!("{} cannot be truncated to '{name}'", kind.description())));
    };
    if fields.date.or(fields.time).is_some() {
        return Err(invalid(format_args!("truncation takes single components to change, and no other value")));
    }
    let source = if kind.has_date() { dated(value)? } else { timed(value)? };
    let mut start = match unit {
        Unit::Nanoseconds(DAY) => Point { time: 0, ..source },
        Unit::Nanoseconds(length) => Point { time: timed(value)?.time / length * length, ..source },
        _ => Point { date: first_day(unit, source.date)?, time: 0, ..source },
    };
    if fields.zone.is_some() {
        start.kind = Kind::LocalDateTime;
    }
    Fields { date: Some(start), time: Some(start), ..keeping_fraction(fields, unit, start.time) }.build(kind, now)
}

fn first_day(unit: Unit, date: Date) -> Result<Date> {
    let (year, month, _) = date.calendar();
    let first = match unit {
        Unit::Years(years) => Date::of(year - year.rem_euclid(years), 1, 1),
        Unit::WeekYear => Date::first_of_week_year(date.week_year()),
        Unit::Months(months) => Date::of(year, month - (month - 1) % months, 1),
        Unit::Week => date.monday(),
        Unit::Nanoseconds(_) => date,
    };
    Date::numbered(first.0.into())
}

/// Makes the parts of a second that are below `unit` add to what is left of the fraction, which they would replace.
fn keeping_fraction(mut fields: Fields, unit: Unit, time: i64) -> Fields {
    if let Unit::Nanoseconds(length @ ..SECOND) = unit
        && fields.microsecond.or(fields.nanosecond).is_some()
    {
        fields.millisecond.get_or_insert(time % SECOND / MILLISECOND);
        if length == MICROSECOND {
            fields.microsecond.get_or_insert(time % MILLISECOND / MICROSECOND);
        }
    }
    fields
}
