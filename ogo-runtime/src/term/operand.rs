//! The value of an expression, with its Rust type.

use alloc::{rc::Rc, string::String};
use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop};

use super::class::{self, Class};
use crate::context::{Context, Flow, Halt, Outcome};
use crate::error::ErrorKind;
use crate::graph::{AnyNode, AnyRelationship, Handle, Link, Node, NodeId, Relationship, RelationshipId};
use crate::memory::Ref;
use crate::schema::{Fields, No, Part, Truth, Yes};
use crate::value::{Number, Opaque, Text, Val};

/// A `T`, or null. `Null` says whether it can be null, which decides whether a result has an `Option`.
pub struct Term<T, Null>(pub Option<T>, PhantomData<fn() -> Null>);

/// A term of any type.
pub type AnyTerm<'q> = Term<Val<'q>, Yes>;

/// Whether either of two things holds.
pub type Or<A, B> = <A as Truth>::Or<B>;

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
        // `map_or` would make a null and call its drop.
        match self.0 {
            Some(value) => value.into_val(cx),
            None => Ok(Val::Null),
        }
    }

    /// The same value, in a place that can also be null.
    #[inline(always)]
    pub fn nullable(self) -> Term<T, Yes> {
        Term::new(self.0)
    }

    /// The result of an operator over [`Val`], which the operands' classes say is a `T`.
    #[inline(always)]
    pub(crate) fn computed<'q>(cx: &'q Context, value: Val<'q>) -> Outcome<Self>
    where
        T: FromVal<'q>,
        Null: Truth,
    {
        if !matches!(value, Val::Null) {
            return Ok(Self::new(Some(T::from_val(cx, value)?)));
        }
        mem::forget(value);
        if Null::HOLDS {
            Ok(Self::new(None))
        } else {
            Err(cx.fail(ErrorKind::InvalidValue, format_args!("an operation has no result for its operands")))
        }
    }
}

impl<T> Term<T, No> {
    /// A value that is not null.
    #[inline(always)]
    pub fn sure(value: T) -> Self {
        Self::new(Some(value))
    }
}

impl<T> Term<T, Yes> {
    /// Null, in a place for a `T`.
    pub const NULL: Self = Self(None, PhantomData);
}

impl<'q> AnyTerm<'q> {
    /// A value of any type.
    #[inline]
    pub fn dynamic(value: Val<'q>) -> Self {
        if let Val::Null = value {
            core::mem::forget(value);
            return Self::NULL;
        }
        Self::new(Some(value))
    }
}

/// The type of a [`Term`] that is not null.
pub trait Operand<'q>: Clone {
    /// How operators treat it.
    type Class: Class;
    /// Whether comparing it can give null.
    type Vague: Truth;
    /// Its items, if it is a list; else [`Val`].
    type Item: Operand<'q>;
    /// Whether they can be null.
    type ItemNull: Truth;

    /// The value without its type.
    fn into_val(self, cx: &'q Context) -> Outcome<Val<'q>>;

    /// A look at the value that costs nothing once it is inlined.
    fn peek(&self) -> Peek<'_>;

    /// Visits its items. It is an error if it is not a list.
    fn each(&self, cx: &'q Context, visit: impl FnMut(Term<Self::Item, Self::ItemNull>) -> Flow) -> Flow;

    /// The item at a position.
    fn item(&self, cx: &'q Context, position: usize) -> Outcome<Option<Self::Item>> {
        let (mut found, mut skip) = (None, position);
        crate::context::until_stopped(|stop| {
            self.each(cx, |item| {
                let Some(fewer) = skip.checked_sub(1) else {
                    found = item.0;
                    return stop.now();
                };
                skip = fewer;
                Ok(())
            })
        })?;
        Ok(found)
    }
}

/// See [`Operand::peek`].
#[derive(Clone, Copy)]
pub enum Peek<'a> {
    /// A truth value.
    Bool(bool),
    /// A number.
    Number(Number),
    /// Text.
    Text(&'a str),
    /// Text of one character.
    Char(char),
    /// A node.
    Node(NodeId),
    /// A relationship, and the name of its field.
    Relationship(RelationshipId, Option<&'static str>),
    /// A list of this length.
    List(usize),
    /// Anything else.
    Other,
}

/// An operand that an operator over [`Val`] can compute.
pub trait FromVal<'q>: Operand<'q> {
    /// `value` is not null.
    fn from_val(cx: &'q Context, value: Val<'q>) -> Outcome<Self>;
}

#[cold]
pub(crate) fn expected(cx: &Context, what: &str, found: &Val<'_>) -> Halt {
    cx.fail(ErrorKind::InvalidType, format_args!("expected {what}, and found {}", found.description()))
}

/// The value is forgotten where it owns nothing: the optimiser does not always see through the call that would drop it.
macro_rules! from_val {
    ($($type:ty, $what:literal, |$cx:pat_param| $($pattern:pat => $value:expr),+;)*) => {$(
        impl<'q> FromVal<'q> for $type {
            #[inline(always)]
            fn from_val(cx: &'q Context, value: Val<'q>) -> Outcome<Self> {
                let ($cx, value) = (cx, ManuallyDrop::new(value));
                match *value {
                    $($pattern => $value,)+
                    _ => Err(expected(cx, $what, &ManuallyDrop::into_inner(value))),
                }
            }
        }
    )*};
}

from_val! {
    i64, "an integer", |cx|
        Val::Number(Number::Integer(integer)) => Ok(integer),
        Val::Number(wide @ (Number::Wide(_) | Number::Huge(_))) =>
            Err(cx.fail(ErrorKind::Overflow, format_args!("integer overflow: {wide} does not fit in an i64")));
    f64, "a number", |_| Val::Number(number) => Ok(number.to_f64());
    bool, "a boolean", |_| Val::Bool(truth) => Ok(truth);
}

impl<'q> FromVal<'q> for Text<'q> {
    #[inline(always)]
    fn from_val(cx: &'q Context, value: Val<'q>) -> Outcome<Self> {
        if let Val::Text(text) = value { Ok(text) } else { Err(expected(cx, "text", &value)) }
    }
}

impl<'q> FromVal<'q> for Val<'q> {
    #[inline(always)]
    fn from_val(_: &'q Context, value: Self) -> Outcome<Self> {
        Ok(value)
    }
}

/// The type of the literal `null`. No term holds one.
#[derive(Clone, Copy)]
pub struct Nothing;

/// A numeric argument. Its class is known before rustc has inferred the type of a literal such as `30`.
#[derive(Clone, Copy)]
pub struct Whole<T>(pub(crate) T);

/// As [`Whole`], for floats.
#[derive(Clone, Copy)]
pub struct Real<T>(pub(crate) T);

/// An opaque field or argument, with its type. Whatever has it was proved to have true lifetimes.
pub struct Leaf<'q, T: ?Sized, Reading = super::AsItIs>(pub(crate) Ref<'q, T>, PhantomData<Reading>);

impl<'q, T: ?Sized, R> Leaf<'q, T, R> {
    #[inline(always)]
    pub(crate) fn new(at: Ref<'q, T>) -> Self {
        Self(at, PhantomData)
    }
}

impl<T: ?Sized, R> Clone for Leaf<'_, T, R> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

/// What a method returned, if it is of no type that Cypher knows.
pub struct Owned<T>(pub(crate) Rc<T>);

impl<T> Clone for Owned<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

macro_rules! operands {
    ($class:ident, $vague:ty, |$value:pat_param| $val:expr, $peek:expr, $([$($generics:tt)*] $type:ty),+) => {$(
        impl<'q, $($generics)*> Operand<'q> for $type {
            type Class = class::$class;
            type Vague = $vague;
            type Item = Val<'q>;
            type ItemNull = Yes;

            #[inline(always)]
            fn into_val(self, _: &'q Context) -> Outcome<Val<'q>> {
                let $value = self;
                Ok($val)
            }

            #[inline(always)]
            fn peek(&self) -> Peek<'_> {
                let $value = self;
                $peek
            }

            fn each(&self, cx: &'q Context, visit: impl FnMut(AnyTerm<'q>) -> Flow) -> Flow {
                match self.clone().into_val(cx)? {
                    Val::List(items) => items.iter().cloned().map(Term::dynamic).try_for_each(visit),
                    other => Err(expected(cx, "a list", &other)),
                }
            }
        }
    )+};
}

operands!(Integer, No, |n| n.into(), Peek::Number((*n).into()), [] i8, [] i16, [] i32, [] i64, [] i128, [] isize);
operands!(Integer, No, |n| n.into(), Peek::Number((*n).into()), [] u8, [] u16, [] u32, [] u64, [] u128, [] usize);
operands!(Float, No, |n| n.into(), Peek::Number((*n).into()), [] f32, [] f64);
operands!(Integer, No, |n| Val::Number(n.0.into()), Peek::Number(n.0.into()), [T: Copy + Into<Number>] Whole<T>);
operands!(Float, No, |n| Val::Number(n.0.into()), Peek::Number(n.0.into()), [T: Copy + Into<Number>] Real<T>);
operands!(Boolean, No, |truth| Val::Bool(truth), Peek::Bool(*truth), [] bool);
operands!(Text, No, |letter| Val::Text(String::from(letter).into()), Peek::Char(*letter), [] char);
operands!(Text, No, |text| Val::Text(text), Peek::Text(text), [] Text<'q>);
operands!(Text, No, |text| Val::Text(text.into()), Peek::Text(text), [] String);
operands!(Dynamic, Yes, |value| value, peek_at(value), [] Val<'q>);
operands!(Dynamic, Yes, |_| Val::Null, Peek::Other, [] Nothing);
operands!(Opaque, No, |_| opaque::<T>(), Peek::Other, [T: ?Sized] Leaf<'q, T>, [T] Owned<T>);
operands!(
    Node, No, |node| Val::Node(node.erase()), Peek::Node(node.id()),
    [] AnyNode<'q>,
    [T: Fields<Sight>, Proof, Sight: 'static, Within] Node<'q, T, Proof, Sight, Within>
);
operands!(
    Relationship, No, |link| Val::Relationship(link.erase().into()), Peek::Relationship(link.id(), link.name()),
    [] AnyRelationship<'q>,
    [Start: Handle<'q>, End: Handle<'q>, Indexed, Key: Part, Edge: Part] Relationship<'q, Start, End, Indexed, Key, Edge>
);

fn opaque<'q, T: ?Sized>() -> Val<'q> {
    Val::Opaque(Opaque { type_name: core::any::type_name::<T>() })
}

/// A number is taken apart, since to copy one whole just after it was written stalls the processor.
#[inline(always)]
fn peek_at<'a>(value: &'a Val<'_>) -> Peek<'a> {
    match value {
        Val::Bool(truth) => Peek::Bool(*truth),
        Val::Number(Number::Integer(integer)) => Peek::Number(Number::Integer(*integer)),
        Val::Number(Number::Float(float)) => Peek::Number(Number::Float(*float)),
        Val::Number(Number::Wide(wide)) => Peek::Number(Number::Wide(*wide)),
        Val::Number(Number::Huge(huge)) => Peek::Number(Number::Huge(*huge)),
        Val::Text(text) => Peek::Text(text),
        Val::Node(node) => Peek::Node(node.id()),
        Val::Relationship(link) => Peek::Relationship(link.id(), link.name()),
        Val::List(items) => Peek::List(items.len()),
        _ => Peek::Other,
    }
}
