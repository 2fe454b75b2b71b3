//! The functions of Cypher with their result types. Most hand the work to [`crate::value::functions`].

use super::class::Class;
use super::list::convert_items;
use super::{
    Computed, Equality, Equals, FromVal, List, Listed, Listwise, Numeric, Operand, Or, PartOf, Peek, Range, Term,
};
use crate::context::{Context, Outcome};
use crate::error::ErrorKind;
use crate::schema::{No, Truth, Yes};
use crate::value::{Number, Text, Val, functions as dynamic};

/// Whether any of these holds.
macro_rules! any_of {
    ($last:ty) => { $last };
    ($first:ty, $($rest:ty),+) => { Or<$first, any_of!($($rest),+)> };
}

/// Functions of the given operands with the given result, which is null if an operand is, or if `$extra` holds.
macro_rules! functions {
    ($operands:tt -> $result:ty, $extra:ty: $($name:ident)+) => { $(functions!(@one $name $operands $result, $extra);)+ };
    (@one $name:ident ($($operand:ident: $type:ident $null:ident),*) $result:ty, $extra:ty) => {
        #[doc = concat!("`", stringify!($name), "`")]
        #[inline(always)]
        #[allow(clippy::needless_lifetimes, reason = "most of these functions need it")]
        pub fn $name<'q, $($type: Operand<'q>, $null: Truth),*>(
            cx: &'q Context,
            $($operand: Term<$type, $null>),*
        ) -> Outcome<Term<$result, any_of!($($null,)* $extra)>> {
            Term::computed(cx, dynamic::$name(cx, $($operand.into_val(cx)?),*)?)
        }
    };
}

type Unparsed<'q, A> = <<A as Operand<'q>>::Class as Class>::Unparsed;

functions!(() -> f64, No: e pi);
functions!((a: A NA) -> f64, No: ceil floor round sqrt exp log log10 sin cos tan cot asin acos atan degrees radians haversin);
#[cfg(feature = "std")]
functions!(() -> f64, No: rand);
#[cfg(feature = "std")]
functions!(() -> i64, No: timestamp);
#[cfg(feature = "std")]
functions!(() -> Text<'q>, No: random_uuid);
functions!((a: A NA) -> Computed<'q, Numeric<A::Class>>, No: abs);
functions!((a: A NA) -> i64, No: sign id length);
functions!((a: A NA) -> bool, No: is_nan);
functions!((a: A NA) -> bool, Unparsed<'q, A>: to_boolean);
functions!((a: A NA) -> i64, Unparsed<'q, A>: to_integer);
functions!((a: A NA) -> f64, Unparsed<'q, A>: to_float);
functions!((a: A NA) -> bool, Yes: to_boolean_or_null);
functions!((a: A NA) -> i64, Yes: to_integer_or_null);
functions!((a: A NA) -> f64, Yes: to_float_or_null);
functions!((a: A NA) -> Text<'q>, Yes: to_string_or_null);
functions!((a: A NA) -> Text<'q>, No: to_string to_lower to_upper trim l_trim r_trim);
functions!((a: A NA) -> List<Text<'q>, No>, No: labels keys);
functions!((a: A NA) -> List<bool, Yes>, No: to_boolean_list);
functions!((a: A NA) -> List<i64, Yes>, No: to_integer_list);
functions!((a: A NA) -> List<f64, Yes>, No: to_float_list);
functions!((a: A NA) -> List<Text<'q>, Yes>, No: to_string_list);
functions!((a: A NA) -> Val<'q>, No: properties start_node end_node nodes relationships);
functions!((a: A NA, b: B NB) -> f64, No: atan2);
functions!((a: A NA, b: B NB) -> Text<'q>, No: left right substring_2);
functions!((a: A NA, b: B NB) -> List<Text<'q>, No>, No: split);
functions!((a: A NA, b: B NB, c: C NC) -> Text<'q>, No: substring_3 replace);

impl<'q, T: FromVal<'q>, Null: Truth> FromVal<'q> for List<T, Null> {
    fn from_val(cx: &'q Context, value: Val<'q>) -> Outcome<Self> {
        convert_items(cx, &value, |item| Term::computed(cx, item.into_val(cx)?)).map(|items| Self(items.into()))
    }
}

/// `text =~ pattern`
#[cfg(feature = "regex")]
#[inline]
#[expect(clippy::type_complexity, reason = "it is null if either operand is, or is not text")]
pub fn matches<'q, A: Operand<'q>, NA: Truth, B: Operand<'q>, NB: Truth>(
    cx: &'q Context,
    patterns: &crate::value::Patterns,
    text: Term<A, NA>,
    pattern: Term<B, NB>,
) -> Outcome<Term<bool, any_of!(NA, NB, super::NotText<'q, A>, super::NotText<'q, B>)>> {
    Term::computed(cx, patterns.matches(cx, text.into_val(cx)?, pattern.into_val(cx)?)?)
}

/// `size`
#[inline(always)]
pub fn size<'q, A: Operand<'q>, N: Truth>(cx: &'q Context, a: Term<A, N>) -> Outcome<Term<i64, N>> {
    let size = match a.0.as_ref().map(A::peek) {
        Some(Peek::List(len)) => len.into(),
        Some(Peek::Text(text)) => text.chars().count().into(),
        _ => dynamic::size(cx, a.into_val(cx)?)?,
    };
    Term::computed(cx, size)
}

/// `isEmpty`
#[inline(always)]
pub fn is_empty<'q, A: Operand<'q>, N: Truth>(cx: &'q Context, a: Term<A, N>) -> Outcome<Term<bool, N>> {
    match a.0.as_ref().map(A::peek) {
        Some(Peek::List(len)) => Ok(Term::new(Some(len == 0))),
        Some(Peek::Text(text)) => Ok(Term::new(Some(text.is_empty()))),
        _ => Term::computed(cx, dynamic::is_empty(cx, a.into_val(cx)?)?),
    }
}

/// `type`
#[inline(always)]
pub fn type_of<'q, A: Operand<'q>, N: Truth>(cx: &'q Context, a: Term<A, N>) -> Outcome<Term<Text<'q>, N>> {
    match a.0.as_ref().map(A::peek) {
        Some(Peek::Relationship(_, Some(name))) => Ok(Term::new(Some(Text::constant(name)))),
        _ => Term::computed(cx, dynamic::type_of(cx, a.into_val(cx)?)?),
    }
}

/// `head`
#[inline]
pub fn head<'q, L: Operand<'q>, N>(cx: &'q Context, list: Term<L, N>) -> Outcome<Term<L::Item, Yes>> {
    list.0.map_or(Ok(None), |list| list.item(cx, 0)).map(Term::new)
}

/// `last`
#[inline]
pub fn last<'q, L: Operand<'q>, N>(cx: &'q Context, list: Term<L, N>) -> Outcome<Term<L::Item, Yes>> {
    let position = |list: &L| if let Peek::List(len) = list.peek() { len.saturating_sub(1) } else { 0 };
    list.0.map_or(Ok(None), |list| list.item(cx, position(&list))).map(Term::new)
}

/// `tail`
pub fn tail<'q, L: Listed<'q>, N>(cx: &'q Context, list: Term<L, N>) -> Outcome<Term<PartOf<'q, L>, N>> {
    list.0.map(|list| L::As::slice(cx, list, Some(1.into()), None)).transpose().map(Term::new)
}

/// `reverse`
pub fn reverse<'q, L: Listed<'q>, N>(cx: &'q Context, list: Term<L, N>) -> Outcome<Term<PartOf<'q, L>, N>> {
    list.0.map(|list| L::As::reverse(cx, list)).transpose().map(Term::new)
}

/// `nullIf`
#[inline]
pub fn null_if<'q, A: Equals<'q, B>, NA, B, NB>(
    cx: &'q Context,
    a: Term<A, NA>,
    b: Term<B, NB>,
) -> Outcome<Term<A, Yes>> {
    match (&a.0, &b.0) {
        (Some(x), Some(y)) if A::Judge::equals(cx, x, y)? == Some(true) => Ok(Term::NULL),
        _ => Ok(a.nullable()),
    }
}

/// `range(first, last)`
#[inline]
pub fn range_2<'q, A: Operand<'q>, NA, B: Operand<'q>, NB>(
    cx: &'q Context,
    first: Term<A, NA>,
    last: Term<B, NB>,
) -> Outcome<Term<Range, No>> {
    range_3(cx, first, last, Term::sure(1_i64))
}

/// `range(first, last, step)`
#[inline]
pub fn range_3<'q, A: Operand<'q>, NA, B: Operand<'q>, NB, C: Operand<'q>, NC>(
    cx: &'q Context,
    first: Term<A, NA>,
    last: Term<B, NB>,
    step: Term<C, NC>,
) -> Outcome<Term<Range, No>> {
    let first = i64::from_val(cx, first.into_val(cx)?)?;
    let (last, step) = (i64::from_val(cx, last.into_val(cx)?)?, i64::from_val(cx, step.into_val(cx)?)?);
    if step == 0 {
        return Err(cx.fail(ErrorKind::InvalidValue, format_args!("the step of `range` cannot be zero")));
    }
    let is_empty = if step > 0 { last < first } else { last > first };
    let len = if is_empty { Some(0) } else { (last.abs_diff(first) / step.unsigned_abs()).checked_add(1) };
    match len.and_then(|len| usize::try_from(len).ok()) {
        Some(len) => Ok(Term::sure(Range { first, step, len })),
        None => Err(cx.fail(ErrorKind::InvalidValue, format_args!("`range({first}, {last})` is too long"))),
    }
}

/// The count after `SKIP` or `LIMIT`.
#[inline]
pub fn row_count<'q, A: Operand<'q>, N>(cx: &'q Context, count: Term<A, N>) -> Outcome<usize> {
    match count.0.as_ref().map(A::peek) {
        Some(Peek::Number(Number::Integer(count @ 0..))) => Ok(usize::try_from(count).unwrap_or(usize::MAX)),
        Some(Peek::Number(Number::Wide(0..) | Number::Huge(_))) => Ok(usize::MAX),
        other => {
            let is_negative = matches!(other, Some(Peek::Number(Number::Integer(_) | Number::Wide(_))));
            let kind = if is_negative { ErrorKind::InvalidValue } else { ErrorKind::InvalidType };
            Err(cx.fail(kind, format_args!("`SKIP` and `LIMIT` take an integer that is not negative")))
        }
    }
}
