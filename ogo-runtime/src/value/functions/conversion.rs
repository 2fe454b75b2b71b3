//! Conversions. Text that spells no value of the type gives null; an argument of the wrong type is an error, or null in
//! the `OrNull` forms.

use alloc::string::ToString;

use super::null_or_mismatch;
use crate::context::{Context, Outcome};
use crate::value::number::overflow;
use crate::value::{Number, Text, Val};

macro_rules! conversions {
    ($($name:ident, $or_null:ident, $spelling:literal, $convert:ident, $takes:literal;)*) => {$(
        #[doc = concat!("`", $spelling, "(x)`")]
        #[inline]
        pub fn $name<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
            $convert(&x).map_or_else(|| null_or_mismatch(cx, &x, concat!($spelling, "()"), $takes), Ok)
        }

        #[doc = concat!("`", $spelling, "OrNull(x)`")]
        #[inline]
        pub fn $or_null<'q>(_: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
            Ok($convert(&x).unwrap_or_default())
        }
    )*};
}

conversions! {
    to_boolean, to_boolean_or_null, "toBoolean", boolean, "a boolean, an integer or text";
    any_to_float, to_float_or_null, "toFloat", float, "a number or text";
    to_string, to_string_or_null, "toString", string, "a number, a boolean or text";
}

/// `toFloat(x)`
#[inline(always)]
pub fn to_float<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    match x.into_number() {
        Ok(number) => Ok(number.to_f64().into()),
        Err(other) => any_to_float(cx, other),
    }
}

/// `toInteger(x)`, which rounds towards zero. NaN gives null, and a number beyond `i64` an error.
#[inline(always)]
pub fn to_integer<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    let number = match x.into_number() {
        Ok(number) => number,
        Err(other) => match (numeric(&other), &other) {
            (Some(number), _) => number,
            (None, Val::Text(_)) => return Ok(Val::Null),
            (None, other) => return null_or_mismatch(cx, other, "toInteger()", "a number, a boolean or text"),
        },
    };
    match number.truncate() {
        Some(whole) => Ok(whole.into()),
        None if number.is_nan() => Ok(Val::Null),
        None => Err(overflow(cx, format_args!("toInteger({})", { number }))),
    }
}

/// `toIntegerOrNull(x)`
#[inline]
pub fn to_integer_or_null<'q>(_: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    Ok(numeric(&x).and_then(Number::truncate).map_or(Val::Null, Val::from))
}

macro_rules! list_conversions {
    ($($name:ident, $spelling:literal, $convert:ident;)*) => {$(
        #[doc = concat!("`", $spelling, "(list)`, in which an item that does not convert becomes null.")]
        pub fn $name<'q>(cx: &'q Context, list: Val<'q>) -> Outcome<Val<'q>> {
            let Val::List(items) = &list else { return null_or_mismatch(cx, &list, concat!($spelling, "()"), "a list") };
            items.iter().map(|item| $convert(cx, item.clone())).collect()
        }
    )*};
}

list_conversions! {
    to_boolean_list, "toBooleanList", to_boolean_or_null;
    to_integer_list, "toIntegerList", to_integer_or_null;
    to_float_list, "toFloatList", to_float_or_null;
    to_string_list, "toStringList", to_string_or_null;
}

#[inline]
fn numeric(value: &Val<'_>) -> Option<Number> {
    match value {
        Val::Number(number) => Some(*number),
        Val::Bool(truth) => Some(i64::from(*truth).into()),
        Val::Text(text) => text.trim().parse::<i128>().map(Number::from).ok().or_else(|| parse_float(text)),
        _ => None,
    }
}

fn parse_float(text: &str) -> Option<Number> {
    let text = text.trim();
    // Rust would also take words such as "inf" and "nan", in any case.
    let is_word = !text.bytes().any(|byte| byte.is_ascii_digit());
    if is_word && !matches!(text, "NaN" | "Infinity" | "+Infinity" | "-Infinity") {
        return None;
    }
    text.parse().ok().map(Number::Float)
}

fn boolean<'q>(value: &Val<'q>) -> Option<Val<'q>> {
    match value {
        Val::Bool(truth) => Some(Val::Bool(*truth)),
        Val::Text(text) if text.trim().eq_ignore_ascii_case("true") => Some(Val::Bool(true)),
        Val::Text(text) if text.trim().eq_ignore_ascii_case("false") => Some(Val::Bool(false)),
        Val::Text(_) => Some(Val::Null),
        other => other.as_position().map(|integer| Val::Bool(integer != 0)),
    }
}

#[inline]
fn float<'q>(value: &Val<'q>) -> Option<Val<'q>> {
    match value {
        Val::Number(number) => Some(number.to_f64().into()),
        Val::Text(text) => Some(parse_float(text).map_or(Val::Null, Val::Number)),
        _ => None,
    }
}

fn string<'q>(value: &Val<'q>) -> Option<Val<'q>> {
    match value {
        Val::Text(_) => Some(value.clone()),
        Val::Number(number) => Some(number.to_string().into()),
        #[cfg(feature = "temporal")]
        Val::Temporal(temporal) => Some(temporal.to_string().into()),
        Val::Bool(truth) => Some(Text::constant(if *truth { "true" } else { "false" }).into()),
        _ => None,
    }
}
