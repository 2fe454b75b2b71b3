//! The functions of Cypher. Each gives null if an argument is null, but for `nullIf`.

mod conversion;
mod graph;
mod list;
mod mathematics;
#[cfg(feature = "std")]
mod system;
mod text;

pub use conversion::*;
pub use graph::*;
pub use list::*;
pub use mathematics::*;
#[cfg(feature = "std")]
pub use system::*;
pub use text::*;

use super::Val;
use super::compare::equals;
use crate::context::{Context, Outcome};

/// `nullIf(a, b)`: null if they are equal, else `a`.
pub fn null_if<'q>(cx: &'q Context, a: Val<'q>, b: Val<'q>) -> Outcome<Val<'q>> {
    Ok(if equals(cx, &a, &b)? == Some(true) { Val::Null } else { a })
}

/// The result for an argument that is not what `function` takes: null for null, else an error.
#[inline]
fn null_or_mismatch<'q>(cx: &Context, argument: &Val<'_>, function: &str, takes: &str) -> Outcome<Val<'q>> {
    match argument {
        Val::Null => Ok(Val::Null),
        other => Err(other.mismatch(cx, function, takes)),
    }
}
