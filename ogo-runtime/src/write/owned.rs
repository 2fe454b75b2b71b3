//! The columns of a query that writes, which can borrow nothing from the objects.

use alloc::{borrow::Cow, string::String, vec::Vec};

use crate::containers::Collection;
use crate::context::Outcome;
use crate::error::ErrorKind;
use crate::memory::Exit;
use crate::result::Value;
use crate::schema::{No, Read, Truth, Yes};
use crate::term::{Export, Items, List, Literal, Literals, Nothing, Operand, Owned, Range, Real, Term, Whole};
use crate::value::{Text, Val};

/// An operand that a result can own.
#[diagnostic::on_unimplemented(
    message = "a query that writes returns only owned values, and no node, relationship or opaque field",
    label = "in this query",
    note = "return properties instead, as in `RETURN n.name` or `RETURN properties(n)`"
)]
pub trait Own<'q>: Sized {
    /// Its type in the result.
    type Out;
    /// Its type there if it can be null.
    type OrNull;

    /// The value.
    fn own(self, exit: Exit<'q, '_>) -> Outcome<Self::Out>;
    /// The value, or null.
    fn or_null(value: Option<Self::Out>) -> Self::OrNull;
}

/// As [`Column`](crate::term::Column), with nothing borrowed.
pub trait OwnedColumn<'q> {
    /// Its type in the result.
    type Out;

    /// The value.
    fn own(self, exit: Exit<'q, '_>) -> Outcome<Self::Out>;
}

impl<'q, T: Own<'q>> OwnedColumn<'q> for Term<T, No> {
    type Out = T::Out;

    fn own(self, exit: Exit<'q, '_>) -> Outcome<T::Out> {
        self.0.expect("a term whose type is not nullable has a value").own(exit)
    }
}

impl<'q, T: Own<'q>> OwnedColumn<'q> for Term<T, Yes> {
    type Out = T::OrNull;

    fn own(self, exit: Exit<'q, '_>) -> Outcome<T::OrNull> {
        self.0.map(|value| value.own(exit)).transpose().map(T::or_null)
    }
}

macro_rules! owns {
    (|$value:ident, $exit:pat_param| $own:expr => $out:ty: $([$($generics:tt)*] $type:ty $(where [$($bounds:tt)*])?),+) => {$(
        #[diagnostic::do_not_recommend]
        impl<'q, $($generics)*> Own<'q> for $type $(where $($bounds)*)? {
            type Out = $out;
            type OrNull = Option<$out>;

            fn own(self, $exit: Exit<'q, '_>) -> Outcome<Self::Out> {
                let $value = self;
                $own
            }

            fn or_null(value: Option<Self::Out>) -> Self::OrNull {
                value
            }
        }
    )+};
}

type ItemOf<'q, L> = Term<<L as Operand<'q>>::Item, <L as Operand<'q>>::ItemNull>;

owns!(|value, _| Ok(value) => Self: [] i8, [] i16, [] i32, [] i64, [] i128, [] isize, [] f32, [] f64, [] bool, [] char);
owns!(|value, _| Ok(value) => Self: [] u8, [] u16, [] u32, [] u64, [] u128, [] usize, [] String, [T] Vec<T>);
owns!(|value, exit| value.export(exit) => T: [T] Whole<T>, [T] Real<T>, [T: Clone] Owned<T>);
owns!(|text, _| Ok(String::from(&*text).into()) => Cow<'static, str>: [] Text<'q>);
owns!(|list, exit| own_items(&list, exit) => Vec<<ItemOf<'q, Self> as OwnedColumn<'q>>::Out>:
    [] Range,
    [T: Operand<'q>, Null: Truth] List<T, Null> where [Term<T, Null>: OwnedColumn<'q>],
    [T: Literal<'q, Core: Own<'q>>] Literals<T>,
    [C: Collection<Item: Read<'q> + Sized> + ?Sized] Items<'q, C> where [ItemOf<'q, Self>: OwnedColumn<'q>]);

fn own_items<'q, L: Operand<'q>>(list: &L, exit: Exit<'q, '_>) -> Outcome<Vec<<ItemOf<'q, L> as OwnedColumn<'q>>::Out>>
where
    ItemOf<'q, L>: OwnedColumn<'q>,
{
    let mut items = Vec::new();
    list.each(exit.cx, |item| item.own(exit).map(|item| items.push(item)))?;
    Ok(items)
}

macro_rules! owns_as_value {
    ($($type:ty),+) => {$(
        #[diagnostic::do_not_recommend]
        impl<'q> Own<'q> for $type {
            type Out = Value<'static>;
            type OrNull = Value<'static>;

            fn own(self, exit: Exit<'q, '_>) -> Outcome<Value<'static>> {
                let problem = format_args!("a query that writes returns only owned values, and no node, relationship or path");
                detached(Val::export(&self.into_val(exit.cx)?, exit)?).ok_or_else(|| exit.cx.fail(ErrorKind::ShortBorrow, problem))
            }

            fn or_null(value: Option<Value<'static>>) -> Value<'static> {
                value.unwrap_or_default()
            }
        }
    )+};
}

owns_as_value!(Val<'q>, Nothing);

fn detached(value: Value<'_>) -> Option<Value<'static>> {
    let entry = |(key, value): (Cow<'_, str>, _)| Some((key.into_owned().into(), detached(value)?));
    Some(match value {
        Value::Null => Value::Null,
        Value::Bool(truth) => Value::Bool(truth),
        Value::Integer(number) => Value::Integer(number),
        Value::WideInteger(number) => Value::WideInteger(number),
        Value::HugeInteger(number) => Value::HugeInteger(number),
        Value::Float(number) => Value::Float(number),
        Value::Text(text) => Value::Text(text.into_owned().into()),
        Value::List(items) => Value::List(items.into_iter().map(detached).collect::<Option<_>>()?),
        Value::Map(entries) => Value::Map(entries.into_iter().map(entry).collect::<Option<_>>()?),
        #[cfg(feature = "temporal")]
        Value::Temporal(temporal) => Value::Temporal(temporal),
        Value::Opaque(name) => Value::Opaque(name),
        Value::Node(_) | Value::Relationship(_) | Value::Path(_) => return None,
    })
}
