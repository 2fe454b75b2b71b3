//! Arithmetic, and the operators on text.

use super::class::{self, Class, Pair, Rules, RulesOf};
use super::compare::with_texts;
use super::{Operand, Or, Peek, Term};
use crate::context::{Context, Outcome};
use crate::schema::Truth;
use crate::value::{Number, Val, operators};

/// The type of a computed value of class `C`.
pub type Computed<'q, C> = <C as Class>::Computed<'q>;

/// The class of `-a`, `abs(a)` and `sum(a)` for an operand of class `C`.
pub type Numeric<C> = <RulesOf<C, class::Integer> as Rules>::Result;

type SumOf<A, B> = <RulesOf<A, B> as Rules>::Sum;
type ResultOf<A, B> = <RulesOf<A, B> as Rules>::Result;
type PowerOf<A, B> = ResultOf<ResultOf<A, B>, class::Float>;

macro_rules! arithmetic {
    ($($(#[$doc:meta])* $name:ident -> $class:ident $(where $left:ty: $bound:path)?, |$cx:pat_param, $a:ident, $b:ident| $numbers:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name<'q, A: Operand<'q, Class: Pair<B::Class>>, NA: Truth, B: Operand<'q>, NB: Truth>(
            cx: &'q Context,
            a: Term<A, NA>,
            b: Term<B, NB>,
        ) -> Outcome<Term<Computed<'q, $class<A::Class, B::Class>>, Or<NA, NB>>>
        $(where $left: $bound)?
        {
            let (Some(a), Some(b)) = (a.0, b.0) else { return Ok(Term::new(None)) };
            let $cx = cx;
            let result = match (a.peek(), b.peek()) {
                (Peek::Number($a), Peek::Number($b)) => Val::Number($numbers),
                _ => operators::$name(cx, a.into_val(cx)?, b.into_val(cx)?)?,
            };
            Term::computed(cx, result)
        }
    )*};
}

arithmetic! {
    /// `a + b`
    add -> SumOf, |cx, a, b| a.add(b, cx)?;
    /// `a - b`
    subtract -> ResultOf, |cx, a, b| a.subtract(b, cx)?;
    /// `a * b`
    multiply -> ResultOf, |cx, a, b| a.multiply(b, cx)?;
    /// `a / b`
    divide -> ResultOf, |cx, a, b| a.divide(b, cx)?;
    /// `a % b`
    remainder -> ResultOf, |cx, a, b| a.remainder(b, cx)?;
    /// `a ^ b`
    power -> PowerOf where ResultOf<A::Class, B::Class>: Pair<class::Float>, |_, a, b| Number::Float(a.power(b));
}

/// `a || b`
#[inline]
pub fn concatenate<'q, A: Operand<'q, Class: Pair<B::Class>>, NA: Truth, B: Operand<'q>, NB: Truth>(
    cx: &'q Context,
    a: Term<A, NA>,
    b: Term<B, NB>,
) -> Outcome<Term<Computed<'q, SumOf<A::Class, B::Class>>, Or<NA, NB>>> {
    Term::computed(cx, operators::concatenate(cx, a.into_val(cx)?, b.into_val(cx)?)?)
}

/// `-a`
#[inline]
pub fn negate<'q, A: Operand<'q>, N: Truth>(
    cx: &'q Context,
    a: Term<A, N>,
) -> Outcome<Term<Computed<'q, Numeric<A::Class>>, N>> {
    match a.0.as_ref().map(A::peek) {
        Some(Peek::Number(number)) => Term::computed(cx, Val::Number(number.negate(cx)?)),
        _ => Term::computed(cx, operators::negate(cx, a.into_val(cx)?)?),
    }
}

/// `+a`
#[inline]
pub fn plus<'q, A: Operand<'q>, N: Truth>(
    cx: &'q Context,
    a: Term<A, N>,
) -> Outcome<Term<Computed<'q, Numeric<A::Class>>, N>> {
    Term::computed(cx, operators::plus(cx, a.into_val(cx)?)?)
}

/// Whether an operand may turn out not to be text.
pub(super) type NotText<'q, A> =
    Or<<A as Operand<'q>>::Vague, <<RulesOf<<A as Operand<'q>>::Class, class::Text> as Rules>::Equates as Truth>::Not>;

macro_rules! text_tests {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        // Only inlined is the length of a literal known, which saves a call of `memcmp`.
        #[inline(always)]
        pub fn $name<'q, A: Operand<'q>, NA: Truth, B: Operand<'q>, NB: Truth>(
            cx: &'q Context,
            a: Term<A, NA>,
            b: Term<B, NB>,
        ) -> Outcome<Term<bool, Or<Or<NA, NB>, Or<NotText<'q, A>, NotText<'q, B>>>>> {
            let (Some(a), Some(b)) = (a.0, b.0) else { return Ok(Term::new(None)) };
            match with_texts(a.peek(), b.peek(), #[inline(always)] |a, b| a.$name(b)) {
                Some(truth) => Ok(Term::new(Some(truth))),
                None => Term::computed(cx, operators::$name(cx, a.into_val(cx)?, b.into_val(cx)?)?),
            }
        }
    )*};
}

text_tests! {
    /// `a STARTS WITH b`
    starts_with;
    /// `a ENDS WITH b`
    ends_with;
    /// `a CONTAINS b`
    contains;
}
