//! The value of an expression, with its Rust type.

use core::marker::PhantomData;

use crate::context::{Context, Outcome};
use crate::graph::{AnyNode, AnyRelationship, Handle, Link, Node, Relationship};
use crate::memory::Ref;
use crate::schema::{Fields, No, Part, Truth, Yes};
use crate::value::{Opaque, Text, Val};

/// A `T`, or null. `Null` says whether it can be null, which decides whether a result has an `Option`.
pub struct Term<T, Null>(pub Option<T>, PhantomData<fn() -> Null>);

impl<T: Clone, Null> Clone for Term<T, Null> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

impl<T, Null> Term<T, Null> {
    /// `value` is `None` only if `Null` is [`Yes`], and is never `Some(Val::Null)`.
    #[inline(always)]
    pub(crate) fn new(value: Option<T>) -> Self {
        Self(value, PhantomData)
    }

    /// The value without its type.
    #[inline(always)]
    pub fn into_val<'q>(self, cx: &'q Context) -> Outcome<Val<'q>>
    where
        T: Operand<'q>,
    {
        self.0.map_or(Ok(Val::Null), |value| value.into_val(cx))
    }

    /// The same value, where it might also have been null if `Other` holds.
    #[inline(always)]
    pub fn or_null<Other: Truth>(self) -> Term<T, Null::Or<Other>>
    where
        Null: Truth,
    {
        Term::new(self.0)
    }
}

impl<T> Term<T, No> {
    /// A value that is not null.
    #[inline(always)]
    pub fn sure(value: T) -> Self {
        Self::new(Some(value))
    }
}

impl<'q> Term<Val<'q>, Yes> {
    /// A value of any type.
    #[inline]
    pub fn dynamic(value: Val<'q>) -> Self {
        Self::new(if let Val::Null = value { None } else { Some(value) })
    }
}

/// The type of a [`Term`] that is not null.
pub trait Operand<'q>: Clone {
    /// One of [`class`], which decides how operators treat it.
    type Class;

    /// The value without its type.
    fn into_val(self, cx: &'q Context) -> Outcome<Val<'q>>;
}

/// The classes of operands. Build errors print these names.
pub mod class {
    /// Any Rust integer.
    pub struct Integer;
    /// `f32` and `f64`.
    pub struct Float;
    /// `bool`
    pub struct Boolean;
    /// Text and `char`.
    pub struct Text;
    /// A list with one type of item.
    pub struct List;
    /// A node, typed or open.
    pub struct Node;
    /// A relationship, typed or open.
    pub struct Relationship;
    /// A value that only its own `PartialEq` and `PartialOrd` understand.
    pub struct Opaque;
    /// A [`Val`](crate::value::Val).
    pub struct Dynamic;
}

/// An opaque field or argument, with its type. Whatever has it was proved to have true lifetimes.
pub struct Leaf<'q, T: ?Sized>(pub(crate) Ref<'q, T>);

impl<T: ?Sized> Clone for Leaf<'_, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

macro_rules! operands {
    ($class:ident, |$value:pat_param| $val:expr, $([$($generics:tt)*] $type:ty),+) => {$(
        impl<'q, $($generics)*> Operand<'q> for $type {
            type Class = class::$class;

            #[inline(always)]
            fn into_val(self, _: &'q Context) -> Outcome<Val<'q>> {
                let $value = self;
                Ok($val)
            }
        }
    )+};
}

operands!(Integer, |number| number.into(), [] i8, [] i16, [] i32, [] i64, [] i128, [] isize);
operands!(Integer, |number| number.into(), [] u8, [] u16, [] u32, [] u64, [] u128, [] usize);
operands!(Float, |number| number.into(), [] f32, [] f64);
operands!(Boolean, |truth| Val::Bool(truth), [] bool);
operands!(Text, |letter| Val::Text(alloc::string::String::from(letter).into()), [] char);
operands!(Text, |text| Val::Text(text), [] Text<'q>);
operands!(Dynamic, |value| value, [] Val<'q>);
operands!(Opaque, |_| Val::Opaque(Opaque { type_name: core::any::type_name::<T>() }), [T: ?Sized] Leaf<'q, T>);
operands!(
    Node,
    |node| Val::Node(node.erase()),
    [] AnyNode<'q>,
    [T: Fields<Sight>, Proof, Sight: 'static, Within] Node<'q, T, Proof, Sight, Within>
);
operands!(
    Relationship,
    |relationship| Val::Relationship(relationship.erase().into()),
    [] AnyRelationship<'q>,
    [Start: Handle<'q>, End: Handle<'q>, Indexed, Key: Part, Edge: Part] Relationship<'q, Start, End, Indexed, Key, Edge>
);
