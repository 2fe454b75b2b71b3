//! Expressions that pick items of a list by their positions.

use alloc::vec::Vec;

use super::class::Class;
use super::list::convert_items;
use super::operand::expected;
use super::{Computed, FromVal, List, Operand, Or, Peek, Term};
use crate::context::{Context, Outcome, until_stopped};
use crate::schema::{No, Truth, Yes};
use crate::value::{Number, Val, functions, operators};

/// What depends on whether an operand's class is that of lists, which keep the type of their items.
pub trait Listwise<'q, L: Operand<'q>> {
    /// The type of a slice or a reversal.
    type Part: Operand<'q>;

    /// `list[index]`
    fn index(cx: &'q Context, list: L, index: Val<'q>) -> Outcome<Option<L::Item>>;
    /// `list[from..to]`. Neither bound is null.
    fn slice(cx: &'q Context, list: L, from: Option<Val<'q>>, to: Option<Val<'q>>) -> Outcome<Self::Part>;
    /// `reverse(list)`
    fn reverse(cx: &'q Context, list: L) -> Outcome<Self::Part>;
}

/// A position counted from the start, which may lie outside the list.
fn position<'q>(cx: &'q Context, list: &impl Operand<'q>, index: Val<'q>) -> Outcome<i128> {
    let len = if let Peek::List(len) = list.peek() { len } else { 0 };
    match index {
        Val::Number(Number::Integer(index)) if index < 0 => Ok(i128::from(index) + len as i128),
        Val::Number(Number::Integer(index)) => Ok(index.into()),
        Val::Number(Number::Wide(index)) => Ok(index),
        Val::Number(Number::Huge(_)) => Ok(i128::MAX),
        other => Err(expected(cx, "an integer as a position in a list", &other)),
    }
}

impl<'q, L: Operand<'q>> Listwise<'q, L> for Yes {
    type Part = List<L::Item, L::ItemNull>;

    #[inline]
    fn index(cx: &'q Context, list: L, index: Val<'q>) -> Outcome<Option<L::Item>> {
        usize::try_from(position(cx, &list, index)?).map_or(Ok(None), |position| list.item(cx, position))
    }

    fn slice(cx: &'q Context, list: L, from: Option<Val<'q>>, to: Option<Val<'q>>) -> Outcome<Self::Part> {
        let bound = |bound: Option<Val<'q>>, otherwise| bound.map_or(Ok(otherwise), |bound| position(cx, &list, bound));
        let (kept, mut at, mut items) = (bound(from, 0)?..bound(to, i128::MAX)?, 0, Vec::new());
        until_stopped(|stop| {
            list.each(cx, |item| {
                items.extend(kept.contains(&at).then_some(item));
                at += 1;
                if at >= kept.end { stop.now() } else { Ok(()) }
            })
        })?;
        Ok(List(items.into()))
    }

    fn reverse(cx: &'q Context, list: L) -> Outcome<Self::Part> {
        let mut items = convert_items(cx, &list, Ok)?;
        items.reverse();
        Ok(List(items.into()))
    }
}

impl<'q, L: Operand<'q, Item = Val<'q>>> Listwise<'q, L> for No {
    type Part = Computed<'q, L::Class>;

    fn index(cx: &'q Context, list: L, index: Val<'q>) -> Outcome<Option<Val<'q>>> {
        Ok(Term::dynamic(operators::index(cx, list.into_val(cx)?, index)?).0)
    }

    fn slice(cx: &'q Context, list: L, from: Option<Val<'q>>, to: Option<Val<'q>>) -> Outcome<Self::Part> {
        FromVal::from_val(cx, operators::slice(cx, list.into_val(cx)?, from, to)?)
    }

    fn reverse(cx: &'q Context, list: L) -> Outcome<Self::Part> {
        FromVal::from_val(cx, functions::reverse(cx, list.into_val(cx)?)?)
    }
}

/// An operand with its [`Listwise`] operations.
pub trait Listed<'q>: Operand<'q> {
    /// The operations.
    type As: Listwise<'q, Self>;
}

impl<'q, L: Operand<'q, Class: Class<IsList: Listwise<'q, L>>>> Listed<'q> for L {
    type As = <L::Class as Class>::IsList;
}

/// A slice or a reversal of an `L`.
pub type PartOf<'q, L> = <<L as Listed<'q>>::As as Listwise<'q, L>>::Part;

/// `list[index]`
#[inline]
pub fn index<'q, L: Listed<'q>, NL, I: Operand<'q>, NI>(
    cx: &'q Context,
    list: Term<L, NL>,
    index: Term<I, NI>,
) -> Outcome<Term<L::Item, Yes>> {
    let (Some(list), Some(index)) = (list.0, index.0) else { return Ok(Term::NULL) };
    L::As::index(cx, list, index.into_val(cx)?).map(Term::new)
}

/// `list[from..to]`
pub fn slice<'q, L: Listed<'q>, NL: Truth, F: Operand<'q>, NF: Truth, T: Operand<'q>, NT: Truth>(
    cx: &'q Context,
    list: Term<L, NL>,
    from: Term<F, NF>,
    to: Term<T, NT>,
) -> Outcome<Term<PartOf<'q, L>, Or<NL, Or<NF, NT>>>> {
    let (Some(list), Some(from), Some(to)) = (list.0, from.0, to.0) else { return Ok(Term::new(None)) };
    L::As::slice(cx, list, Some(from.into_val(cx)?), Some(to.into_val(cx)?)).map(|part| Term::new(Some(part)))
}
