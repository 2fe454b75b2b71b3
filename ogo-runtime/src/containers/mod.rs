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

mod pointers;
mod std_collections;
mod tuples;

pub use collection::Collection;
pub use mapping::Mapping;
pub use objects::{DynQueryable, Dynamic, Objects};
pub use wrapper::Wrapper;
