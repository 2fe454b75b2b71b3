//! From the types inside a query to those of its result.

use alloc::{borrow::Cow, rc::Rc, string::String, vec::Vec};

use super::list::convert_items;
use super::{Items, Leaf, List, Literal, Literals, Nothing, Operand, Owned, Range, Real, Term, Whole};
use crate::containers::Collection;
use crate::context::Outcome;
use crate::graph::{AnyNode, AnyRelationship, Handle, Lends, Node, Relationship};
use crate::memory::{Exit, NodeRef};
use crate::result::Value;
use crate::schema::{No, Part, Read, Truth, Yes};
use crate::value::{Text, Val};

/// An operand that can be in a result.
pub trait Export<'q, 'g>: Sized {
    /// Its type there.
    type Out;
    /// Its type there if it can be null.
    type OrNull;

    /// The value.
    fn export(self, exit: Exit<'q, 'g>) -> Outcome<Self::Out>;
    /// The value, or null.
    fn or_null(value: Option<Self::Out>) -> Self::OrNull;
}

/// A term that can be a column.
pub trait Column<'q, 'g> {
    /// Its type there.
    type Out;

    /// The value.
    fn export(self, exit: Exit<'q, 'g>) -> Outcome<Self::Out>;
}

impl<'q, 'g, T: Export<'q, 'g>> Column<'q, 'g> for Term<T, No> {
    type Out = T::Out;

    #[inline]
    fn export(self, exit: Exit<'q, 'g>) -> Outcome<T::Out> {
        self.0.expect("a term whose type is not nullable has a value").export(exit)
    }
}

impl<'q, 'g, T: Export<'q, 'g>> Column<'q, 'g> for Term<T, Yes> {
    type Out = T::OrNull;

    #[inline]
    fn export(self, exit: Exit<'q, 'g>) -> Outcome<T::OrNull> {
        self.0.map(|value| value.export(exit)).transpose().map(T::or_null)
    }
}

macro_rules! exports {
    (|$value:ident, $exit:pat_param| $export:expr => $out:ty: $([$($generics:tt)*] $type:ty $(where [$($bounds:tt)*])?),+) => {$(
        impl<'q, 'g, $($generics)*> Export<'q, 'g> for $type $(where $($bounds)*)? {
            type Out = $out;
            type OrNull = Option<$out>;

            #[inline]
            fn export(self, $exit: Exit<'q, 'g>) -> Outcome<Self::Out> {
                let $value = self;
                $export
            }

            #[inline]
            fn or_null(value: Option<Self::Out>) -> Self::OrNull {
                value
            }
        }
    )+};
}

/// What a method returned, which is a column as it is.
pub struct Verbatim<T>(pub(crate) T);

type ItemOf<'q, L> = Term<<L as Operand<'q>>::Item, <L as Operand<'q>>::ItemNull>;

exports!(|value, _| Ok(value) => Self: [] i8, [] i16, [] i32, [] i64, [] i128, [] isize, [] f32, [] f64, [] bool, [] char);
exports!(|value, _| Ok(value) => Self: [] u8, [] u16, [] u32, [] u64, [] u128, [] usize, [] String, [T] Vec<T>);
exports!(|wrapped, _| Ok(wrapped.0) => T: [T] Whole<T>, [T] Real<T>, [T] Verbatim<T>);
exports!(|owned, _| Ok(Rc::unwrap_or_clone(owned.0)) => T: [T: Clone] Owned<T>);
exports!(|text, exit| Ok(Text::export(&text, exit)) => Cow<'g, str>: [] Text<'q>);
exports!(|leaf, exit| exit.keep(leaf.0) => NodeRef<'g, T>: [T: ?Sized + 'g, R] Leaf<'q, T, R>);
exports!(|node, exit| exit.keep(node.lend(exit.cx)?) => NodeRef<'g, T>:
    [T: 'g, Proof: Lends<T>, Sight, Within] Node<'q, T, Proof, Sight, Within>);
exports!(|list, exit| convert_items(exit.cx, &list, |item| item.export(exit)) => Vec<<ItemOf<'q, Self> as Column<'q, 'g>>::Out>:
    [] Range,
    [T: Operand<'q>, Null: Truth] List<T, Null> where [Term<T, Null>: Column<'q, 'g>],
    [T: Literal<'q, Core: Export<'q, 'g>>] Literals<T>,
    [C: Collection<Item: Read<'q> + Sized> + ?Sized] Items<'q, C> where [ItemOf<'q, Self>: Column<'q, 'g>]);

macro_rules! exports_as_value {
    ($([$($generics:tt)*] $type:ty),+) => {$(
        impl<'q, 'g, $($generics)*> Export<'q, 'g> for $type {
            type Out = Value<'g>;
            type OrNull = Value<'g>;

            fn export(self, exit: Exit<'q, 'g>) -> Outcome<Value<'g>> {
                Val::export(&self.into_val(exit.cx)?, exit)
            }

            #[inline]
            fn or_null(value: Option<Value<'g>>) -> Value<'g> {
                value.unwrap_or(Value::Null)
            }
        }
    )+};
}

exports_as_value!(
    [] Val<'q>,
    [] Nothing,
    [] AnyNode<'q>,
    [] AnyRelationship<'q>,
    [Start: Handle<'q>, End: Handle<'q>, Indexed, Key: Part, Edge: Part] Relationship<'q, Start, End, Indexed, Key, Edge>
);
