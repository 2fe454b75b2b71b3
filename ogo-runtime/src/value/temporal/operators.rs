//! Arithmetic with durations. Each operator gives `None` for operands that it does not take.

use super::{Duration, Form, Point, Result, Temporal};
use crate::value::Val;

fn form<'a>(value: &'a Val<'_>) -> Option<&'a Form> {
    if let Val::Temporal(Temporal(form)) = value { Some(form) } else { None }
}

fn duration<'a>(value: &'a Val<'_>) -> Option<&'a Duration> {
    if let Form::Duration(duration) = form(value)? { Some(duration) } else { None }
}

fn plus(form: &Form, duration: &Duration) -> Result<Temporal> {
    match form {
        Form::Point(point) => point.plus(duration).map(Point::into_temporal),
        Form::Duration(first) => first.plus(duration).map(Duration::into_temporal),
    }
}

pub fn add(a: &Val<'_>, b: &Val<'_>) -> Option<Result<Temporal>> {
    let (form, duration) = form(a).zip(duration(b)).or_else(|| form(b).zip(duration(a)))?;
    Some(plus(form, duration))
}

pub fn subtract(a: &Val<'_>, b: &Val<'_>) -> Option<Result<Temporal>> {
    let (form, duration) = (form(a)?, duration(b)?);
    Some(duration.negated().and_then(|duration| plus(form, &duration)))
}

pub fn multiply(a: &Val<'_>, b: &Val<'_>) -> Option<Result<Temporal>> {
    let ((other, &Val::Number(factor)) | (&Val::Number(factor), other)) = (a, b) else { return None };
    Some(duration(other)?.times(factor).map(Duration::into_temporal))
}

pub fn divide(a: &Val<'_>, b: &Val<'_>) -> Option<Result<Temporal>> {
    let &Val::Number(divisor) = b else { return None };
    Some(duration(a)?.divided_by(divisor).map(Duration::into_temporal))
}

pub fn negate(a: &Val<'_>) -> Option<Result<Temporal>> {
    Some(duration(a)?.negated().map(Duration::into_temporal))
}

impl Temporal {
    pub(crate) fn is_duration(&self) -> bool {
        matches!(self.0, Form::Duration(_))
    }

    /// `None` unless `other` is a duration.
    pub(crate) fn plus(&self, other: &Self) -> Option<Result<Self>> {
        if let Form::Duration(duration) = &other.0 { Some(plus(&self.0, duration)) } else { None }
    }
}
