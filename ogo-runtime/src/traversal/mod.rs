//! `traverse!`: a depth-first walk that carries a token for each step of a strategy that it may be on.

/// Calls a macro for each tuple of up to this many types.
macro_rules! for_tuples {
    ($macro:ident:) => {};
    ($macro:ident: $first:ident $($rest:ident)*) => {
        $macro!($first $($rest)*);
        for_tuples!($macro: $($rest)*);
    };
}

mod change;
mod guide;
mod kinds;
mod road_map;
mod tables;
mod visitor;
mod walk;

pub use change::*;
pub use guide::*;
pub use kinds::Kinds;
pub use tables::*;
pub use visitor::*;
