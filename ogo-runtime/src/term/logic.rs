//! Three-valued logic, and expressions that choose between values.

use super::operand::expected;
use super::{Operand, Or, Peek, Term};
use crate::context::{Context, Outcome};
use crate::schema::{No, Truth};

/// A term as a truth value.
#[inline(always)]
pub fn truth<'q, T: Operand<'q>, N>(cx: &'q Context, term: Term<T, N>) -> Outcome<Term<bool, N>> {
    match term.0.as_ref().map(T::peek) {
        None => Ok(Term::new(None)),
        Some(Peek::Bool(truth)) => Ok(Term::new(Some(truth))),
        Some(_) => Err(expected(cx, "a boolean", &term.into_val(cx)?)),
    }
}

impl<N> Term<bool, N> {
    /// Whether it is true, and neither false nor null.
    #[inline(always)]
    pub fn holds(self) -> bool {
        matches!(self.0, Some(true))
    }
}

/// `NOT a`
#[inline(always)]
pub fn not<N>(a: Term<bool, N>) -> Term<bool, N> {
    Term::new(a.0.map(|truth| !truth))
}

#[inline(always)]
fn unless_decided<NA: Truth, NB: Truth>(
    decisive: bool,
    a: Term<bool, NA>,
    b: impl FnOnce() -> Outcome<Term<bool, NB>>,
) -> Outcome<Term<bool, Or<NA, NB>>> {
    if a.0 == Some(decisive) {
        return Ok(Term::new(a.0));
    }
    let b = b()?.0;
    Ok(Term::new(if b == Some(decisive) { b } else { a.0.and(b) }))
}

/// `a AND b`
#[inline(always)]
pub fn and<NA: Truth, NB: Truth>(
    a: Term<bool, NA>,
    b: impl FnOnce() -> Outcome<Term<bool, NB>>,
) -> Outcome<Term<bool, Or<NA, NB>>> {
    unless_decided(false, a, b)
}

/// `a OR b`
#[inline(always)]
pub fn or<NA: Truth, NB: Truth>(
    a: Term<bool, NA>,
    b: impl FnOnce() -> Outcome<Term<bool, NB>>,
) -> Outcome<Term<bool, Or<NA, NB>>> {
    unless_decided(true, a, b)
}

/// `a XOR b`
#[inline(always)]
pub fn xor<NA: Truth, NB: Truth>(
    a: Term<bool, NA>,
    b: impl FnOnce() -> Outcome<Term<bool, NB>>,
) -> Outcome<Term<bool, Or<NA, NB>>> {
    Ok(Term::new(a.0.zip(b()?.0).map(|(a, b)| a != b)))
}

/// `a IS NULL`
#[inline(always)]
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
    #[inline(always)]
    pub fn pick<X: Clone, Y: Clone>(&self, left: impl Fn(&A) -> &X, right: impl Fn(&B) -> &Y) -> Either<X, Y> {
        match self {
            Self::Left(a) => Either::Left(left(a).clone()),
            Self::Right(b) => Either::Right(right(b).clone()),
        }
    }
}

/// `coalesce(a, b)`, which can be null only if both can.
#[inline(always)]
#[expect(clippy::type_complexity, reason = "an alias would only hide the two sides")]
pub fn coalesce<A, NA: Truth, B, NB: Truth>(
    a: Term<A, NA>,
    b: impl FnOnce() -> Outcome<Term<B, NB>>,
) -> Outcome<Either<Term<A, No>, Term<B, NA::And<NB>>>> {
    Ok(match a.0 {
        Some(a) => Either::Left(Term::sure(a)),
        None => Either::Right(Term::new(b()?.0)),
    })
}
