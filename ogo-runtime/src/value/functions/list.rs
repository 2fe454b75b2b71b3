//! Functions of lists, some of which also take text.

use alloc::{string::String, vec::Vec};

use super::null_or_mismatch;
use crate::context::{Context, Outcome};
use crate::error::ErrorKind;
use crate::value::number::overflow;
use crate::value::operators::edited;
use crate::value::{Number, Val};

/// The most items that `range` builds. Memory is often promised and not there, so a failed allocation is no safeguard.
const LONGEST_RANGE: usize = 1 << 26;

/// `size(x)`: the items of a list, or the chars of text.
#[inline]
pub fn size<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    match &x {
        Val::List(items) => Ok(items.len().into()),
        Val::Text(text) => Ok(text.chars().count().into()),
        other => null_or_mismatch(cx, other, "size()", "a list or text"),
    }
}

/// `isEmpty(x)`
#[inline]
pub fn is_empty<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    match &x {
        Val::List(items) => Ok(items.is_empty().into()),
        Val::Map(entries) => Ok(entries.is_empty().into()),
        Val::Text(text) => Ok(text.is_empty().into()),
        other => null_or_mismatch(cx, other, "isEmpty()", "a list, a map or text"),
    }
}

/// `reverse(x)`
pub fn reverse<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    match x {
        Val::List(items) => Ok(edited(items, |items| items.reverse())),
        Val::Text(text) => Ok(text.chars().rev().collect::<String>().into()),
        other => null_or_mismatch(cx, &other, "reverse()", "a list or text"),
    }
}

/// `head(list)`; null if it is empty.
pub fn head<'q>(cx: &'q Context, list: Val<'q>) -> Outcome<Val<'q>> {
    let Val::List(items) = &list else { return null_or_mismatch(cx, &list, "head()", "a list") };
    Ok(items.first().cloned().unwrap_or_default())
}

/// `last(list)`; null if it is empty.
pub fn last<'q>(cx: &'q Context, list: Val<'q>) -> Outcome<Val<'q>> {
    let Val::List(items) = &list else { return null_or_mismatch(cx, &list, "last()", "a list") };
    Ok(items.last().cloned().unwrap_or_default())
}

/// `tail(list)`: all but the first item.
pub fn tail<'q>(cx: &'q Context, list: Val<'q>) -> Outcome<Val<'q>> {
    let Val::List(items) = &list else { return null_or_mismatch(cx, &list, "tail()", "a list") };
    Ok(items.iter().skip(1).cloned().collect())
}

/// `range(start, end)`, which includes `end`.
pub fn range_2<'q>(cx: &'q Context, start: Val<'q>, end: Val<'q>) -> Outcome<Val<'q>> {
    range_3(cx, start, end, Val::from(1))
}

/// `range(start, end, step)`
pub fn range_3<'q>(cx: &'q Context, start: Val<'q>, end: Val<'q>, step: Val<'q>) -> Outcome<Val<'q>> {
    let (Some(start), Some(end), Some(step)) = (bound(cx, &start)?, bound(cx, &end)?, bound(cx, &step)?) else {
        return Ok(Val::Null);
    };
    if step == 0 {
        return Err(cx.fail(ErrorKind::InvalidValue, format_args!("the step of range() cannot be zero")));
    }
    let is_empty = if step > 0 { start > end } else { start < end };
    let count = if is_empty { 0 } else { u128::from(start.abs_diff(end) / step.unsigned_abs()) + 1 };
    let mut items = Vec::new();
    if count > LONGEST_RANGE as u128 || items.try_reserve_exact(count as usize).is_err() {
        let message = format_args!("range({start}, {end}, {step}) has {count} items, too many to hold in a list");
        return Err(cx.fail(ErrorKind::InvalidValue, message));
    }
    // Each item lies between the bounds, so a product that wraps is undone by the sum.
    items.extend((0..count as i64).map(|steps| Val::from(start.wrapping_add(steps.wrapping_mul(step)))));
    Ok(items.into())
}

fn bound(cx: &Context, value: &Val<'_>) -> Outcome<Option<i64>> {
    match value {
        Val::Number(Number::Integer(integer)) => Ok(Some(*integer)),
        Val::Number(wide @ (Number::Wide(_) | Number::Huge(_))) => Err(overflow(cx, format_args!("{wide} in range()"))),
        other => null_or_mismatch(cx, other, "range()", "integers").map(|_| None),
    }
}
