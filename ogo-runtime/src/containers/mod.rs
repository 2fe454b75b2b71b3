//! The accessor traits for the types of `std` and of other crates.
//!
//! Each kind of container has one small trait, and a macro that derives the accessor traits from it.

#[macro_use]
mod objects;
#[macro_use]
mod property;
#[macro_use]
mod wrapper;
#[macro_use]
pub mod collection;
#[macro_use]
pub mod mapping;
#[macro_use]
pub mod layer;

mod cells;
mod ecosystem;
#[cfg(any(feature = "std", feature = "petgraph"))]
mod erase;
#[cfg(feature = "std")]
mod locks;
mod pointers;
mod std_collections;
mod third_party;
mod tuples;
#[cfg(feature = "std")]
mod waiting;

pub use collection::Collection;
#[cfg(any(feature = "std", feature = "petgraph"))]
pub(crate) use erase::Erase;
pub use mapping::Mapping;
pub use objects::{AsNode, DynQueryable, Dynamic, Objects};
pub use wrapper::Wrapper;
