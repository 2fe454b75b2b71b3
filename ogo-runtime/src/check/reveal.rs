//! Reading a `K` that has no bounds, when it turns out to be a number, a boolean or text.

use alloc::{boxed::Box, string::String};

use crate::memory::Ref;
use crate::value::Val;

/// A copy of the value if it is of a type that has a literal. It is only shown: a query never computes with it.
pub(crate) fn reveal<'q, T: ?Sized>(at: Ref<'q, T>) -> Option<Val<'q>> {
    macro_rules! try_each {
        ($($($type:ty),+ => |$value:ident| $copy:expr;)+) => {$($(
            if let Some($value) = at.relabel::<$type>().map(Ref::get) {
                return Some($copy.into());
            }
        )+)+};
    }
    try_each! {
        bool, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64 => |scalar| *scalar;
        char => |letter| String::from(*letter);
        // Whatever lifetime the reference truly has, it outlives the borrow of it.
        &'q str, String, Box<str> => |text| String::from(&text[..]);
    }
    None
}
