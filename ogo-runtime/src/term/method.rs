//! Calling the user's methods.

use alloc::{string::String, vec::Vec};

use super::{AsRust, Items, Leaf, Operand, Owned, Peek, Plain, Real, Term, Whole};
use crate::context::{Context, Outcome};
use crate::error::ErrorKind;
use crate::graph::{Lends, Node};
use crate::memory::Ref;
use crate::value::{Number, Text};

/// An operand whose methods can be called.
pub trait Receiver<'q> {
    /// The Rust type.
    type Target: ?Sized + 'q;

    /// The object.
    fn receiver(self, cx: &Context) -> Outcome<Ref<'q, Self::Target>>;
}

impl<'q, T, Proof: Lends<T>, Sight, Within> Receiver<'q> for Node<'q, T, Proof, Sight, Within> {
    type Target = T;

    #[inline(always)]
    fn receiver(self, cx: &Context) -> Outcome<Ref<'q, T>> {
        self.lend(cx)
    }
}

impl<'q, T: ?Sized, R> Receiver<'q> for Leaf<'q, T, R> {
    type Target = T;

    #[inline(always)]
    fn receiver(self, _: &Context) -> Outcome<Ref<'q, T>> {
        Ok(self.0)
    }
}

/// An operand, borrowed for `'a`, that can be a method's parameter of type `P`.
#[diagnostic::on_unimplemented(
    message = "the query cannot pass this value to a method that takes `{P}`",
    label = "in a method call in this query"
)]
pub trait Pass<'a, P> {
    /// The argument.
    fn pass(&'a self, cx: &Context) -> Outcome<P>;
}

macro_rules! passes {
    ($([$($generics:tt)*] $type:ty => $parameter:ty, |$value:ident| $pass:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, $($generics)*> Pass<'a, $parameter> for $type {
            #[inline(always)]
            fn pass(&'a self, _: &Context) -> Outcome<$parameter> {
                let $value = self;
                Ok($pass)
            }
        }
    )*};
}

passes! {
    [T: ?Sized, R] Leaf<'_, T, R> => &'a T, |leaf| leaf.0.get();
    [T: Copy, R] Leaf<'_, T, R> => T, |leaf| *leaf.0.get();
    [] Leaf<'_, String> => &'a str, |leaf| leaf.0.get();
    [T, R] Leaf<'_, Vec<T>, R> => &'a [T], |leaf| leaf.0.get();
    [T] Leaf<'_, alloc::boxed::Box<T>> => &'a T, |leaf| leaf.0.get();
    [T] Leaf<'_, alloc::rc::Rc<T>> => &'a T, |leaf| leaf.0.get();
    [T] Owned<T> => &'a T, |owned| &owned.0;
    [T: Clone] Owned<T> => T, |owned| T::clone(&owned.0);
    [] Text<'_> => &'a str, |text| text;
    [] Text<'_> => String, |text| String::from(&**text);
    [] String => &'a str, |text| text;
    [] String => String, |text| text.clone();
    [T: Plain] Items<'_, Vec<T>> => &'a Vec<T>, |items| items.as_rust();
    [T: Plain] Items<'_, Vec<T>> => &'a [T], |items| items.as_rust();
    [T: Plain] Items<'_, [T]> => &'a [T], |items| items.as_rust();
    [T: Plain, const N: usize] Items<'_, [T; N]> => &'a [T; N], |items| items.as_rust();
    [T: Plain, const N: usize] Items<'_, [T; N]> => &'a [T], |items| items.as_rust();
    [] bool => bool, |truth| *truth;
    [] bool => &'a bool, |truth| truth;
    [] char => char, |letter| *letter;
    [] char => &'a char, |letter| letter;
}

#[diagnostic::do_not_recommend]
impl<'a, T, Proof: Lends<T>, Sight, Within> Pass<'a, &'a T> for Node<'_, T, Proof, Sight, Within> {
    #[inline(always)]
    fn pass(&'a self, cx: &Context) -> Outcome<&'a T> {
        self.lend(cx).map(Ref::get)
    }
}

#[diagnostic::do_not_recommend]
impl<'a> Pass<'a, char> for Text<'_> {
    fn pass(&'a self, cx: &Context) -> Outcome<char> {
        self.parse().map_err(|_| {
            cx.fail(ErrorKind::InvalidValue, format_args!("a method takes one character, not '{}'", &**self))
        })
    }
}

/// A type of parameter that a number can be passed as.
pub trait FromNumber: Sized {
    /// `None` if the number does not fit.
    fn from_number(number: Number) -> Option<Self>;
}

macro_rules! numbers {
    ($($integer:ty)*; $($float:ty)*) => {
        $(impl FromNumber for $integer {
            #[inline(always)]
            fn from_number(number: Number) -> Option<Self> {
                match number {
                    Number::Integer(integer) => integer.try_into().ok(),
                    Number::Wide(integer) => integer.try_into().ok(),
                    Number::Huge(integer) => integer.try_into().ok(),
                    Number::Float(_) => None,
                }
            }
        })*
        $(impl FromNumber for $float {
            #[inline(always)]
            fn from_number(number: Number) -> Option<Self> {
                let wide = number.to_f64();
                Some(wide as Self).filter(|narrow| narrow.is_finite() || !wide.is_finite())
            }
        })*
        numbers!(@pass $([] $integer,)* $([] $float,)* [T: Copy + Into<Number>] Whole<T>, [T: Copy + Into<Number>] Real<T>);
        passes!($([] $integer => &'a $integer, |number| number;)* $([] $float => &'a $float, |number| number;)*);
    };
    (@pass $([$($generics:tt)*] $type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, P: FromNumber, $($generics)*> Pass<'a, P> for $type {
            #[inline(always)]
            fn pass(&'a self, cx: &Context) -> Outcome<P> {
                pass_number(cx, Operand::peek(self))
            }
        }
    )*};
}

numbers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize; f32 f64);

#[inline(always)]
fn pass_number<P: FromNumber>(cx: &Context, number: Peek<'_>) -> Outcome<P> {
    let Peek::Number(number) = number else { unreachable!("only numbers are passed as numbers") };
    P::from_number(number).ok_or_else(|| {
        let parameter = core::any::type_name::<P>();
        cx.fail(ErrorKind::Overflow, format_args!("overflow: a method takes `{parameter}`, and {number} does not fit"))
    })
}

/// Applies `call` to a term that is not null.
#[inline(always)]
pub fn with_value<T, N: crate::schema::Truth, R, NR: crate::schema::Truth>(
    term: Term<T, N>,
    call: impl FnOnce(T) -> Outcome<Term<R, NR>>,
) -> Outcome<Term<R, N::Or<NR>>> {
    term.0.map_or(Ok(None), |value| call(value).map(|result| result.0)).map(Term::new)
}
