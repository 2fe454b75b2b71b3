//! Durations.

use core::cmp::Ordering;

use super::{DAY, HOUR, MICROSECOND, MILLISECOND, MINUTE, Result, SECOND};
use crate::error::{Error, ErrorKind};
use crate::value::Number;

/// The average month of the Gregorian calendar.
const MONTH: i64 = 2_629_746 * SECOND;

/// Three amounts that never carry into each other, since months differ in days and days in hours.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Duration {
    pub months: i64,
    pub days: i64,
    /// In nanoseconds. Its seconds fit `i64`.
    pub time: i128,
}

impl Duration {
    pub fn new(months: i128, days: i128, time: i128) -> Result<Self> {
        let fit = |amount| i64::try_from(amount).map_err(|_| too_long());
        fit(time.div_euclid(SECOND.into()))?;
        Ok(Self { months: fit(months)?, days: fit(days)?, time })
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        let sum = |a: i64, b: i64| i128::from(a) + i128::from(b);
        Self::new(sum(self.months, other.months), sum(self.days, other.days), self.time + other.time)
    }

    pub fn negated(&self) -> Result<Self> {
        Self::new(-i128::from(self.months), -i128::from(self.days), -self.time)
    }

    pub fn times(&self, factor: Number) -> Result<Self> {
        match whole(factor) {
            Some(factor) => self.scaled_exactly(|amount| amount.checked_mul(factor)),
            None => self.scaled(|amount| amount * factor.to_f64()),
        }
    }

    pub fn divided_by(&self, divisor: Number) -> Result<Self> {
        match whole(divisor) {
            Some(0) => Err(Error::new(ErrorKind::DivisionByZero, format_args!("a duration is divided by zero"))),
            Some(divisor) => self.scaled_exactly(|amount| amount.checked_div(divisor)),
            None => self.scaled(|amount| amount / divisor.to_f64()),
        }
    }

    fn lengths(&self) -> [i128; 3] {
        [i128::from(self.months) * i128::from(MONTH), i128::from(self.days) * i128::from(DAY), self.time]
    }

    fn scaled_exactly(&self, scale: impl Fn(i128) -> Option<i128>) -> Result<Self> {
        let [months, days, time] = self.lengths().map(|length| scale(length).ok_or_else(too_long));
        Amounts([months?, days?, time?]).finish()
    }

    fn scaled(&self, scale: impl Fn(f64) -> f64) -> Result<Self> {
        let (seconds, rest) = (self.time / i128::from(SECOND), self.time % i128::from(SECOND));
        let mut amounts = Amounts::default();
        amounts.add(Unit::MONTHS, scale(self.months as f64).into())?;
        amounts.add(Unit::DAYS, scale(self.days as f64).into())?;
        amounts.add(Unit::SECONDS, scale(seconds as f64).into())?;
        amounts.add(Unit::NANOSECONDS, scale(rest as f64).into())?;
        amounts.finish()
    }
}

fn whole(number: Number) -> Option<i128> {
    match number {
        Number::Integer(integer) => Some(integer.into()),
        Number::Wide(integer) => Some(integer),
        Number::Huge(_) => None,
        Number::Float(float) => (float.fract() == 0.0 && float.abs() < i64::MAX as f64).then_some(float as i128),
    }
}

impl Ord for Duration {
    /// By average length.
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |duration: &Self| (duration.lengths().iter().sum::<i128>(), duration.months, duration.days);
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Duration {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Which of the three amounts of a duration.
#[derive(Clone, Copy)]
enum Group {
    Months,
    Days,
    Time,
}

/// A unit of durations: the amount that it adds to, and its average length.
#[derive(Clone, Copy)]
pub struct Unit(Group, i64);

impl Unit {
    pub const YEARS: Self = Self(Group::Months, 12 * MONTH);
    pub const MONTHS: Self = Self(Group::Months, MONTH);
    pub const WEEKS: Self = Self(Group::Days, 7 * DAY);
    pub const DAYS: Self = Self(Group::Days, DAY);
    pub const HOURS: Self = Self(Group::Time, HOUR);
    pub const MINUTES: Self = Self(Group::Time, MINUTE);
    pub const SECONDS: Self = Self(Group::Time, SECOND);
    pub const NANOSECONDS: Self = Self(Group::Time, 1);

    pub const NAMES: [(&str, Self); 11] = [
        ("years", Self::YEARS),
        ("quarters", Self(Group::Months, 3 * MONTH)),
        ("months", Self::MONTHS),
        ("weeks", Self::WEEKS),
        ("days", Self::DAYS),
        ("hours", Self::HOURS),
        ("minutes", Self::MINUTES),
        ("seconds", Self::SECONDS),
        ("milliseconds", Self(Group::Time, MILLISECOND)),
        ("microseconds", Self(Group::Time, MICROSECOND)),
        ("nanoseconds", Self::NANOSECONDS),
    ];
}

/// A duration in the making, whose months and days may have fractions. Each [`Group`] is held in nanoseconds.
#[derive(Default)]
pub struct Amounts([i128; 3]);

impl Amounts {
    pub fn add(&mut self, Unit(group, length): Unit, count: Number) -> Result<()> {
        let (count, fraction) = match whole(count) {
            Some(count) => (count, 0.0),
            None if count.to_f64().is_finite() => (count.to_f64() as i128, count.to_f64().fract()),
            None => return Err(super::invalid(format_args!("a duration cannot have {count} as an amount"))),
        };
        // To the nearest nanosecond, which undoes the error of a binary fraction; half of one is dropped.
        let part = (fraction.abs() * length as f64 - 0.5).ceil().copysign(fraction) as i128;
        let amount = &mut self.0[group as usize];
        let sum = count.checked_mul(length.into()).and_then(|added| added.checked_add(part)?.checked_add(*amount));
        *amount = sum.ok_or_else(too_long)?;
        Ok(())
    }

    /// Hands the fraction of a month down to the days, and that of a day down to the time.
    pub fn finish(self) -> Result<Duration> {
        let ([months, days, time], month, day) = (self.0, i128::from(MONTH), i128::from(DAY));
        let days = days.checked_add(months % month).ok_or_else(too_long)?;
        Duration::new(months / month, days / day, time.checked_add(days % day).ok_or_else(too_long)?)
    }
}

#[cold]
fn too_long() -> Error {
    Error::new(ErrorKind::Overflow, format_args!("the months, days or seconds of a duration do not fit in an i64"))
}
