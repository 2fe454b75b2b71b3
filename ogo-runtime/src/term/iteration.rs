//! Expressions that go through the items of a list.

use alloc::vec::Vec;

use super::class::Class;
use super::{AnyTerm, Equality, Equals, List, Operand, Or, Peek, Term, expected};
use crate::context::{Context, Flow, Outcome, until_stopped};
use crate::error::ErrorKind;
use crate::schema::{No, Truth, Yes};
use crate::value::Val;

/// `UNWIND`: a row for each item of a list, none for null, and one for any other value that is not opaque.
#[inline]
pub fn unwind<'q, L: Operand<'q>, N>(
    cx: &'q Context,
    list: Term<L, N>,
    visit: impl FnMut(Term<L::Item, L::ItemNull>) -> Flow,
) -> Flow
where
    <L::Class as Class>::IsList: Unwinding<'q, L>,
{
    list.0.map_or(Ok(()), |list| <L::Class as Class>::IsList::unwind(cx, list, visit))
}

/// How an operand is unwound, by whether its class is that of lists.
pub trait Unwinding<'q, L: Operand<'q>> {
    /// See [`unwind`].
    fn unwind(cx: &'q Context, list: L, visit: impl FnMut(Term<L::Item, L::ItemNull>) -> Flow) -> Flow;
}

impl<'q, L: Operand<'q>> Unwinding<'q, L> for Yes {
    #[inline]
    fn unwind(cx: &'q Context, list: L, visit: impl FnMut(Term<L::Item, L::ItemNull>) -> Flow) -> Flow {
        list.each(cx, visit)
    }
}

impl<'q, L: Operand<'q, Item = Val<'q>, ItemNull = Yes>> Unwinding<'q, L> for No {
    fn unwind(cx: &'q Context, list: L, mut visit: impl FnMut(AnyTerm<'q>) -> Flow) -> Flow {
        match list.peek() {
            Peek::List(_) => list.each(cx, visit),
            _ => match list.into_val(cx)? {
                // It may be a collection, and one row in place of its items would pass for an answer.
                opaque @ Val::Opaque(_) => Err(expected(cx, "a list to unwind", &opaque)),
                value => visit(Term::dynamic(value)),
            },
        }
    }
}

/// `a IN list`
#[inline]
pub fn is_in<'q, A: Equals<'q, L::Item>, NA: Truth, L: Operand<'q>, NL: Truth>(
    cx: &'q Context,
    a: Term<A, NA>,
    list: Term<L, NL>,
) -> Outcome<Term<bool, Or<Or<NA, NL>, Or<L::ItemNull, A::Unsure>>>> {
    let Some(list) = list.0 else { return Ok(Term::new(None)) };
    let mut missing = Some(false);
    let found = until_stopped(|stop| {
        list.each(cx, |item| {
            let equal =
                a.0.as_ref().zip(item.0.as_ref()).map_or(Ok(None), |(a, item)| A::Judge::equals(cx, a, item))?;
            missing = equal.and(missing);
            if equal == Some(true) { stop.now() } else { Ok(()) }
        })
    })?;
    Ok(Term::new(if found { Some(true) } else { missing }))
}

/// `[x IN list WHERE … | …]`. `keep` gives nothing for an item that is left out.
#[inline]
pub fn comprehension<'q, L: Operand<'q>, N, U, NU>(
    cx: &'q Context,
    list: Term<L, N>,
    mut keep: impl FnMut(Term<L::Item, L::ItemNull>) -> Outcome<Option<Term<U, NU>>>,
) -> Outcome<Term<List<U, NU>, N>> {
    let Some(list) = list.0 else { return Ok(Term::new(None)) };
    let mut items = Vec::new();
    list.each(cx, |item| keep(item).map(|kept| items.extend(kept)))?;
    Ok(Term::new(Some(List(items.into()))))
}

/// How many items must pass a test.
#[derive(Clone, Copy)]
pub enum Quantifier {
    /// `all`
    All,
    /// `any`
    Any,
    /// `none`
    None,
    /// `single`
    Single,
}

/// `all(x IN list WHERE …)` and its like.
#[inline]
pub fn quantified<'q, L: Operand<'q>, N: Truth, NT: Truth>(
    cx: &'q Context,
    quantifier: Quantifier,
    list: Term<L, N>,
    mut test: impl FnMut(Term<L::Item, L::ItemNull>) -> Outcome<Term<bool, NT>>,
) -> Outcome<Term<bool, Or<N, NT>>> {
    let Some(list) = list.0 else { return Ok(Term::new(None)) };
    let (sought, decisive) =
        (!matches!(quantifier, Quantifier::All), 1 + u8::from(matches!(quantifier, Quantifier::Single)));
    let (mut hits, mut has_null) = (0, false);
    let decided = until_stopped(|stop| {
        list.each(cx, |item| {
            let result = test(item)?.0;
            has_null |= result.is_none();
            hits += u8::from(result == Some(sought));
            if hits == decisive { stop.now() } else { Ok(()) }
        })
    })?;
    Ok(Term::new((decided || !has_null).then_some(match quantifier {
        Quantifier::Any => decided,
        Quantifier::All | Quantifier::None => !decided,
        Quantifier::Single => hits == 1,
    })))
}

/// `reduce(sum = initial, x IN list | …)`. The result so far may change its type from item to item, so it has none.
pub fn reduce<'q, L: Operand<'q>, N>(
    cx: &'q Context,
    initial: Val<'q>,
    list: Term<L, N>,
    mut step: impl FnMut(AnyTerm<'q>, Term<L::Item, L::ItemNull>) -> Outcome<Val<'q>>,
) -> Outcome<AnyTerm<'q>> {
    let Some(list) = list.0 else { return Ok(Term::NULL) };
    let mut result = initial;
    let mut steps = 0_usize;
    list.each(cx, |item| {
        result = step(Term::dynamic(core::mem::take(&mut result)), item)?;
        steps += 1;
        // Only here can a value nest without bound, and dropping or comparing one recurses.
        if steps.is_multiple_of(16) && nests_deeper(&result, MAX_NESTING) {
            return Err(
                cx.fail(ErrorKind::InvalidValue, format_args!("`reduce` nests a value more than {MAX_NESTING} deep"))
            );
        }
        Ok(())
    })?;
    Ok(Term::dynamic(result))
}

const MAX_NESTING: usize = 256;

fn nests_deeper(value: &Val<'_>, levels: usize) -> bool {
    let deeper = |item| levels == 0 || nests_deeper(item, levels - 1);
    match value {
        Val::List(items) => items.iter().any(deeper),
        Val::Map(entries) => entries.iter().map(|entry| &entry.1).any(deeper),
        _ => false,
    }
}
