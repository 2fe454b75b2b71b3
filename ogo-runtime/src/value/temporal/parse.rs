//! Temporal values from the text of ISO 8601, in its extended and basic forms.

use super::calendar::Date;
use super::duration::{Amounts, Unit};
use super::zone::{Region, Zone};
use super::{Duration, HOUR, Kind, MINUTE, Point, Result, SECOND, invalid, within};
use crate::error::Error;
use crate::value::Number;

/// A time with only a region takes the offset that the region has `now`.
pub fn point(kind: Kind, text: &str, now: impl FnOnce() -> i128) -> Result<Point> {
    let malformed = || malformed(text, kind.description());
    let (rest, region) = match text.strip_suffix(']').and_then(|text| text.split_once('[')) {
        Some((rest, name)) => (rest, Some(region(name)?)),
        None => (text, None),
    };
    let (date_text, time_text) = match rest.split_once('T') {
        _ if !kind.has_date() => (None, Some(rest.strip_prefix('T').unwrap_or(rest))),
        Some((date, time)) if kind.has_time() => (Some(date), Some(time)),
        _ => (Some(rest), None),
    };
    let date = date_text.map_or(Some(Ok(Date::default())), date).ok_or_else(malformed)??;
    let (time, offset) = time_text.map_or(Some((Ok(0), None)), time_and_offset).ok_or_else(malformed)?;
    let zone = match (offset, region) {
        (None, None) => Zone::default(),
        _ if !kind.has_zone() => return Err(malformed()),
        (Some(offset), region) => Zone { offset, region },
        (None, Some(region)) => region.zone().for_kind(kind, now),
    };
    let time = time?;
    let point = Point::local(kind, date, time, zone)?;
    if offset.is_some_and(|offset| (offset, time) != (point.zone.offset, point.time)) {
        return Err(invalid(format_args!("the offset in '{text}' is not that of its time zone")));
    }
    Ok(point)
}

/// An offset such as `+01:00`, or a region such as `Europe/Paris`.
pub fn zone(text: &str) -> Result<Zone> {
    offset(text).map_or_else(|| region(text).map(Region::zone), |offset| Ok(Zone::fixed(offset)))
}

fn region(name: &str) -> Result<Region> {
    Region::named(name).ok_or_else(|| invalid(format_args!("'{name}' is not a time zone")))
}

#[cold]
fn malformed(text: &str, what: &str) -> Error {
    invalid(format_args!("cannot read '{text}' as {what}"))
}

/// A number of from `fewest` to `most` digits.
fn digits(text: &str, fewest: usize, most: usize) -> Option<i64> {
    let is_number = (fewest..=most).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| text.parse().ok())?
}

/// Splits off a leading sign, as 1 or -1.
fn signed(text: &str) -> Option<(i64, &str)> {
    text.strip_prefix('+').map(|rest| (1, rest)).or_else(|| text.strip_prefix('-').map(|rest| (-1, rest)))
}

/// `None` if it has no form of a date, and an error if there is no such date.
fn date(text: &str) -> Option<Result<Date>> {
    let (year, rest) = match signed(text) {
        Some((sign, text)) => {
            let (year, rest) = text.split_at(text.find('-').unwrap_or(text.len()));
            (sign * digits(year, 1, 9)?, rest)
        }
        None => text.split_at_checked(4).and_then(|(year, rest)| Some((digits(year, 4, 4)?, rest)))?,
    };
    if rest.is_empty() {
        return Some(Date::from_ordinal(year, 1));
    }
    let (is_extended, rest) = rest.strip_prefix('-').map_or((false, rest), |rest| (true, rest));
    let period_and_day = |text: &str, period_digits: usize, day_digits: usize| {
        let (period, day) = match text.split_once('-') {
            Some((period, day)) if is_extended => (period, Some(day)),
            _ if is_extended || text.len() == period_digits => (text, None),
            _ => text.split_at_checked(period_digits).map(|(period, day)| (period, Some(day)))?,
        };
        let number = |text, most| digits(text, if is_extended { 1 } else { most }, most);
        Some((number(period, period_digits)?, day.map_or(Some(1), |day| number(day, day_digits))?))
    };
    if let Some(rest) = rest.strip_prefix('W') {
        period_and_day(rest, 2, 1).map(|(week, day)| Date::from_week(year, week, day))
    } else if let Some(rest) = rest.strip_prefix('Q') {
        period_and_day(rest, 1, 2).map(|(quarter, day)| Date::from_quarter(year, quarter, day))
    } else if let Some(day) = digits(rest, 3, 3) {
        Some(Date::from_ordinal(year, day))
    } else {
        period_and_day(rest, 2, 2).map(|(month, day)| Date::from_calendar(year, month, day))
    }
}

fn time_and_offset(text: &str) -> Option<(Result<i64>, Option<i32>)> {
    let (clock, zone) = text.split_at(text.find(['Z', '+', '-']).unwrap_or(text.len()));
    Some((time(clock)?, if zone.is_empty() { None } else { Some(offset(zone)?) }))
}

/// `None` if it has no form of a time, and an error if there is no such time.
fn time(text: &str) -> Option<Result<i64>> {
    let (text, fraction) = text.split_once(['.', ',']).map_or((text, None), |(text, fraction)| (text, Some(fraction)));
    let ([hour, minute, second], given) = sexagesimal(text)?;
    let fraction = match fraction {
        Some(fraction) if given == 3 => digits(fraction, 1, 9)? * 10_i64.pow(9 - fraction.len() as u32),
        Some(_) => return None,
        None => 0,
    };
    Some(time_of_day(hour, minute, second, fraction))
}

/// Nanoseconds since midnight.
pub fn time_of_day(hour: i64, minute: i64, second: i64, fraction: i64) -> Result<i64> {
    let (hour, minute) = (within("hour", hour, 0..=23)?, within("minute", minute, 0..=59)?);
    Ok(hour * HOUR + minute * MINUTE + within("second", second, 0..=59)? * SECOND + fraction)
}

/// Hours, minutes and seconds, with or without colons, and how many of them are given.
fn sexagesimal(mut text: &str) -> Option<([i64; 3], usize)> {
    let (mut parts, is_extended) = ([0; 3], text.contains(':') || text.len() == 1);
    for position in 0..3 {
        let (part, rest) = match text.split_once(':') {
            Some((part, rest)) => (part, Some(rest)),
            None if is_extended || text.len() == 2 => (text, None),
            None => text.split_at_checked(2).map(|(part, rest)| (part, Some(rest)))?,
        };
        parts[position] = digits(part, 1, 2)?;
        let Some(rest) = rest else { return Some((parts, position + 1)) };
        text = rest;
    }
    None
}

fn offset(text: &str) -> Option<i32> {
    if text == "Z" {
        return Some(0);
    }
    let (sign, text) = signed(text)?;
    let ([hours, minutes, seconds], _) = sexagesimal(text)?;
    let offset = hours * 3600 + minutes * 60 + seconds;
    (minutes < 60 && seconds < 60 && offset <= 18 * 3600).then_some((sign * offset) as i32)
}

/// `P1Y2M3W4DT5H6M7.5S`, or `P0001-02-25T05:06:07.5`.
pub fn duration(text: &str) -> Result<Duration> {
    let (sign, rest) = signed(text).unwrap_or((1, text));
    let rest = rest.strip_prefix(['P', 'p']).filter(|rest| !rest.is_empty() && !rest.ends_with(['T', 't']));
    let (date, time) = rest.map(|rest| rest.split_once(['T', 't']).unwrap_or((rest, ""))).unzip();
    let mut amounts = Amounts::default();
    let mut add = |unit, count| amounts.add(unit, count);
    let added = date.zip(time).and_then(|(date, time)| {
        if text.ends_with(|last: char| last.is_ascii_digit()) {
            return positional(date, time, &mut add);
        }
        let units = [('Y', Unit::YEARS), ('M', Unit::MONTHS), ('W', Unit::WEEKS), ('D', Unit::DAYS)];
        let date = designated(date, &units, &mut add)?;
        Some(date.and(designated(time, &[('H', Unit::HOURS), ('M', Unit::MINUTES), ('S', Unit::SECONDS)], &mut add)?))
    });
    added.ok_or_else(|| malformed(text, "a duration"))??;
    if sign < 0 { amounts.finish()?.negated() } else { amounts.finish() }
}

/// Numbers that are each followed by the letter of a unit, in the order of `units`.
fn designated(
    mut text: &str,
    units: &[(char, Unit)],
    add: &mut impl FnMut(Unit, Number) -> Result<()>,
) -> Option<Result<()>> {
    let mut added = Ok(());
    for &(letter, unit) in units {
        let Some((number, rest)) = text.split_once([letter, letter.to_ascii_lowercase()]) else { continue };
        let (sign, number) = signed(number).unwrap_or((1, number));
        // Read apart, so that a long number loses none of its nanoseconds.
        let (whole, fraction) = number.split_once(['.', ',']).unwrap_or((number, "0"));
        let fraction = digits(fraction, 1, 18)? as f64 / 10_f64.powi(fraction.len() as i32);
        let whole = whole.parse::<u64>().ok().filter(|_| !whole.starts_with('+'))?;
        added = added.and(add(unit, (i128::from(sign) * i128::from(whole)).into()));
        added = added.and(add(unit, (sign as f64 * fraction).into()));
        text = rest;
    }
    text.is_empty().then_some(added)
}

/// Amounts that are written as a date and a time are.
fn positional(date: &str, clock: &str, add: &mut impl FnMut(Unit, Number) -> Result<()>) -> Option<Result<()>> {
    let places = match date.as_bytes() {
        [_, _, _, _, b'-', _, _, b'-', _, _] => [0..4, 5..7, 8..10],
        [_, _, _, _, _, _, _, _] => [0..4, 4..6, 6..8],
        _ => return None,
    };
    let [years, months, days] = places.map(|place| digits(date.get(place)?, 2, 4));
    let (years, months, days) = (years?, months.filter(|&months| months <= 12)?, days.filter(|&days| days <= 31)?);
    let time = if clock.is_empty() { 0 } else { time(clock)?.ok()? };
    let amounts = [(Unit::YEARS, years), (Unit::MONTHS, months), (Unit::DAYS, days), (Unit::NANOSECONDS, time)];
    Some(amounts.into_iter().try_for_each(|(unit, count)| add(unit, count.into())))
}
