//! The operators of Cypher, but for comparisons and logic. Null in gives null out unless an operator says otherwise.

use alloc::{format, rc::Rc, vec::Vec};

use super::compare::equals;
#[cfg(feature = "temporal")]
use super::temporal::operators as temporal;
use super::{Text, Val};
use crate::context::{Context, Halt, Outcome};
use crate::error::ErrorKind;
use crate::schema::name_hash;

/// `a + b`: adds numbers, joins texts or lists, joins text with a number, or adds an item to either end of a list.
#[inline]
pub fn add<'q>(cx: &'q Context, a: Val<'q>, b: Val<'q>) -> Outcome<Val<'q>> {
    match (&a, &b) {
        (Val::Number(a), Val::Number(b)) => a.add(*b, cx).map(Val::Number),
        _ => join(cx, a, b),
    }
}

fn join<'q>(cx: &'q Context, a: Val<'q>, b: Val<'q>) -> Outcome<Val<'q>> {
    Ok(match (a, b) {
        (Val::Null, _) | (_, Val::Null) => Val::Null,
        (Val::Text(a), Val::Text(b)) => [&*a, &*b].concat().into(),
        (Val::Text(a), Val::Number(b)) => format!("{}{b}", &*a).into(),
        (Val::Number(a), Val::Text(b)) => format!("{a}{}", &*b).into(),
        (Val::List(a), Val::List(b)) => edited(a, |list| list.extend_from_slice(&b)),
        (Val::List(list), item) => edited(list, |list| list.push(item)),
        (item, Val::List(list)) => edited(list, |list| list.insert(0, item)),
        #[cfg(feature = "temporal")]
        (a, b) if let Some(sum) = temporal::add(&a, &b) => cx.check(sum)?.into(),
        (a, b) => return Err(mismatch(cx, "+", &a, &b)),
    })
}

/// Changes a list, in place if nothing else shares it.
pub(super) fn edited<'q>(mut list: Rc<Vec<Val<'q>>>, edit: impl FnOnce(&mut Vec<Val<'q>>)) -> Val<'q> {
    edit(Rc::make_mut(&mut list));
    Val::List(list)
}

/// `a || b`: joins two texts or two lists.
pub fn concatenate<'q>(cx: &'q Context, a: Val<'q>, b: Val<'q>) -> Outcome<Val<'q>> {
    match (&a, &b) {
        (Val::Null, _) | (_, Val::Null) | (Val::Text(_), Val::Text(_)) | (Val::List(_), Val::List(_)) => join(cx, a, b),
        _ => Err(mismatch(cx, "||", &a, &b)),
    }
}

macro_rules! arithmetic {
    ($($name:ident $symbol:literal $(or $temporal:ident)? |$a:ident, $b:ident, $cx:ident| $result:expr;)*) => {$(
        #[doc = concat!("`a ", $symbol, " b`")]
        #[inline]
        pub fn $name<'q>($cx: &'q Context, a: Val<'q>, b: Val<'q>) -> Outcome<Val<'q>> {
            match (&a, &b) {
                (&Val::Number($a), &Val::Number($b)) => Ok(Val::from($result)),
                (Val::Null, _) | (_, Val::Null) => Ok(Val::Null),
                $(
                    #[cfg(feature = "temporal")]
                    _ if let Some(result) = temporal::$temporal(&a, &b) => $cx.check(result).map(Val::Temporal),
                )?
                _ => Err(mismatch($cx, $symbol, &a, &b)),
            }
        }
    )*};
}

arithmetic! {
    subtract "-" or subtract |a, b, cx| a.subtract(b, cx)?;
    multiply "*" or multiply |a, b, cx| a.multiply(b, cx)?;
    divide "/" or divide |a, b, cx| a.divide(b, cx)?;
    remainder "%" |a, b, cx| a.remainder(b, cx)?;
    power "^" |a, b, cx| a.power(b);
}

#[cold]
fn mismatch(cx: &Context, symbol: &str, a: &Val<'_>, b: &Val<'_>) -> Halt {
    let (a, b) = (a.description(), b.description());
    cx.fail(ErrorKind::InvalidType, format_args!("cannot apply `{symbol}` to {a} and {b}"))
}

/// `-a`
#[inline]
pub fn negate<'q>(cx: &'q Context, a: Val<'q>) -> Outcome<Val<'q>> {
    match a {
        Val::Number(number) => number.negate(cx).map(Val::Number),
        Val::Null => Ok(Val::Null),
        #[cfg(feature = "temporal")]
        _ if let Some(negated) = temporal::negate(&a) => cx.check(negated).map(Val::Temporal),
        other => Err(other.mismatch(cx, "`-`", "a number")),
    }
}

/// `+a`
#[inline]
pub fn plus<'q>(cx: &'q Context, a: Val<'q>) -> Outcome<Val<'q>> {
    match a {
        Val::Number(_) | Val::Null => Ok(a),
        #[cfg(feature = "temporal")]
        Val::Temporal(ref temporal) if temporal.is_duration() => Ok(a),
        other => Err(other.mismatch(cx, "`+`", "a number")),
    }
}

/// `a IN b`: true if an item equals `a`, else null if one might. Nothing is in the empty list, not even null.
pub fn is_in<'q>(cx: &'q Context, a: Val<'q>, b: Val<'q>) -> Outcome<Val<'q>> {
    let items = match &b {
        Val::List(items) => items,
        Val::Null => return Ok(Val::Null),
        other => return Err(other.mismatch(cx, "`IN`", "a list on its right")),
    };
    let mut otherwise = Val::Bool(false);
    for item in items.iter() {
        match equals(cx, &a, item)? {
            Some(true) => return Ok(Val::Bool(true)),
            Some(false) => {}
            None => otherwise = Val::Null,
        }
    }
    Ok(otherwise)
}

macro_rules! text_tests {
    ($($name:ident $keywords:literal),*) => {$(
        #[doc = concat!("`a ", $keywords, " b`, which is null unless both are text.")]
        #[inline]
        pub fn $name<'q>(cx: &'q Context, a: Val<'q>, b: Val<'q>) -> Outcome<Val<'q>> {
            Ok(match (&a, &b) {
                (Val::Text(a), Val::Text(b)) => Val::Bool(a.$name(&**b)),
                _ => null_unless_opaque(cx, [&a, &b], concat!("`", $keywords, "`"))?,
            })
        }
    )*};
}

text_tests!(starts_with "STARTS WITH", ends_with "ENDS WITH", contains "CONTAINS");

/// What a test of text gives for operands that are not both text. An opaque one might be, so null would mislead.
pub(super) fn null_unless_opaque<'q>(cx: &Context, operands: [&Val<'_>; 2], test: &str) -> Outcome<Val<'q>> {
    match operands.into_iter().find(|operand| matches!(operand, Val::Opaque(_))) {
        Some(opaque) => Err(opaque.mismatch(cx, test, "text")),
        None => Ok(Val::Null),
    }
}

/// `a[b]`: an item of a list, counted from the end if `b` is negative, or a property by name. Null if there is none.
pub fn index<'q>(cx: &'q Context, a: Val<'q>, b: Val<'q>) -> Outcome<Val<'q>> {
    match (&a, &b) {
        (Val::Null, _) | (_, Val::Null) => Ok(Val::Null),
        (Val::List(items), _) => {
            let position = b.as_position().ok_or_else(|| b.mismatch(cx, "`[]` on a list", "an integer"))?;
            let item = usize::try_from(from_start(position, items.len())).ok().and_then(|at| items.get(at));
            Ok(item.cloned().unwrap_or_default())
        }
        (Val::Map(_) | Val::Node(_) | Val::Relationship(_), Val::Text(name)) => property(cx, a, name, name_hash(name)),
        #[cfg(feature = "temporal")]
        (Val::Temporal(temporal), Val::Text(name)) => cx.check(temporal.component(name)),
        (Val::Map(_) | Val::Node(_) | Val::Relationship(_), _) => {
            Err(b.mismatch(cx, &format!("`[]` on {}", a.description()), "text"))
        }
        _ => Err(a.mismatch(cx, "`[]`", "a list, a map, a node or a relationship")),
    }
}

/// `base[from..to]`, where `None` is a bound that is left out. Bounds beyond the list are moved to its ends.
pub fn slice<'q>(cx: &'q Context, base: Val<'q>, from: Option<Val<'q>>, to: Option<Val<'q>>) -> Outcome<Val<'q>> {
    let items = match (&base, &from, &to) {
        (Val::Null, ..) | (_, Some(Val::Null), _) | (.., Some(Val::Null)) => return Ok(Val::Null),
        (Val::List(items), ..) => items,
        _ => return Err(base.mismatch(cx, "`[..]`", "a list")),
    };
    let resolve = |bound: Val<'q>| {
        let position = bound.as_position().ok_or_else(|| bound.mismatch(cx, "`[..]`", "integers as bounds"))?;
        Ok(from_start(position, items.len()).clamp(0, items.len() as i64) as usize)
    };
    let range = from.map_or(Ok(0), resolve)?..to.map_or(Ok(items.len()), resolve)?;
    Ok(items.get(range).unwrap_or_default().to_vec().into())
}

fn from_start(position: i64, length: usize) -> i64 {
    if position < 0 { position + length as i64 } else { position }
}

/// `base.name`, where `hash` is the [`name_hash`] of `name`.
#[inline]
pub fn property<'q>(cx: &'q Context, base: Val<'q>, name: &str, hash: u64) -> Outcome<Val<'q>> {
    match &base {
        Val::Node(node) => node.property(cx, hash),
        Val::Relationship(relationship) => relationship.property(cx, hash),
        Val::Map(entries) => {
            let found = entries.binary_search_by(|(key, _)| (**key).cmp(name));
            Ok(found.map_or(Val::Null, |at| entries[at].1.clone()))
        }
        Val::Null => Ok(Val::Null),
        #[cfg(feature = "temporal")]
        Val::Temporal(temporal) => cx.check(temporal.component(name)),
        other => Err(no_properties(cx, other, name)),
    }
}

#[cold]
fn no_properties(cx: &Context, base: &Val<'_>, name: &str) -> Halt {
    base.mismatch(cx, &format!("`.{name}`"), "a node, a relationship or a map")
}

/// `{key: value, …}`. Of entries with one key, the last counts.
pub fn map<'q>(mut entries: Vec<(Text<'q>, Val<'q>)>) -> Val<'q> {
    entries.sort_by(|(a, _), (b, _)| str::cmp(a, b));
    entries.dedup_by(|later, kept| {
        let repeats = *later.0 == *kept.0;
        if repeats {
            core::mem::swap(later, kept);
        }
        repeats
    });
    Val::Map(entries.into())
}
