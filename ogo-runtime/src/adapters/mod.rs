//! What the attributes of `#[derive(Queryable)]` turn a field into, and the code that derived impls share.

#[macro_use]
mod leaf;

mod arena;
mod blind;
mod converted;
mod generic;
mod keys;
mod lifetimes;
mod named;
mod nest;
mod opaque;
mod placeholder;
mod pointers;
mod probe;
mod relationship;
mod scalar;

pub use arena::{Arena, HasArena, Newtype, Same, Storage};
pub use converted::{Converted, Converts, Mirror, NoOutline, Outline, UseResult};
pub use generic::{Begins, Generic, NoLead, PassesNot, Passing, ToLead, is_yes};
pub use keys::Keys;
pub use named::{ByName, Named};
pub(crate) use nest::Place;
pub use nest::{Layer, Nest, Nesting, Shallow};
pub use opaque::{Opaque, OpaqueOption};
pub use placeholder::Placeholder;
pub use pointers::Pointers;
pub(crate) use pointers::{Pointee, Pointer};
pub use probe::{Probe, Unproved};
pub use relationship::{Surely, each_target, target_positions, walk_target};
pub use scalar::{NotScalar, Scalar, Typing, Untyped, scalar_code};

/// Tells apart the shapes of two versions of one crate.
pub const fn version_hash(version: Option<&str>) -> u64 {
    match version {
        Some(version) => crate::schema::name_hash(version),
        None => 0,
    }
}
