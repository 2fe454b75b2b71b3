//! Points in time from their components.

use super::calendar::Date;
use super::fields::Fields;
use super::parse::time_of_day;
use super::{DAY, HOUR, Kind, MICROSECOND, MILLISECOND, MINUTE, Point, Result, SECOND, invalid, within};

impl Fields {
    /// A time in a region takes the offset that the region has `now`.
    pub fn build(&self, kind: Kind, now: impl FnOnce() -> i128) -> Result<Point> {
        if self.zone.is_some() && !kind.has_zone() {
            return Err(invalid(format_args!("{} takes `timezone` only as the sole key", kind.description())));
        }
        let given = self.zone.map(|zone| zone.for_kind(kind, now));
        let selected = self.time.filter(|source| source.kind.has_zone()).map(|source| source.zone);
        let date = if kind.has_date() { self.calendar_date()? } else { Date::default() };
        let base = self.time.map(|source| source.time);
        if !kind.has_date() && base.is_none() {
            require("hour", self.hour)?;
        }
        // A time that is selected with its zone keeps its instant when another zone is given.
        match (selected, given) {
            (Some(from), Some(to)) if kind == Kind::Time => {
                let base = base.map(|time| (time + i64::from(to.offset - from.offset) * SECOND).rem_euclid(DAY));
                Point::local(kind, date, self.clock_time(base)?, to)
            }
            (Some(from), Some(to)) => Point::at(Point::local(kind, date, self.clock_time(base)?, from)?.instant(), to),
            _ => Point::local(kind, date, self.clock_time(base)?, given.or(selected).unwrap_or_default()),
        }
    }

    fn calendar_date(&self) -> Result<Date> {
        let ways = [
            self.month.or(self.day),
            self.week.or(self.day_of_week),
            self.quarter.or(self.day_of_quarter),
            self.ordinal_day,
        ];
        if ways.iter().flatten().count() > 1 {
            return Err(invalid(format_args!("a date goes by only one of month, week, quarter and ordinal day")));
        }
        self.date.map_or_else(|| self.new_date(), |source| self.changed_date(source.date))
    }

    fn new_date(&self) -> Result<Date> {
        let year = require("year", self.year)?;
        if let Some(day) = self.ordinal_day {
            Date::from_ordinal(year, day)
        } else if self.week.or(self.day_of_week).is_some() {
            Date::from_week(year, require("week", self.week)?, self.day_of_week.unwrap_or(1))
        } else if self.quarter.or(self.day_of_quarter).is_some() {
            Date::from_quarter(year, require("quarter", self.quarter)?, self.day_of_quarter.unwrap_or(1))
        } else if let Some(day) = self.day {
            Date::from_calendar(year, require("month", self.month)?, day)
        } else {
            Date::from_calendar(year, self.month.unwrap_or(1), 1)
        }
    }

    fn changed_date(&self, base: Date) -> Result<Date> {
        if self.week.or(self.day_of_week).is_some() {
            let (year, week) = (self.year.unwrap_or(base.week_year()), self.week.unwrap_or(base.week()));
            return Date::from_week(year, week, self.day_of_week.unwrap_or(base.day_of_week()));
        }
        let (year, month, day) = base.calendar();
        let year = self.year.unwrap_or(year);
        let quarter = within("quarter", self.quarter.unwrap_or(base.quarter()), 1..=4)?;
        let month = self.month.unwrap_or(month + 3 * (quarter - base.quarter()));
        match (self.ordinal_day, self.day_of_quarter, self.day) {
            (Some(day), ..) => Date::from_ordinal(year, day),
            (_, Some(day), _) => Date::from_quarter(year, quarter, day),
            (.., Some(day)) => Date::from_calendar(year, month, day),
            _ => Date::clamped(year, month, day),
        }
    }

    fn clock_time(&self, base: Option<i64>) -> Result<i64> {
        let fraction = self.fraction()?;
        if base.is_none() {
            let parts = [("hour", self.hour), ("minute", self.minute), ("second", self.second), ("", fraction)];
            for pair in parts.windows(2).filter(|pair| pair[1].1.is_some()) {
                require(pair[0].0, pair[0].1)?;
            }
        }
        let base = base.unwrap_or(0);
        let (hour, minute) = (self.hour.unwrap_or(base / HOUR), self.minute.unwrap_or(base % HOUR / MINUTE));
        time_of_day(hour, minute, self.second.unwrap_or(base % MINUTE / SECOND), fraction.unwrap_or(base % SECOND))
    }

    /// The fraction of the second, if any part of it is given. Each part counts within the last that is given.
    fn fraction(&self) -> Result<Option<i64>> {
        let parts = [
            ("millisecond", self.millisecond, MILLISECOND),
            ("microsecond", self.microsecond, MICROSECOND),
            ("nanosecond", self.nanosecond, 1),
        ];
        let (mut fraction, mut room) = (None, SECOND);
        for (name, count, unit) in parts {
            let Some(count) = count else { continue };
            *fraction.get_or_insert(0) += within(name, count, 0..=room / unit - 1)? * unit;
            room = unit;
        }
        Ok(fraction)
    }
}

fn require(name: &str, component: Option<i64>) -> Result<i64> {
    component.ok_or_else(|| invalid(format_args!("`{name}` must be given")))
}
