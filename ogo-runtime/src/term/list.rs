//! Lists whose items have one type, and the expressions over lists, maps and paths.

use alloc::{rc::Rc, vec::Vec};

use super::class::{self, Class};
use super::operand::expected;
use super::{AnyTerm, Computed, Either, Equality, Equals, FromVal, Nothing, Operand, Or, Peek, Term};
use crate::context::{Context, Flow, Outcome, until_stopped};
use crate::error::ErrorKind;
use crate::graph::{Link, Trail};
use crate::schema::{No, Truth, Yes};
use crate::value::{Number, Path, Text, Val, functions, operators};

/// A computed list.
pub struct List<T, Null>(pub(crate) Rc<Vec<Term<T, Null>>>);

impl<T, Null> Clone for List<T, Null> {
    #[inline]
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T, Null> Default for List<T, Null> {
    fn default() -> Self {
        Self(Rc::default())
    }
}

/// The type of `[]`.
pub type Empty = List<Nothing, No>;

/// Copies the items of a list. `Null` must hold if they can be null.
pub(crate) fn gather<'q, L: Operand<'q>, Null>(cx: &'q Context, list: &L) -> Outcome<List<L::Item, Null>> {
    convert_items(cx, list, |item| Ok(Term::new(item.0))).map(|items| List(items.into()))
}

/// A vector, without the prelude.
#[inline]
pub fn vec<T, const N: usize>(items: [T; N]) -> Vec<T> {
    items.into()
}

/// A list of these terms.
#[inline]
pub fn list<T, Null>(items: Vec<Term<T, Null>>) -> Term<List<T, Null>, No> {
    Term::sure(List(items.into()))
}

/// Joins two lists, whose items all take the type that `merge` finds for the two.
#[inline]
pub fn append<A, B, M>(first: Vec<A>, rest: Vec<B>, merge: impl FnMut(Either<A, B>) -> Outcome<M>) -> Outcome<Vec<M>> {
    first.into_iter().map(Either::Left).chain(rest.into_iter().map(Either::Right)).map(merge).collect()
}

/// An item of a long list of literals of several types.
#[derive(Clone, Copy)]
pub enum Constant {
    /// `null`
    Null,
    /// `true`
    Bool(bool),
    /// `1`
    Integer(i64),
    /// `1.5`
    Float(f64),
    /// `'text'`
    Text(&'static str),
}

/// The items as terms.
pub fn constants<'q>(items: &[Constant]) -> Vec<AnyTerm<'q>> {
    let value = |item: &Constant| match *item {
        Constant::Null => Val::Null,
        Constant::Bool(truth) => Val::Bool(truth),
        Constant::Integer(integer) => integer.into(),
        Constant::Float(float) => float.into(),
        Constant::Text(text) => Val::Text(Text::constant(text)),
    };
    items.iter().map(value).map(Term::dynamic).collect()
}

/// A list of literals of one type.
#[derive(Clone, Copy)]
pub struct Literals<T: 'static>(pub &'static [T]);

/// A literal in [`Literals`].
pub trait Literal<'q>: Copy {
    /// Its type as an operand.
    type Core: Operand<'q>;

    /// The operand.
    fn core(self) -> Self::Core;
}

macro_rules! literals {
    ($($type:ty => $core:ty, $convert:path;)*) => {$(
        impl<'q> Literal<'q> for $type {
            type Core = $core;

            #[inline]
            fn core(self) -> $core {
                $convert(self)
            }
        }
    )*};
}

literals! {
    i64 => i64, i64::from;
    f64 => f64, f64::from;
    bool => bool, bool::from;
    &'static str => Text<'q>, Text::constant;
}

/// `range(first, last, step)`, which takes no memory.
#[derive(Clone, Copy)]
pub struct Range {
    pub(super) first: i64,
    pub(super) step: i64,
    pub(super) len: usize,
}

/// The body of `Operand` for a list that has `len` items and computes the one at a position by `item`.
macro_rules! list_operand {
    ($([$($generics:tt)*] $type:ty => $core:ty, $null:ty, |$list:ident, $at:ident| $len:expr, $item:expr;)*) => {$(
        impl<'q, $($generics)*> Operand<'q> for $type {
            type Class = class::List;
            type Vague = Or<$null, <$core as Operand<'q>>::Vague>;
            type Item = $core;
            type ItemNull = $null;

            fn into_val(self, cx: &'q Context) -> Outcome<Val<'q>> {
                list_val(cx, &self)
            }

            #[inline]
            fn peek(&self) -> Peek<'_> {
                let $list = self;
                Peek::List($len)
            }

            #[inline]
            fn each(&self, _: &'q Context, visit: impl FnMut(Term<$core, $null>) -> Flow) -> Flow {
                let $list = self;
                (0..$len).map(|$at| Term::new($item)).try_for_each(visit)
            }

            #[inline]
            fn item(&self, _: &'q Context, $at: usize) -> Outcome<Option<$core>> {
                let $list = self;
                Ok(if $at < $len { $item } else { None })
            }
        }
    )*};
}

list_operand! {
    [T: Operand<'q>, Null: Truth] List<T, Null> => T, Null, |list, at| list.0.len(), list.0[at].0.clone();
    [T: Operand<'q>] Vec<T> => T, No, |list, at| list.len(), Some(list[at].clone());
    [T: Literal<'q>] Literals<T> => T::Core, No, |list, at| list.0.len(), Some(list.0[at].core());
    [] Range => i64, No, |range, at| range.len, Some(range.first.wrapping_add(range.step.wrapping_mul(at as i64)));
}

/// Converts each item of a list.
pub(super) fn convert_items<'q, L: Operand<'q>, U>(
    cx: &'q Context,
    list: &L,
    mut convert: impl FnMut(Term<L::Item, L::ItemNull>) -> Outcome<U>,
) -> Outcome<Vec<U>> {
    let mut items = Vec::new();
    if let Peek::List(len) = list.peek()
        && items.try_reserve_exact(len).is_err()
    {
        return Err(cx.fail(ErrorKind::InvalidValue, format_args!("a list of {len} items does not fit in memory")));
    }
    list.each(cx, |item| convert(item).map(|item| items.push(item)))?;
    Ok(items)
}

pub(super) fn list_val<'q>(cx: &'q Context, list: &impl Operand<'q>) -> Outcome<Val<'q>> {
    convert_items(cx, list, |item| item.into_val(cx)).map(|items| Val::List(items.into()))
}

/// `UNWIND`: a row for each item of a list, none for null, and one for anything else.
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
            _ => visit(Term::dynamic(list.into_val(cx)?)),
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

/// `{key: 1}`, after the properties of `base` if there is one.
pub fn map<'q>(
    cx: &'q Context,
    base: Option<Val<'q>>,
    entries: Vec<(&'static str, Val<'q>)>,
) -> Outcome<Term<Val<'q>, No>> {
    let mut all = match base.map(|base| functions::properties(cx, base)).transpose()? {
        Some(Val::Map(properties)) => Rc::unwrap_or_clone(properties),
        _ => Vec::new(),
    };
    all.extend(entries.into_iter().map(|(key, value)| (Text::constant(key), value)));
    Ok(Term::sure(operators::map(all)))
}

/// `value`, or null if `source` is.
#[inline]
pub fn unless_null<S, N: Truth, T, NT: Truth>(
    source: &Term<S, N>,
    value: impl FnOnce() -> Outcome<Term<T, NT>>,
) -> Outcome<Term<T, Or<N, NT>>> {
    Ok(Term::new(if source.0.is_some() { value()?.0 } else { None }))
}

/// A path from `start` along `segments`, each a relationship or a list of them. None of them is null.
pub fn path<'q>(cx: &'q Context, start: Val<'q>, segments: Vec<Val<'q>>) -> Outcome<Term<Val<'q>, No>> {
    let Val::Node(start) = start else { return Err(expected(cx, "a node", &start)) };
    let mut relationships = Vec::new();
    for segment in &segments {
        let links = if let Val::List(links) = segment { links } else { core::slice::from_ref(segment) };
        for link in links {
            let Val::Relationship(link) = link else { return Err(expected(cx, "a relationship", link)) };
            relationships.push(**link);
        }
    }
    Ok(Term::sure(Val::Path(Path { start, relationships }.into())))
}

/// The relationships of a trail as a list, from left to right in the pattern.
pub fn relationships<'q, L: Link<'q>>(trail: &Trail<L>, reversed: bool) -> Term<List<L, No>, No> {
    let mut links: Vec<_> = trail.links().iter().copied().map(Term::sure).collect();
    if reversed {
        links.reverse();
    }
    list(links)
}
