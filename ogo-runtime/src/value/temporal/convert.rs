//! To and from the types of jiff.

use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Span, Timestamp, Zoned, civil};

use super::calendar::Date;
use super::zone::{Region, Zone};
use super::{Duration, Form, HOUR, Kind, MINUTE, Point, SECOND, Temporal};
use crate::error::{Error, ErrorKind};
use crate::result::Value;

fn point(kind: Kind, shown: civil::DateTime, zone: Zone) -> Temporal {
    let date = Date::of(shown.year().into(), shown.month().into(), shown.day().into());
    let time = shown.time().duration_since(civil::Time::midnight()).as_nanos() as i64;
    Point { kind, date, time, zone }.narrowed(kind).into_temporal()
}

fn of_zoned(zoned: &Zoned) -> Temporal {
    let region = zoned.time_zone().iana_name().and_then(Region::named);
    let zone = Zone { offset: zoned.offset().seconds(), region };
    // The zone may come from another edition of the database, whose offset this one would not keep.
    let agrees = zone.at_instant(zoned.timestamp().as_nanosecond()) == zone;
    point(Kind::DateTime, zoned.datetime(), if agrees { zone } else { Zone::fixed(zone.offset) })
}

fn of_span(span: Span) -> Temporal {
    let seconds = i64::from(span.get_hours()) * 3600 + span.get_minutes() * 60 + span.get_seconds();
    let time = [span.get_milliseconds(), span.get_microseconds(), span.get_nanoseconds()]
        .into_iter()
        .fold(i128::from(seconds), |larger, count| larger * 1000 + i128::from(count));
    let months = i64::from(span.get_years()) * 12 + i64::from(span.get_months());
    Duration { months, days: i64::from(span.get_weeks()) * 7 + i64::from(span.get_days()), time }.into_temporal()
}

macro_rules! temporals_from {
    ($($type:ty => |$value:pat_param| $temporal:expr;)*) => {$(
        impl From<$type> for Temporal {
            fn from($value: $type) -> Self {
                $temporal
            }
        }

        impl From<$type> for Value<'_> {
            fn from(value: $type) -> Self {
                Self::Temporal(value.into())
            }
        }
    )*};
}

temporals_from! {
    civil::Date => |date| point(Kind::Date, date.into(), Zone::default());
    civil::Time => |time| point(Kind::LocalTime, time.on(1970, 1, 1), Zone::default());
    civil::DateTime => |shown| point(Kind::LocalDateTime, shown, Zone::default());
    Timestamp => |instant| point(Kind::DateTime, Offset::UTC.to_datetime(instant), Zone::default());
    Zoned => |zoned| of_zoned(&zoned);
    &Zoned => |zoned| of_zoned(zoned);
    SignedDuration => |duration| Duration { time: duration.as_nanos(), ..Duration::default() }.into_temporal();
    Span => |span| of_span(span);
}

impl From<(civil::Time, Offset)> for Temporal {
    fn from((time, offset): (civil::Time, Offset)) -> Self {
        point(Kind::Time, time.on(1970, 1, 1), Zone::fixed(offset.seconds()))
    }
}

impl Point {
    fn shown(&self) -> Option<civil::DateTime> {
        let (year, month, day) = self.date.calendar();
        let date = civil::Date::new(year.try_into().ok()?, month as i8, day as i8).ok()?;
        Some(date.to_datetime(civil::Time::midnight().wrapping_add(SignedDuration::from_nanos(self.time))))
    }

    fn offset(&self) -> Option<Offset> {
        Offset::from_seconds(self.zone.offset).ok()
    }

    fn timestamp(&self) -> Option<Timestamp> {
        self.offset()?.to_timestamp(self.shown()?).ok()
    }

    fn zoned(&self) -> Option<Zoned> {
        let rules = { self.zone.region }.map(|region| region.rules().clone());
        Some(self.timestamp()?.to_zoned(rules.or_else(|| self.offset().map(TimeZone::fixed))?))
    }
}

impl Duration {
    /// `None` if it has months or days, which have no exact length.
    fn exact(&self) -> Option<SignedDuration> {
        let (seconds, fraction) = (self.time / i128::from(SECOND), self.time % i128::from(SECOND));
        (self.months == 0 && self.days == 0).then(|| SignedDuration::new(seconds as i64, fraction as i32))
    }

    /// `None` also if its amounts differ in sign, since a span has one for all.
    fn span(&self) -> Option<Span> {
        let signs = [self.months.signum(), self.days.signum(), self.time.signum() as i64];
        if signs.contains(&1) && signs.contains(&-1) {
            return None;
        }
        let (hours, rest) = (i64::try_from(self.time / i128::from(HOUR)).ok()?, (self.time % i128::from(HOUR)) as i64);
        let (months, rest) = (self.months.checked_abs()?, rest.abs());
        let span = Span::new().try_years(months / 12).ok()?.months(months % 12);
        let span = span.try_days(self.days.checked_abs()?).ok()?.try_hours(hours.abs()).ok()?;
        let span = span.minutes(rest / MINUTE).seconds(rest % MINUTE / SECOND);
        let span =
            span.milliseconds(rest % SECOND / 1_000_000).microseconds(rest / 1000 % 1000).nanoseconds(rest % 1000);
        Some(if signs.contains(&-1) { span.negate() } else { span })
    }
}

macro_rules! from_temporals {
    ($($type:ty: $form:pat => $value:expr;)*) => {$(
        impl TryFrom<&Temporal> for $type {
            type Error = Error;

            fn try_from(temporal: &Temporal) -> Result<Self, Error> {
                let fail = |kind| {
                    let (what, target) = (temporal.description(), stringify!($type));
                    Error::new(kind, format_args!("'{temporal}' is {what} that a `{target}` cannot hold"))
                };
                let $form = &temporal.0 else { return Err(fail(ErrorKind::InvalidType)) };
                $value.ok_or_else(|| fail(ErrorKind::InvalidValue))
            }
        }

        impl TryFrom<Temporal> for $type {
            type Error = Error;

            fn try_from(temporal: Temporal) -> Result<Self, Error> {
                Self::try_from(&temporal)
            }
        }
    )*};
}

from_temporals! {
    civil::Date: Form::Point(point @ Point { kind: Kind::Date, .. }) => point.shown().map(civil::DateTime::date);
    civil::Time: Form::Point(point @ Point { kind: Kind::LocalTime, .. }) => point.shown().map(civil::DateTime::time);
    (civil::Time, Offset): Form::Point(point @ Point { kind: Kind::Time, .. }) =>
        point.shown().map(civil::DateTime::time).zip(point.offset());
    civil::DateTime: Form::Point(point @ Point { kind: Kind::LocalDateTime, .. }) => point.shown();
    Timestamp: Form::Point(point @ Point { kind: Kind::DateTime, .. }) => point.timestamp();
    Zoned: Form::Point(point @ Point { kind: Kind::DateTime, .. }) => point.zoned();
    SignedDuration: Form::Duration(duration) => duration.exact();
    Span: Form::Duration(duration) => duration.span();
}
