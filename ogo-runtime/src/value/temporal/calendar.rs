//! The proleptic Gregorian calendar, with the weeks of ISO 8601.

use super::{Result, within};
use crate::error::{Error, ErrorKind};

const LAST_YEAR: i64 = 999_999_999;

/// The calendar repeats, weekdays included, every 400 years.
pub const DAYS_PER_CYCLE: i64 = 146_097;

/// From 0000-03-01 to 1970-01-01. Counting years from March puts the leap day last.
const DAYS_BEFORE_EPOCH: i64 = 719_468;

/// A day, counted from 1970-01-01.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(pub i64);

impl Date {
    /// The day with this number, if its year has at most nine digits.
    pub fn numbered(days: i128) -> Result<Self> {
        const FIRST: i128 = Date::of(-LAST_YEAR, 1, 1).0 as i128;
        const LAST: i128 = Date::of(LAST_YEAR, 12, 31).0 as i128;
        if (FIRST..=LAST).contains(&days) { Ok(Self(days as i64)) } else { Err(out_of_range()) }
    }

    /// A day that is known to exist.
    pub const fn of(year: i64, month: i64, day: i64) -> Self {
        let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
        let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
        Self(year * 365 + leap_days + (153 * month + 2) / 5 + day - 1 - DAYS_BEFORE_EPOCH)
    }

    pub fn from_calendar(year: i64, month: i64, day: i64) -> Result<Self> {
        let (year, month) = (valid_year(year)?, within("month", month, 1..=12)?);
        Ok(Self::of(year, month, within("day", day, 1..=days_in_month(year, month))?))
    }

    /// As [`Self::from_calendar`], but a day that the month lacks gives its last.
    pub fn clamped(year: i64, month: i64, day: i64) -> Result<Self> {
        Self::from_calendar(year, month, day.min(days_in_month(year, month)))
    }

    pub fn from_week(year: i64, week: i64, day: i64) -> Result<Self> {
        let first = Self::first_of_week_year(valid_year(year)?).0;
        let week = within("week", week, 1..=(Self::first_of_week_year(year + 1).0 - first) / 7)?;
        Self::numbered((first + (week - 1) * 7 + within("dayOfWeek", day, 1..=7)? - 1).into())
    }

    pub fn from_quarter(year: i64, quarter: i64, day: i64) -> Result<Self> {
        let month = within("quarter", quarter, 1..=4)? * 3 - 2;
        let length = (month..month + 3).map(|month| days_in_month(year, month)).sum();
        Ok(Self::of(valid_year(year)?, month, within("dayOfQuarter", day, 1..=length)?))
    }

    pub fn from_ordinal(year: i64, day: i64) -> Result<Self> {
        Ok(Self::of(valid_year(year)?, 1, within("ordinalDay", day, 1..=365 + i64::from(is_leap(year)))?))
    }

    /// The Monday of the week that has the 4th of January.
    pub fn first_of_week_year(year: i64) -> Self {
        Self::of(year, 1, 4).monday()
    }

    pub fn monday(self) -> Self {
        Self(self.0 - self.day_of_week() + 1)
    }

    /// The year, the month and the day.
    pub fn calendar(self) -> (i64, i64, i64) {
        let days = self.0 + DAYS_BEFORE_EPOCH;
        let (cycle, day) = (days.div_euclid(DAYS_PER_CYCLE), days.rem_euclid(DAYS_PER_CYCLE));
        let year = (day - day / 1_460 + day / 36_524 - day / (DAYS_PER_CYCLE - 1)) / 365;
        let day = day - (year * 365 + year / 4 - year / 100);
        let month = (5 * day + 2) / 153;
        let (year, day) = (cycle * 400 + year, day - (153 * month + 2) / 5 + 1);
        if month < 10 { (year, month + 3, day) } else { (year + 1, month - 9, day) }
    }

    pub fn year(self) -> i64 {
        self.calendar().0
    }

    pub fn quarter(self) -> i64 {
        (self.calendar().1 + 2) / 3
    }

    /// A week belongs to the year of its Thursday.
    pub fn week_year(self) -> i64 {
        Self(self.monday().0 + 3).year()
    }

    pub fn week(self) -> i64 {
        (self.0 - Self::first_of_week_year(self.week_year()).0) / 7 + 1
    }

    /// From 1, which is Monday.
    pub fn day_of_week(self) -> i64 {
        (self.0 + 3).rem_euclid(7) + 1
    }

    pub fn day_of_quarter(self) -> i64 {
        self.0 - Self::of(self.year(), self.quarter() * 3 - 2, 1).0 + 1
    }

    pub fn ordinal_day(self) -> i64 {
        self.0 - Self::of(self.year(), 1, 1).0 + 1
    }

    pub fn plus_days(self, days: i128) -> Result<Self> {
        Self::numbered(i128::from(self.0) + days)
    }

    pub fn plus_months(self, months: i64) -> Result<Self> {
        let (year, month, day) = self.calendar();
        let months = (year * 12 + month - 1).checked_add(months).ok_or_else(out_of_range)?;
        Self::clamped(months.div_euclid(12), months.rem_euclid(12) + 1, day).map_err(|_| out_of_range())
    }

    /// How many whole months lie between the two.
    pub fn months_until(self, end: Self) -> i64 {
        let position = |(year, month, day): (i64, i64, i64)| (year * 12 + month) * 32 + day;
        (position(end.calendar()) - position(self.calendar())) / 32
    }
}

fn valid_year(year: i64) -> Result<i64> {
    within("year", year, -LAST_YEAR..=LAST_YEAR)
}

fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

fn days_in_month(year: i64, month: i64) -> i64 {
    match month {
        2 => 28 + i64::from(is_leap(year)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[cold]
fn out_of_range() -> Error {
    Error::new(ErrorKind::Overflow, format_args!("a date is outside the years from -{LAST_YEAR} to {LAST_YEAR}"))
}
