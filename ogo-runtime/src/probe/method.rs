//! What becomes of the value that a method returns.

use alloc::{borrow::Cow, vec::Vec};
use core::marker::PhantomData;

use super::{Found, Loose, Probe};
use crate::context::{Context, Outcome, Site};
use crate::error::ErrorKind;
use crate::memory::{Exit, Ref};
use crate::schema::{FieldInfo, No, Truth, Yes};
use crate::term::{Leaf, Operand, Owned, Term, Verbatim};
use crate::value::Text;

/// The type of a value.
#[inline(always)]
pub fn type_of<R>(_: &R) -> Probe<PhantomData<R>> {
    Probe(PhantomData)
}

/// The type that a call would return. It is not made.
#[inline(always)]
pub fn returned_by<R>(_: impl FnOnce() -> Outcome<R>) -> Probe<PhantomData<R>> {
    Probe(PhantomData)
}

/// Takes `None` as null.
pub trait Flatten {
    /// A function from the value to a term.
    type Out;
    /// The function.
    fn flatten(self) -> Self::Out;
}

impl<R> Flatten for &&Probe<PhantomData<Option<R>>> {
    type Out = fn(Option<R>) -> Term<Verbatim<R>, Yes>;

    #[inline(always)]
    fn flatten(self) -> Self::Out {
        |value| Term::new(value.map(Verbatim))
    }
}

impl<R> Flatten for &Probe<PhantomData<R>> {
    type Out = fn(R) -> Term<Verbatim<R>, No>;

    #[inline(always)]
    fn flatten(self) -> Self::Out {
        |value| Term::sure(Verbatim(value))
    }
}

/// Makes an operand of what a method returned.
pub trait Classify<'q> {
    /// A function from the term to what can be [loaded](super::Load).
    type Out;
    /// The function.
    fn classify(self) -> Self::Out;
}

macro_rules! classify {
    ($([$($refs:tt)+] [$($generics:tt)*] $returned:ty => $out:ty, |$cx:pat_param, $value:ident| $convert:expr;)*) => {$(
        impl<'q, N: Truth, $($generics)*> Classify<'q> for $($refs)+ Probe<PhantomData<Term<Verbatim<$returned>, N>>> {
            type Out = fn(&'q Context, Term<Verbatim<$returned>, N>) -> $out;

            #[inline(always)]
            fn classify(self) -> Self::Out {
                |$cx, term| {
                    let $value = term.0.map(|value| value.0);
                    $convert
                }
            }
        }
    )*};
}

const RETURNED: &FieldInfo = &FieldInfo::argument("the result of a method");

classify! {
    [&&&] [R: Operand<'q>] R => Term<R, N>, |_, value| Term::new(value);
    [&&] [T: ?Sized] &'q T => Found<'q, T, Loose, N>,
        |cx, value| Found::new(Some(Loose), value.map(Ref::transient), Site { cx, field: RETURNED });
    [&&] [] Cow<'q, str> => Term<Text<'q>, N>, |_, value| Term::new(value.map(|text| match text {
        Cow::Borrowed(text) => Text::Borrowed(Ref::transient(text)),
        Cow::Owned(text) => text.into(),
    }));
    [&] [R] R => Term<Owned<R>, N>, |_, value| Term::new(value.map(|value| Owned(value.into())));
}

/// Chooses how long the receiver of a method is borrowed, where the result is a column.
pub trait Lend {
    /// [`ForGraph`] or [`ForQuery`].
    type Out;
    /// The choice.
    fn lend(self) -> Self::Out;
}

/// The result borrows from the receiver, which must therefore live as long as the graph.
pub struct ForGraph;

/// The result is taken not to borrow from the receiver; rustc checks that.
pub struct ForQuery;

/// A type that is, or directly holds, a reference.
pub trait Borrows {}

impl<T: ?Sized> Borrows for &T {}
impl<T: ?Sized + alloc::borrow::ToOwned> Borrows for Cow<'_, T> {}
impl<T: Borrows> Borrows for Option<T> {}
impl<T: Borrows> Borrows for Vec<T> {}
impl<T: Borrows, E> Borrows for Result<T, E> {}

impl<R: Borrows> Lend for &&Probe<PhantomData<R>> {
    type Out = ForGraph;

    #[inline(always)]
    fn lend(self) -> ForGraph {
        ForGraph
    }
}

impl<R> Lend for &Probe<PhantomData<R>> {
    type Out = ForQuery;

    #[inline(always)]
    fn lend(self) -> ForQuery {
        ForQuery
    }
}

impl ForGraph {
    /// The receiver.
    #[inline(always)]
    pub fn borrow<'q, 'g, T: ?Sized>(self, exit: Exit<'q, 'g>, receiver: Ref<'q, T>, method: &str) -> Outcome<&'g T> {
        exit.plain(receiver).ok_or_else(|| {
            let problem = "returns a reference, which cannot outlive the cell or lock that its node is behind";
            exit.cx.fail(
                ErrorKind::ShortBorrow,
                format_args!("`{method}` {problem}; return the node, or `toString` of text"),
            )
        })
    }
}

impl ForQuery {
    /// The receiver.
    #[inline(always)]
    pub fn borrow<'q, T: ?Sized>(self, _: Exit<'q, '_>, receiver: Ref<'q, T>, _: &str) -> Outcome<&'q T> {
        Ok(receiver.get())
    }
}

/// Passes an argument of the query to a method as the Rust value that it is.
pub trait Raw {
    /// A [`Leaf`].
    type Out;
    /// The term.
    fn raw(self) -> Self::Out;
}

impl<'q, T: ?Sized> Raw for &&Probe<Ref<'q, &T>> {
    type Out = Term<Leaf<'q, T>, No>;

    #[inline(always)]
    fn raw(self) -> Self::Out {
        Term::sure(Leaf::new(self.0.map(|value| *value)))
    }
}

impl<'q, T: ?Sized> Raw for &Probe<Ref<'q, T>> {
    type Out = Term<Leaf<'q, T>, No>;

    #[inline(always)]
    fn raw(self) -> Self::Out {
        Term::sure(Leaf::new(self.0))
    }
}
