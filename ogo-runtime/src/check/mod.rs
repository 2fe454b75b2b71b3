//! Assertions and invariants, and the violations that explain them.

mod constructed;
mod enforce;
mod evidence;
mod reveal;
mod show;
mod sketch;
mod violation;
mod ways;

pub use constructed::*;
pub use enforce::*;
pub use evidence::Evidence;
pub(crate) use reveal::reveal;
pub use show::Debugged;
pub use violation::{Claim, Finding, Violation};
