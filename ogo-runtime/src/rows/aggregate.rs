//! The aggregate functions. Each skips nulls, and keeps no more than its answer needs.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::marker::PhantomData;

use crate::context::{Context, Flow, Halt, Outcome};
use crate::error::ErrorKind;
use crate::schema::{No, Yes};
use crate::term::{Computed, FromVal, List, Numeric, Operand, Order, Orders, Peek, Term};
use crate::value::{Number, Val, functions};

/// `count`
#[derive(Default)]
pub struct Count(pub i64);

impl Count {
    /// Counts a value that is not null.
    #[inline]
    pub fn add<T, N>(&mut self, _: &Context, value: Term<T, N>) -> Flow {
        self.add_if(value.0.is_some());
        Ok(())
    }

    /// Counts a row without a branch.
    #[inline]
    pub fn add_if(&mut self, counts: bool) {
        self.0 = self.0.wrapping_add(counts.into());
    }

    /// The result.
    #[inline]
    pub fn finish(self, _: &Context) -> Outcome<Term<i64, No>> {
        Ok(Term::sure(self.0))
    }
}

#[inline]
fn number<'q, T: Operand<'q>>(cx: &'q Context, value: T) -> Outcome<Number> {
    match value.peek() {
        Peek::Number(number) => Ok(number),
        _ => f64::from_val(cx, value.into_val(cx)?).map(Number::Float),
    }
}

macro_rules! defaults {
    ($([$($generics:tt)*] $type:ty = $default:expr;)*) => {$(
        impl<$($generics)*> Default for $type {
            #[inline]
            fn default() -> Self {
                $default
            }
        }
    )*};
}

defaults! {
    [T] Sum<T> = Self { integers: 0, others: Others::None, operand: PhantomData };
    [T] Avg<T> = Self(Sum::default(), 0);
    [T, const MAX: bool] Extreme<T, MAX> = Self(None);
    [T] Collect<T> = Self(Vec::new());
    [T] Percentile<T> = Self(Vec::new(), 0.0);
}

/// `sum`. Integers add up exactly, so whether it overflows does not depend on the order of the rows.
pub struct Sum<T> {
    integers: i128,
    others: Others,
    operand: PhantomData<fn(T)>,
}

/// The total of what is not an integer.
enum Others {
    None,
    Floats(f64),
    /// Boxed, so that a sum of numbers takes no more room.
    #[cfg(feature = "temporal")]
    Durations(alloc::boxed::Box<crate::value::Temporal>),
}

impl<'q, T: Operand<'q>> Sum<T> {
    /// Takes a value.
    #[inline]
    pub fn add<N>(&mut self, cx: &'q Context, value: Term<T, N>) -> Flow {
        let Some(value) = value.0 else { return Ok(()) };
        #[cfg(feature = "temporal")]
        if !matches!(value.peek(), Peek::Number(_)) {
            return self.others.add_duration(cx, value.into_val(cx)?);
        }
        self.add_number(cx, number(cx, value)?)
    }

    /// Takes a value that is known to be a number.
    #[inline(always)]
    pub fn add_number(&mut self, cx: &Context, number: Number) -> Flow {
        let overflow = || overflow(cx);
        match number {
            Number::Integer(integer) if size_of::<T>() <= 8 => {
                self.integers = self.integers.wrapping_add(integer.into())
            }
            Number::Integer(integer) => {
                self.integers = self.integers.checked_add(integer.into()).ok_or_else(overflow)?
            }
            Number::Wide(integer) => self.integers = self.integers.checked_add(integer).ok_or_else(overflow)?,
            Number::Huge(_) => return Err(overflow()),
            Number::Float(float) => match &mut self.others {
                Others::None => self.others = Others::Floats(0.0 + float),
                Others::Floats(total) => *total += float,
                #[cfg(feature = "temporal")]
                Others::Durations(_) => return Err(mixed_sum(cx)),
            },
        }
        Ok(())
    }

    #[inline]
    fn total(&self) -> Number {
        match self.others {
            Others::Floats(floats) => Number::Float(floats + self.integers as f64),
            _ => self.integers.into(),
        }
    }

    /// The result.
    #[inline]
    pub fn finish(self, cx: &'q Context) -> Outcome<Term<Computed<'q, Numeric<T::Class>>, No>> {
        #[cfg(feature = "temporal")]
        if let Others::Durations(total) = self.others {
            return if self.integers == 0 { Term::computed(cx, Val::Temporal(*total)) } else { Err(mixed_sum(cx)) };
        }
        match self.total() {
            Number::Wide(_) | Number::Huge(_) => Err(overflow(cx)),
            total => Term::computed(cx, Val::Number(total)),
        }
    }
}

#[cold]
#[inline]
fn overflow(cx: &Context) -> Halt {
    cx.fail(ErrorKind::Overflow, format_args!("integer overflow in a sum"))
}

#[cfg(feature = "temporal")]
impl Others {
    #[cold]
    fn add_duration(&mut self, cx: &Context, value: Val<'_>) -> Flow {
        let duration = match value {
            Val::Temporal(temporal) if temporal.is_duration() => temporal,
            other => return Err(other.mismatch(cx, "a sum or a mean", "numbers or durations")),
        };
        match self {
            Self::None => *self = Self::Durations(duration.into()),
            Self::Durations(total) => **total = cx.check(total.plus(&duration).ok_or_else(|| mixed_sum(cx))?)?,
            Self::Floats(_) => return Err(mixed_sum(cx)),
        }
        Ok(())
    }
}

#[cfg(feature = "temporal")]
#[cold]
fn mixed_sum(cx: &Context) -> Halt {
    cx.fail(ErrorKind::InvalidType, format_args!("a sum or a mean cannot add numbers and durations"))
}

/// `avg`
pub struct Avg<T>(Sum<T>, u64);

impl<'q, T: Operand<'q>> Avg<T> {
    /// Takes a value.
    #[inline]
    pub fn add<N>(&mut self, cx: &'q Context, value: Term<T, N>) -> Flow {
        self.1 += u64::from(value.0.is_some());
        self.0.add(cx, value)
    }

    /// Takes a value that is known to be a number.
    #[inline(always)]
    pub fn add_number(&mut self, cx: &Context, number: Number) -> Flow {
        self.1 += 1;
        self.0.add_number(cx, number)
    }

    /// The result, for a column of floats.
    #[inline]
    pub fn finish(self, _cx: &Context) -> Outcome<Term<f64, Yes>> {
        #[cfg(feature = "temporal")]
        if let Others::Durations(_) = self.0.others {
            let problem = format_args!("this `avg` gives a float; for durations, write `avg(duration(…))`");
            return Err(_cx.fail(ErrorKind::InvalidType, problem));
        }
        Ok(Term::new((self.1 > 0).then(|| self.0.total().to_f64() / self.1 as f64)))
    }

    /// The result, which may be a duration.
    pub fn finish_any(self, cx: &'q Context) -> Outcome<Term<Val<'q>, Yes>> {
        #[cfg(feature = "temporal")]
        if let Others::Durations(_) = self.0.others {
            let total = self.0.finish(cx)?.into_val(cx)?;
            return crate::value::operators::divide(cx, total, self.1.into()).map(Term::dynamic);
        }
        self.finish(cx)?.into_val(cx).map(Term::dynamic)
    }
}

/// `min`, or with `MAX`, `max`.
pub struct Extreme<T, const MAX: bool>(Option<T>);

impl<'q, T: Orders<'q, T>, const MAX: bool> Extreme<T, MAX> {
    /// Takes a value.
    #[inline]
    pub fn add<N>(&mut self, cx: &'q Context, value: Term<T, N>) -> Flow {
        let Some(value) = value.0 else { return Ok(()) };
        let better = if MAX { Ordering::Greater } else { Ordering::Less };
        if self.0.as_ref().map_or(Ok(better), |best| T::Judge::order(cx, &value, best))? == better {
            self.0 = Some(value);
        }
        Ok(())
    }

    /// The result.
    #[inline]
    pub fn finish(self, _: &Context) -> Outcome<Term<T, Yes>> {
        Ok(Term::new(self.0))
    }
}

/// `collect`
pub struct Collect<T>(Vec<Term<T, No>>);

impl<T> Collect<T> {
    /// Takes a value.
    #[inline]
    pub fn add<N>(&mut self, _: &Context, value: Term<T, N>) -> Flow {
        if let Some(value) = value.0 {
            super::push(&mut self.0, Term::sure(value));
        }
        Ok(())
    }

    /// The result.
    #[inline]
    pub fn finish(self, _: &Context) -> Outcome<Term<List<T, No>, No>> {
        Ok(crate::term::list(self.0))
    }
}

/// `stDevP`, or with `SAMPLE`, `stDev`; by Welford's method.
#[derive(Default)]
pub struct Deviation<const SAMPLE: bool> {
    count: f64,
    mean: f64,
    squares: f64,
}

impl<const SAMPLE: bool> Deviation<SAMPLE> {
    /// Takes a value.
    #[inline]
    pub fn add<'q, T: Operand<'q>, N>(&mut self, cx: &'q Context, value: Term<T, N>) -> Flow {
        let Some(value) = value.0 else { return Ok(()) };
        let value = number(cx, value)?.to_f64();
        let distance = value - self.mean;
        self.count += 1.0;
        self.mean += distance / self.count;
        self.squares += distance * (value - self.mean);
        Ok(())
    }

    /// The result, which is 0 for fewer than two values.
    pub fn finish(self, cx: &Context) -> Outcome<Term<f64, No>> {
        let variance = if self.count < 2.0 { 0.0 } else { self.squares / (self.count - f64::from(u8::from(SAMPLE))) };
        Term::computed(cx, functions::sqrt(cx, variance.into())?)
    }
}

/// `percentileCont` and `percentileDisc`.
pub struct Percentile<T>(Vec<(Number, T)>, f64);

impl<'q, T: Operand<'q>> Percentile<T> {
    /// Takes a value, and the percentile that is asked for.
    pub fn add<N, P: Operand<'q>, NP>(&mut self, cx: &'q Context, value: Term<T, N>, percentile: Term<P, NP>) -> Flow {
        self.1 = f64::from_val(cx, percentile.into_val(cx)?)?;
        if !(0.0..=1.0).contains(&self.1) {
            return Err(cx.fail(ErrorKind::InvalidValue, format_args!("a percentile is from 0 to 1, not {}", self.1)));
        }
        value.0.map_or(Ok(()), |value| number(cx, value.clone()).map(|number| self.0.push((number, value))))
    }

    fn sort(&mut self) {
        self.0.sort_by(|a, b| a.0.order(b.0));
    }

    /// The result, interpolated between two values.
    pub fn continuous(mut self, _: &Context) -> Outcome<Term<f64, Yes>> {
        self.sort();
        let position = self.1 * self.0.len().saturating_sub(1) as f64;
        let (below, share) = (position as usize, position - (position as usize) as f64);
        let at = |position: usize| self.0.get(position).map(|value| value.0.to_f64());
        let above = at(below + 1).filter(|_| share > 0.0);
        Ok(Term::new(at(below).map(|low| above.map_or(low, |high| low + share * (high - low)))))
    }

    /// The result: the first value that has the given share of the values at or below it.
    pub fn discrete(mut self, _: &Context) -> Outcome<Term<T, Yes>> {
        self.sort();
        let rank = self.1 * self.0.len() as f64;
        let position = (rank as usize).saturating_sub(usize::from((rank as usize) as f64 == rank));
        Ok(Term::new(self.0.into_iter().nth(position).map(|value| value.1)))
    }
}
