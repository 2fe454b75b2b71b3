//! Lists whose items have one type.

use alloc::{rc::Rc, vec::Vec};

use super::{AnyTerm, Either, Nothing, Operand, Or, Peek, Term, class};
use crate::context::{Context, Flow, Outcome};
use crate::error::ErrorKind;
use crate::schema::{No, Truth};
use crate::value::{Text, Val};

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
