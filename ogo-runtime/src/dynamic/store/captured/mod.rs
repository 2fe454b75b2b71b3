//! Live objects in a store.
//!
//! A store keeps only the pointers that it was given. Which nodes they amount to is worked out by each query, for one
//! type at a time and only when it is asked.

mod boundary;
mod group;
mod list;
mod members;
mod places;

pub(crate) use boundary::Boundary;
pub use group::{Group, Holder, Pointer};
pub use list::{Capture, Captured, Captures, Depth, SharedCaptures};
pub(crate) use members::Members;
pub(crate) use places::Places;
pub use places::{Anchor, find_holders};
