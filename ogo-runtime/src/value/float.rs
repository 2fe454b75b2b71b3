//! The functions of floats that `core` lacks.

#[cfg(all(not(feature = "std"), unix))]
use crate::memory::libm;

macro_rules! functions {
    ($($name:ident($($argument:ident),+) = $method:ident;)*) => {$(
        #[doc = concat!("`f64::", stringify!($method), "`, with or without `std`.")]
        #[inline]
        pub fn $name($($argument: f64),+) -> f64 {
            #[cfg(feature = "std")]
            return f64::$method($($argument),+);
            #[cfg(not(feature = "std"))]
            return libm::$name($($argument),+);
        }
    )*};
}

functions! {
    floor(x) = floor;
    ceil(x) = ceil;
    sqrt(x) = sqrt;
    exp(x) = exp;
    log(x) = ln;
    log10(x) = log10;
    sin(x) = sin;
    cos(x) = cos;
    tan(x) = tan;
    asin(x) = asin;
    acos(x) = acos;
    atan(x) = atan;
    atan2(y, x) = atan2;
    pow(base, exponent) = powf;
}

/// The nearest whole number. Ties go up, as in Cypher and unlike in Rust.
#[inline]
pub fn round(x: f64) -> f64 {
    // Adding a half before taking the floor would itself round.
    let below = floor(x);
    if x - below >= 0.5 { below + 1.0 } else { below }
}
