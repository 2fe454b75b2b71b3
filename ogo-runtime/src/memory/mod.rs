//! All the `unsafe` code of ogo. The manual's page on soundness gives the argument as a whole.

mod cast;
mod frames;
mod node_ref;
mod reference;
mod shape_ref;

pub use cast::View;
pub(crate) use frames::Frames;
pub use frames::{StableGuard, Way};
pub use node_ref::NodeRef;
pub use reference::{Exit, Ref, Scope};
pub use shape_ref::ShapeRef;
