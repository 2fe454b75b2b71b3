//! Functions of text. Positions and lengths count `char`s.

use alloc::vec::Vec;

use super::null_or_mismatch;
use crate::context::{Context, Outcome};
use crate::error::ErrorKind;
use crate::value::Val;

macro_rules! of_text {
    ($($name:ident $spelling:literal |$text:ident| $result:expr;)*) => {$(
        #[doc = concat!("`", $spelling, "(text)`")]
        #[inline]
        pub fn $name<'q>(cx: &'q Context, text: Val<'q>) -> Outcome<Val<'q>> {
            let Val::Text($text) = &text else { return null_or_mismatch(cx, &text, concat!($spelling, "()"), "text") };
            Ok($result.into())
        }
    )*};
}

of_text! {
    to_lower "toLower" |text| text.in_case(str::make_ascii_lowercase, str::to_lowercase);
    to_upper "toUpper" |text| text.in_case(str::make_ascii_uppercase, str::to_uppercase);
    trim "trim" |text| text.part(str::trim);
    l_trim "lTrim" |text| text.part(str::trim_start);
    r_trim "rTrim" |text| text.part(str::trim_end);
}

/// `left(text, length)`
pub fn left<'q>(cx: &'q Context, text: Val<'q>, length: Val<'q>) -> Outcome<Val<'q>> {
    cut(cx, "left()", &text, &length, |text, length| &text[..offset(text, length)])
}

/// `right(text, length)`
pub fn right<'q>(cx: &'q Context, text: Val<'q>, length: Val<'q>) -> Outcome<Val<'q>> {
    cut(cx, "right()", &text, &length, |text, length| {
        text.char_indices().rev().take(length).last().map_or("", |(start, _)| &text[start..])
    })
}

/// `substring(text, start)`
pub fn substring_2<'q>(cx: &'q Context, text: Val<'q>, start: Val<'q>) -> Outcome<Val<'q>> {
    cut(cx, "substring()", &text, &start, |text, start| &text[offset(text, start)..])
}

/// `substring(text, start, length)`
pub fn substring_3<'q>(cx: &'q Context, text: Val<'q>, start: Val<'q>, length: Val<'q>) -> Outcome<Val<'q>> {
    cut(cx, "substring()", &substring_2(cx, text, start)?, &length, |text, length| &text[..offset(text, length)])
}

fn cut<'q>(
    cx: &Context,
    function: &str,
    text: &Val<'q>,
    count: &Val<'q>,
    part: impl FnOnce(&str, usize) -> &str,
) -> Outcome<Val<'q>> {
    let Val::Text(text) = text else { return null_or_mismatch(cx, text, function, "text first") };
    match count.as_position() {
        Some(count @ 0..) => Ok(text.part(|text| part(text, usize::try_from(count).unwrap_or(usize::MAX))).into()),
        Some(count) => {
            let message = format_args!("{function} takes no negative position or length, but was given {count}");
            Err(cx.fail(ErrorKind::InvalidValue, message))
        }
        None => null_or_mismatch(cx, count, function, "an integer after the text"),
    }
}

/// How many bytes the first `count` chars take.
fn offset(text: &str, count: usize) -> usize {
    text.char_indices().nth(count).map_or(text.len(), |(offset, _)| offset)
}

/// `split(text, separator)`. An empty separator gives each char.
pub fn split<'q>(cx: &'q Context, text: Val<'q>, separator: Val<'q>) -> Outcome<Val<'q>> {
    let (text, separator) = match (&text, &separator) {
        (Val::Text(text), Val::Text(separator)) => (text, &**separator),
        (Val::Text(_), other) | (other, _) => return null_or_mismatch(cx, other, "split()", "text"),
    };
    let cuts = text.match_indices(separator).map(|(at, _)| at);
    let cuts = cuts.filter(|&at| !separator.is_empty() || (at != 0 && at != text.len()));
    let (mut parts, mut start) = (Vec::new(), 0);
    for end in cuts.chain([text.len()]) {
        parts.push(Val::Text(text.part(|text| &text[start..end])));
        start = end + separator.len();
    }
    Ok(parts.into())
}

/// `replace(text, old, new)`
pub fn replace<'q>(cx: &'q Context, text: Val<'q>, old: Val<'q>, new: Val<'q>) -> Outcome<Val<'q>> {
    match (&text, &old, &new) {
        (Val::Text(text), Val::Text(old), Val::Text(new)) => Ok(text.replace(&**old, new).into()),
        (Val::Text(_), Val::Text(_), other) | (Val::Text(_), other, _) | (other, ..) => {
            null_or_mismatch(cx, other, "replace()", "text")
        }
    }
}
