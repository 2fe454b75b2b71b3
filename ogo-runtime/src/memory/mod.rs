//! All the `unsafe` code of ogo. The manual's page on soundness gives the argument as a whole.

mod cast;
mod frames;
mod glance;
mod guards;
#[cfg(all(feature = "interrupt", unix))]
mod interrupt;
#[cfg(all(not(feature = "std"), unix))]
pub(crate) mod libm;
mod node_ref;
mod raw;
mod reference;
mod shape_ref;
mod stack;

pub(crate) use cast::Parcel;
pub use cast::{Block, Erased, View};
pub(crate) use frames::Frames;
pub use frames::{StableGuard, Way};
pub use glance::Author;
pub(crate) use glance::Glance;
#[cfg(feature = "std")]
pub(crate) use guards::{Lock, Refusal};
#[cfg(all(feature = "interrupt", unix))]
pub use interrupt::CaughtInterrupt;
pub use node_ref::NodeRef;
pub(crate) use raw::Computed;
pub use raw::{Trusted, Wraps};
pub use reference::{Exit, Ref, Scope};
pub use shape_ref::ShapeRef;
pub(crate) use stack::{Buffer, Stack};
