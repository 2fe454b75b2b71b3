//! Numbers, text and booleans.

use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String};
use core::num::{NonZero, Saturating, Wrapping};
use core::time::Duration;

use crate::value::{Number, Val};
use crate::write::{Misfit, Slot};

macro_rules! scalars {
    ($($type:ty),+ => |$value:ident| $from:expr, |$this:ident| $to:expr, $filler:expr) => {$(
        #[allow(clippy::useless_conversion, reason = "one expression serves several types")]
        impl Slot for $type {
            #[inline(always)]
            fn from_val($value: &Val<'_>) -> Result<Self, Misfit> {
                $from
            }

            #[inline(always)]
            fn to_val<'q>(&self) -> Val<'q> {
                let $this = self;
                $to
            }

            fn filler(_: u8) -> Option<Self> {
                Some($filler)
            }
        }
    )+};
}

#[inline(always)]
fn integer<T: TryFrom<i64> + TryFrom<i128> + TryFrom<u128>>(value: &Val<'_>) -> Result<T, Misfit> {
    match *value {
        Val::Number(Number::Integer(number)) => number.try_into().ok(),
        Val::Number(Number::Wide(number)) => number.try_into().ok(),
        Val::Number(Number::Huge(number)) => number.try_into().ok(),
        _ => return Err(Misfit::of(value)),
    }
    .ok_or(Misfit::Range)
}

#[inline(always)]
fn float(value: &Val<'_>) -> Result<f64, Misfit> {
    if let Val::Number(number) = value { Ok(number.to_f64()) } else { Err(Misfit::of(value)) }
}

#[inline(always)]
fn narrow_float(wide: f64) -> Result<f32, Misfit> {
    Some(wide as f32).filter(|narrow| narrow.is_finite() == wide.is_finite()).ok_or(Misfit::Range)
}

#[inline(always)]
fn text<'v>(value: &'v Val<'_>) -> Result<&'v str, Misfit> {
    if let Val::Text(text) = value { Ok(text) } else { Err(Misfit::of(value)) }
}

fn duration(nanoseconds: u128) -> Result<Duration, Misfit> {
    (nanoseconds <= Duration::MAX.as_nanos()).then(|| Duration::from_nanos_u128(nanoseconds)).ok_or(Misfit::Range)
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        scalars!($type => |value| integer(value), |this| (*this).into(), 0);
        scalars!(Wrapping<$type>, Saturating<$type> => |value| integer(value).map(Self), |this| this.0.into(), Self(0));
        scalars!(NonZero<$type> => |value| Self::new(integer(value)?).ok_or(Misfit::Range), |this| this.get().into(), Self::MAX);
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
scalars!(f64 => |value| float(value), |this| (*this).into(), 0.0);
scalars!(f32 => |value| narrow_float(float(value)?), |this| (*this).into(), 0.0);
scalars!(bool => |value| if let Val::Bool(truth) = *value { Ok(truth) } else { Err(Misfit::of(value)) }, |this| (*this).into(), false);
scalars!(char => |value| text(value)?.parse().map_err(|_| Misfit::Range), |this| String::from(*this).into(), '\0');
scalars!(String, Box<str>, Rc<str>, Cow<'static, str> =>
    |value| text(value).map(String::from).map(Self::from), |this| String::from(&**this).into(), "".into());
#[cfg(target_has_atomic = "ptr")]
scalars!(alloc::sync::Arc<str> => |value| text(value).map(Self::from), |this| String::from(&**this).into(), "".into());
#[cfg(feature = "std")]
scalars!(std::path::PathBuf, std::ffi::OsString =>
    |value| text(value).map(Self::from), |this| alloc::format!("{}", this.display()).into(), Self::new());
scalars!(Duration => |value| duration(integer(value)?), |this| this.as_nanos().into(), Self::ZERO);
scalars!(() => |value| matches!(value, Val::Null).then_some(()).ok_or(Misfit::Type), |_this| Val::Null, ());
