//! The components of temporal values, which are read as properties are.

use alloc::string::ToString;

use super::zone::Zone;
use super::{Duration, Form, HOUR, Kind, MICROSECOND, MILLISECOND, MINUTE, Point, Result, SECOND, Temporal, invalid};
use crate::value::{Text, Val};

/// The value of the first arm whose name is `$name` in any case, and whose guard holds.
macro_rules! by_name {
    ($name:expr; $($($known:literal)|+ $(if $guard:expr)? => $value:expr,)*) => {
        $(if ($($name.eq_ignore_ascii_case($known))||+) $(&& $guard)? { Some(Val::from($value)) } else)* { None }
    };
}

impl Temporal {
    /// `value.name`
    pub(in crate::value) fn component<'q>(&self, name: &str) -> Result<Val<'q>> {
        let found = match &self.0 {
            Form::Point(point) => {
                of_date(point, name).or_else(|| of_time(point, name)).or_else(|| of_zone(point, name))
            }
            Form::Duration(duration) => of_duration(duration, name),
        };
        found.ok_or_else(|| invalid(format_args!("{} has no component `{name}`", self.description())))
    }
}

fn of_date<'q>(point: &Point, name: &str) -> Option<Val<'q>> {
    let date = point.kind.has_date().then_some(point.date)?;
    by_name! { name;
        "year" => date.year(),
        "quarter" => date.quarter(),
        "month" => date.calendar().1,
        "day" => date.calendar().2,
        "week" => date.week(),
        "weekYear" => date.week_year(),
        "ordinalDay" => date.ordinal_day(),
        "dayOfWeek" | "weekDay" => date.day_of_week(),
        "dayOfQuarter" | "quarterDay" => date.day_of_quarter(),
    }
}

fn of_time<'q>(point: &Point, name: &str) -> Option<Val<'q>> {
    let time = point.kind.has_time().then_some(point.time)?;
    by_name! { name;
        "hour" => time / HOUR,
        "minute" => time % HOUR / MINUTE,
        "second" => time % MINUTE / SECOND,
        "millisecond" => time % SECOND / MILLISECOND,
        "microsecond" => time % SECOND / MICROSECOND,
        "nanosecond" => time % SECOND,
    }
}

fn of_zone<'q>(point: &Point, name: &str) -> Option<Val<'q>> {
    let Zone { offset, region } = point.kind.has_zone().then_some(point.zone)?;
    let written_offset = || Text::from(Zone::fixed(offset).to_string());
    by_name! { name;
        "timezone" => region.map_or_else(written_offset, |region| Text::constant(region.name())),
        "offset" => written_offset(),
        "offsetMinutes" => offset / 60,
        "offsetSeconds" => offset,
        "epochSeconds" if point.kind == Kind::DateTime => point.instant().div_euclid(SECOND.into()),
        "epochMillis" if point.kind == Kind::DateTime => point.instant().div_euclid(MILLISECOND.into()),
    }
}

fn of_duration<'q>(&Duration { months, days, time }: &Duration, name: &str) -> Option<Val<'q>> {
    // The fraction is never negative: -0.1 seconds are -1 second and 900 milliseconds.
    let (seconds, fraction) = (time.div_euclid(SECOND.into()) as i64, time.rem_euclid(SECOND.into()) as i64);
    by_name! { name;
        "years" => months / 12,
        "quarters" => months / 3,
        "months" => months,
        "weeks" => days / 7,
        "days" => days,
        "hours" => seconds / 3600,
        "minutes" => seconds / 60,
        "seconds" => seconds,
        "milliseconds" => time.div_euclid(MILLISECOND.into()),
        "microseconds" => time.div_euclid(MICROSECOND.into()),
        "nanoseconds" => time,
        "quartersOfYear" => months % 12 / 3,
        "monthsOfYear" => months % 12,
        "monthsOfQuarter" => months % 3,
        "daysOfWeek" => days % 7,
        "minutesOfHour" => seconds / 60 % 60,
        "secondsOfMinute" => seconds % 60,
        "millisecondsOfSecond" => fraction / MILLISECOND,
        "microsecondsOfSecond" => fraction / MICROSECOND,
        "nanosecondsOfSecond" => fraction,
    }
}
