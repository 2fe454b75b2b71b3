//! The functions of Cypher that give temporal values. Each gives null if an argument is null.

use super::duration::{Amounts, Unit};
use super::fields::{self, Fields};
use super::zone::Zone;
use super::{Duration, Form, Kind, MILLISECOND, Measure, Point, Result, SECOND, Temporal};
use super::{invalid, mismatch, parse, within};
use crate::context::{Context, Outcome};
use crate::value::functions::system_time;
use crate::value::{Text, Val};

/// Which reading of the time of day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// The one that stays the same throughout a query, which is also its transaction.
    Statement,
    /// A new one.
    Realtime,
}

fn unless_null<'q>(cx: &Context, arguments: &[&Val<'_>], f: impl FnOnce() -> Result<Temporal>) -> Outcome<Val<'q>> {
    if arguments.iter().any(|argument| matches!(argument, Val::Null)) {
        return Ok(Val::Null);
    }
    cx.check(f()).map(Val::Temporal)
}

fn reading(kind: Kind, instant: i128, zone: Zone) -> Result<Point> {
    Point::at(instant, zone).map(|point| point.narrowed(kind))
}

/// `date()`, `date.realtime(zone)` and their siblings. The zone is text, or a map with only `timezone`.
pub fn now<'q>(cx: &'q Context, kind: Kind, clock: Clock, zone: Option<Val<'q>>) -> Outcome<Val<'q>> {
    unless_null(cx, zone.as_ref().as_slice(), || {
        let zone = match &zone {
            Some(Val::Map(entries)) => Fields::read(kind, entries)?
                .only_zone()
                .ok_or_else(|| invalid(format_args!("a clock takes a map with `timezone` as the sole key")))?,
            Some(other) => fields::zone(other)?,
            None => Zone::default(),
        };
        let instant = if clock == Clock::Realtime { system_time() } else { cx.statement_time() };
        reading(kind, instant, zone).map(Point::into_temporal)
    })
}

/// `date(source)` and its siblings.
pub fn point<'q>(cx: &'q Context, kind: Kind, source: Val<'q>) -> Outcome<Val<'q>> {
    let now = || cx.statement_time();
    unless_null(cx, &[&source], || {
        let point = match &source {
            Val::Text(text) => parse::point(kind, text, now),
            Val::Temporal(_) => Fields::selecting(kind, &source)?.build(kind, now),
            Val::Map(entries) => {
                let fields = Fields::read(kind, entries)?;
                fields.only_zone().map_or_else(|| fields.build(kind, now), |zone| reading(kind, now(), zone))
            }
            other => Err(mismatch(format_args!("text, a map or a temporal value for {}", kind.description()), other)),
        };
        point.map(Point::into_temporal)
    })
}

/// `date.truncate(unit, value, changes)` and its siblings.
pub fn truncate<'q>(
    cx: &'q Context,
    kind: Kind,
    unit: Val<'q>,
    value: Val<'q>,
    changes: Option<Val<'q>>,
) -> Outcome<Val<'q>> {
    unless_null(cx, &[&unit, &value, changes.as_ref().unwrap_or(&value)], || {
        let Val::Text(unit) = &unit else { return Err(mismatch(format_args!("text for a unit"), &unit)) };
        let fields = match &changes {
            Some(Val::Map(entries)) => Fields::read(kind, entries)?,
            Some(other) => return Err(mismatch(format_args!("a map of components"), other)),
            None => Fields::default(),
        };
        super::truncate::truncate(kind, unit, &value, fields, || cx.statement_time()).map(Point::into_temporal)
    })
}

/// `datetime.fromEpoch(seconds, nanoseconds)`
pub fn from_epoch<'q>(cx: &'q Context, seconds: Val<'q>, nanoseconds: Val<'q>) -> Outcome<Val<'q>> {
    unless_null(cx, &[&seconds, &nanoseconds], || {
        let fraction = within("nanoseconds", fields::integer("nanoseconds", &nanoseconds)?, 0..=SECOND - 1)?;
        let instant = i128::from(fields::integer("seconds", &seconds)?) * i128::from(SECOND) + i128::from(fraction);
        Point::at(instant, Zone::default()).map(Point::into_temporal)
    })
}

/// `datetime.fromEpochMillis(milliseconds)`
pub fn from_epoch_millis<'q>(cx: &'q Context, milliseconds: Val<'q>) -> Outcome<Val<'q>> {
    unless_null(cx, &[&milliseconds], || {
        let instant = i128::from(fields::integer("milliseconds", &milliseconds)?) * i128::from(MILLISECOND);
        Point::at(instant, Zone::default()).map(Point::into_temporal)
    })
}

/// `duration(source)`
pub fn duration<'q>(cx: &'q Context, source: Val<'q>) -> Outcome<Val<'q>> {
    unless_null(cx, &[&source], || match &source {
        Val::Text(text) => parse_duration(text),
        Val::Map(entries) => duration_of(entries).map(Duration::into_temporal),
        Val::Temporal(duration @ Temporal(Form::Duration(_))) => Ok(duration.clone()),
        other => Err(mismatch(format_args!("text or a map for a duration"), other)),
    })
}

fn duration_of(entries: &[(Text<'_>, Val<'_>)]) -> Result<Duration> {
    let mut amounts = Amounts::default();
    for (key, count) in entries {
        let key = &**key;
        let Some(&(_, unit)) = Unit::NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(key)) else {
            return Err(invalid(format_args!("a duration cannot be built from `{key}`")));
        };
        let &Val::Number(count) = count else { return Err(mismatch(format_args!("a number for `{key}`"), count)) };
        amounts.add(unit, count)?;
    }
    amounts.finish()
}

/// `duration.between(from, to)` and its siblings.
pub fn between<'q>(cx: &'q Context, measure: Measure, from: Val<'q>, to: Val<'q>) -> Outcome<Val<'q>> {
    unless_null(cx, &[&from, &to], || {
        super::between::between(measure, fields::point(&from)?, fields::point(&to)?).map(Duration::into_temporal)
    })
}

/// What `date(text)` and its siblings give, outside a query.
pub fn parse_point(kind: Kind, text: &str) -> Result<Temporal> {
    parse::point(kind, text, system_time).map(Point::into_temporal)
}

/// What `duration(text)` gives, outside a query.
pub fn parse_duration(text: &str) -> Result<Temporal> {
    parse::duration(text).map(Duration::into_temporal)
}
