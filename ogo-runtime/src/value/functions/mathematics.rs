//! Functions of numbers.

use core::f64::consts;

use super::null_or_mismatch;
use crate::context::{Context, Outcome};
use crate::value::{Val, float};

/// `e()`
#[inline]
pub fn e(_: &Context) -> Outcome<Val<'_>> {
    Ok(consts::E.into())
}

/// `pi()`
#[inline]
pub fn pi(_: &Context) -> Outcome<Val<'_>> {
    Ok(consts::PI.into())
}

/// `abs(x)`, which is an integer if `x` is.
#[inline(always)]
pub fn abs<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
    match x.into_number() {
        Ok(number) => Ok(Val::Number(number.abs(cx)?)),
        Err(other) => null_or_mismatch(cx, &other, "abs()", "a number"),
    }
}

macro_rules! of_float {
    ($($name:ident $spelling:literal $function:expr;)*) => {$(
        #[doc = concat!("`", $spelling, "(x)`")]
        #[inline(always)]
        pub fn $name<'q>(cx: &'q Context, x: Val<'q>) -> Outcome<Val<'q>> {
            match x.into_number() {
                Ok(number) => Ok(Val::from($function(number.to_f64()))),
                Err(other) => null_or_mismatch(cx, &other, concat!($spelling, "()"), "a number"),
            }
        }
    )*};
}

of_float! {
    ceil "ceil" float::ceil;
    floor "floor" float::floor;
    round "round" float::round;
    sign "sign" |x| i64::from(x > 0.0) - i64::from(x < 0.0);
    sqrt "sqrt" float::sqrt;
    exp "exp" float::exp;
    log "log" float::log;
    log10 "log10" float::log10;
    sin "sin" float::sin;
    cos "cos" float::cos;
    tan "tan" float::tan;
    cot "cot" |x| 1.0 / float::tan(x);
    asin "asin" float::asin;
    acos "acos" float::acos;
    atan "atan" float::atan;
    degrees "degrees" f64::to_degrees;
    radians "radians" f64::to_radians;
    haversin "haversin" |x| (1.0 - float::cos(x)) / 2.0;
    is_nan "isNaN" f64::is_nan;
}

/// `atan2(y, x)`
#[inline]
pub fn atan2<'q>(cx: &'q Context, y: Val<'q>, x: Val<'q>) -> Outcome<Val<'q>> {
    match (&y, &x) {
        (Val::Number(y), Val::Number(x)) => Ok(float::atan2(y.to_f64(), x.to_f64()).into()),
        (Val::Number(_), other) | (other, _) => null_or_mismatch(cx, other, "atan2()", "numbers"),
    }
}
