//! Temporal values in the form of ISO 8601.

use alloc::string::ToString;
use core::fmt::{Debug, Display, Formatter, Result, Write};

use super::calendar::Date;
use super::zone::Zone;
use super::{Duration, Form, HOUR, MICROSECOND, MILLISECOND, MINUTE, Point, SECOND, Temporal};

impl Display for Temporal {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let form: &dyn Display = match &self.0 {
            Form::Point(point) => point,
            Form::Duration(duration) => duration,
        };
        if f.width().is_some() { f.pad(&form.to_string()) } else { form.fmt(f) }
    }
}

impl Debug for Temporal {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Display::fmt(self, f)
    }
}

impl Display for Point {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if self.kind.has_date() {
            write!(f, "{}{}", self.date, if self.kind.has_time() { "T" } else { "" })?;
        }
        if self.kind.has_time() {
            write_time(f, self.time)?;
        }
        if self.kind.has_zone() { self.zone.fmt(f) } else { Ok(()) }
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (year, month, day) = self.calendar();
        let sign = match year {
            ..0 => "-",
            10_000.. => "+",
            _ => "",
        };
        write!(f, "{sign}{:04}-{month:02}-{day:02}", year.abs())
    }
}

/// Leaves out seconds that are zero, and writes their fraction in groups of three digits.
fn write_time(f: &mut Formatter<'_>, time: i64) -> Result {
    write!(f, "{:02}:{:02}", time / HOUR, time % HOUR / MINUTE)?;
    if time % MINUTE != 0 {
        write!(f, ":{:02}", time % MINUTE / SECOND)?;
    }
    match time % SECOND {
        0 => Ok(()),
        fraction if fraction % MILLISECOND == 0 => write!(f, ".{:03}", fraction / MILLISECOND),
        fraction if fraction % MICROSECOND == 0 => write!(f, ".{:06}", fraction / MICROSECOND),
        fraction => write!(f, ".{fraction:09}"),
    }
}

impl Display for Zone {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let Self { offset, region } = *self;
        if offset == 0 {
            f.write_char('Z')?;
        } else {
            f.write_char(if offset < 0 { '-' } else { '+' })?;
            write_time(f, i64::from(offset).abs() * SECOND)?;
        }
        region.map_or(Ok(()), |region| write!(f, "[{}]", region.name()))
    }
}

impl Display for Duration {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if *self == Self::default() {
            return f.write_str("PT0S");
        }
        f.write_char('P')?;
        write_amount(f, (self.months / 12).into(), 'Y')?;
        write_amount(f, (self.months % 12).into(), 'M')?;
        write_amount(f, self.days.into(), 'D')?;
        if self.time == 0 {
            return Ok(());
        }
        let within_hour = (self.time % i128::from(HOUR)) as i64;
        f.write_char('T')?;
        write_amount(f, self.time / i128::from(HOUR), 'H')?;
        write_amount(f, (within_hour / MINUTE).into(), 'M')?;
        write_seconds(f, within_hour % MINUTE)
    }
}

fn write_amount(f: &mut Formatter<'_>, amount: i128, unit: char) -> Result {
    if amount == 0 { Ok(()) } else { write!(f, "{amount}{unit}") }
}

fn write_seconds(f: &mut Formatter<'_>, time: i64) -> Result {
    let (mut fraction, mut digits) = (time.abs() % SECOND, 9);
    if fraction == 0 {
        return write_amount(f, (time / SECOND).into(), 'S');
    }
    while fraction % 10 == 0 {
        (fraction, digits) = (fraction / 10, digits - 1);
    }
    write!(f, "{}{}.{fraction:0digits$}S", if time < 0 { "-" } else { "" }, time.abs() / SECOND)
}
