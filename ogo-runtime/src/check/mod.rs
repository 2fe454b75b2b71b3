//! Assertions and invariants, and the violations that explain them.

mod constructed;
mod enforce;
mod evidence;
mod show;
mod violation;
mod ways;

pub use constructed::*;
pub use enforce::*;
pub use evidence::Evidence;
pub use show::Debugged;
pub use violation::{Claim, Finding, Violation};
