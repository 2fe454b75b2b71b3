//! Three-valued logic, and expressions that choose between values.

use super::operand::expected;
use super::{Operand, Or, Peek, Term};
use crate::context::{Context, Outcome};
use crate::schema::{No, Truth};

/// A term as a truth value.
#[inline]
pub fn truth<'q, T: Operand<'q>, N>(cx: &'q Context, term: Term<T, N>) -> Outcome<Term<bool, N>> {
    match term.0.as_ref().map(T::peek) {
        None => Ok(Term::new(None)),
        Some(Peek::Bool(truth)) => Ok(Term::new(Some(truth))),
        Some(_) => Err(expected(cx, "a boolean", &term.into_val(cx)?)),
    }
}

impl<N> Term<bool, N> {
    /// Whether it has this value.
    #[inline]
    pub fn is(&self, truth: bool) -> bool {
        self.0 == Some(truth)
    }

    /// Whether it is true, and neither false nor null.
    #[inline]
    pub fn holds(self) -> bool {
        matches!(self.0, Some(true))
    }
}

/// `NOT a`
#[inline]
pub fn not<N>(a: Term<bool, N>) -> Term<bool, N> {
    Term::new(a.0.map(|truth| !truth))
}

/// `a AND b`, with `DECISIVE` false, or `a OR b`, with it true. There is no `b` if `a` is decisive.
#[inline]
pub fn unless_decided<const DECISIVE: bool, NA: Truth, NB: Truth>(
    a: Term<bool, NA>,
    b: Option<Term<bool, NB>>,
) -> Term<bool, Or<NA, NB>> {
    Term::new(b.map_or(a.0, |b| if b.0 == Some(DECISIVE) { b.0 } else { a.0.and(b.0) }))
}

/// `a XOR b`
#[inline]
pub fn xor<NA: Truth, NB: Truth>(a: Term<bool, NA>, b: Term<bool, NB>) -> Term<bool, Or<NA, NB>> {
    Term::new(a.0.zip(b.0).map(|(a, b)| a != b))
}

/// `a IS NULL`
#[inline]
pub fn is_null<T, N>(a: Term<T, N>) -> Term<bool, No> {
    Term::sure(a.0.is_none())
}

/// One of two things whose types may differ. [`Merge`](crate::probe::Merge) finds a type for both.
#[derive(Clone)]
pub enum Either<A, B> {
    /// The first.
    Left(A),
    /// The second.
    Right(B),
}

impl<A, B> Either<A, B> {
    /// The same part of whichever it is.
    #[inline]
    pub fn pick<X: Clone, Y: Clone>(&self, left: impl Fn(&A) -> &X, right: impl Fn(&B) -> &Y) -> Either<X, Y> {
        match self {
            Self::Left(a) => Either::Left(left(a).clone()),
            Self::Right(b) => Either::Right(right(b).clone()),
        }
    }
}

/// `coalesce(a, b)`, which can be null only if both can.
#[inline]
pub fn coalesce<A, NA: Truth, B, NB: Truth>(
    a: Term<A, NA>,
    b: impl FnOnce() -> Outcome<Term<B, NB>>,
) -> Outcome<Either<Term<A, No>, Term<B, NA::And<NB>>>> {
    Ok(match a.0 {
        Some(a) => Either::Left(Term::sure(a)),
        None => Either::Right(Term::new(b()?.0)),
    })
}
