//! Gives the result of a `with` function its Rust type in queries, if it is a number, a boolean or text.
//!
//! Generated code cannot name the type of a function's result. It can infer it in a constant, and a number that stands
//! for it can be a generic argument.

use core::marker::PhantomData;

use super::{Converted, Converts, Probe};
use crate::context::{Flow, Outcome, Site};
use crate::memory::{Ref, View};
use crate::schema::{Full, No, Read, Truth, Varies, Walk, Yes};
use crate::term::Operand;
use crate::value::{Number, Text, Val};

/// The type with the number `CODE / 2`, which can be null if `CODE` is odd.
pub struct Scalar<const CODE: u8>;

/// Any other result. It is read by name, as on an open node.
pub type Untyped = Scalar<0>;

/// The [`Scalar`] for the result of a function.
#[doc(hidden)]
#[macro_export]
macro_rules! __scalar {
    ($field:ty, $($function:tt)*) => {
        $crate::adapters::Scalar<{
            use $crate::adapters::NotScalar as _;
            $crate::adapters::scalar_code(&|| {
                let result = ::core::option::Option::None::<&$field>.map(|field| $($function)*(field));
                $crate::adapters::Probe::of(result).scalar()
            })
        }>
    };
}

/// Reads the code from the type of a closure.
pub const fn scalar_code<const NUMBER: u8, Null: Truth>(_: &impl FnOnce() -> Found<Scalar<NUMBER>, Null>) -> u8 {
    NUMBER * 2 + Null::HOLDS as u8
}

/// A type by its number, and whether it can be null.
pub struct Found<Number, Null>(PhantomData<(Number, Null)>);

/// A type that has a number.
pub trait Numbered {
    /// A [`Scalar`] with that number.
    type Number;
}

impl<'q, R: Read<'q, Core: Numbered>> Probe<R> {
    /// What the result is read as.
    pub fn scalar(self) -> Found<<R::Core as Numbered>::Number, R::Null> {
        Found(PhantomData)
    }
}

/// The answer where the bounds of [`Probe::scalar`] do not hold.
pub trait NotScalar: Sized {
    /// No type.
    fn scalar(self) -> Found<Untyped, No> {
        Found(PhantomData)
    }
}

impl<R> NotScalar for Probe<R> {}

/// How a converted field is found by name.
pub trait Typing {
    /// The type of the field, given its view.
    type Field<V>;

    /// The field.
    fn field<V>(view: &V) -> Option<&Self::Field<V>>;
}

impl Typing for Untyped {
    type Field<V> = Varies;

    fn field<V>(_: &V) -> Option<&Varies> {
        None
    }
}

/// A [`Scalar`] that has a type.
pub trait Typed {
    /// The type.
    type Core<'q>: Operand<'q>;
    /// Whether it can be null.
    type Null: Truth;

    /// Undoes [`Operand::into_val`].
    fn narrow(value: Val<'_>) -> Option<Self::Core<'_>>;
}

macro_rules! scalars {
    ($($number:literal $core:ty, |$value:ident| $narrow:expr;)*) => {$(
        impl<'q> Numbered for $core {
            type Number = Scalar<$number>;
        }

        scalars!({ $number * 2 }, No, $core, |$value| $narrow);
        scalars!({ $number * 2 + 1 }, Yes, $core, |$value| $narrow);
    )*};
    ($code:block, $null:ty, $core:ty, |$value:ident| $narrow:expr) => {
        impl Typing for Scalar<$code> {
            type Field<V> = V;

            #[inline(always)]
            fn field<V>(view: &V) -> Option<&V> {
                Some(view)
            }
        }

        impl Typed for Scalar<$code> {
            type Core<'q> = $core;
            type Null = $null;

            #[inline(always)]
            fn narrow($value: Val<'_>) -> Option<Self::Core<'_>> {
                $narrow
            }
        }
    };
}

macro_rules! integers {
    ($($number:literal $core:ty),*) => {
        scalars!($($number $core, |value| integer(value);)*);
    };
}

integers!(1 i8, 2 i16, 3 i32, 4 i64, 5 i128, 6 isize, 7 u8, 8 u16, 9 u32, 10 u64, 11 u128, 12 usize);
scalars! {
    13 f32, |value| float(value).map(|wide| wide as f32);
    14 f64, |value| float(value);
    15 bool, |value| if let Val::Bool(truth) = value { Some(truth) } else { None };
    16 char, |value| text(value)?.chars().next();
    17 Text<'q>, |value| text(value);
}

#[inline(always)]
fn integer<T: TryFrom<i64> + TryFrom<i128> + TryFrom<u128>>(value: Val<'_>) -> Option<T> {
    match value {
        Val::Number(Number::Integer(integer)) => integer.try_into().ok(),
        Val::Number(Number::Wide(integer)) => integer.try_into().ok(),
        Val::Number(Number::Huge(integer)) => integer.try_into().ok(),
        _ => None,
    }
}

#[inline(always)]
fn float(value: Val<'_>) -> Option<f64> {
    if let Val::Number(Number::Float(float)) = value { Some(float) } else { None }
}

#[inline(always)]
fn text(value: Val<'_>) -> Option<Text<'_>> {
    if let Val::Text(text) = value { Some(text) } else { None }
}

holds_no_nodes!([F, Owner, const AT: usize, S: Typed] View<F, Converted<Owner, AT, S>>, S::Null);

impl<'q, F: 'q, Owner: Converts<AT, F> + 'q, const AT: usize, S: Typed + 'q> Read<'q>
    for View<F, Converted<Owner, AT, S>>
{
    type Core = S::Core<'q>;
    type Null = S::Null;

    #[inline]
    fn read(at: Ref<'q, Self>, site: Site<'q>) -> Outcome<Option<Self::Core>> {
        <Self as Walk<Full>>::value(at, site).map(S::narrow)
    }
}
