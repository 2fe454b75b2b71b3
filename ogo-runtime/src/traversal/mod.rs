//! `traverse!`: a depth-first walk that carries a token for each step of a strategy that it may be on.

mod guide;
mod kinds;
mod road_map;
mod tables;
mod visitor;
mod walk;

pub use guide::*;
pub use kinds::Kinds;
pub use tables::*;
pub use visitor::*;
