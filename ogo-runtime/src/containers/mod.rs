//! The accessor traits for the types of `std` and of other crates.

mod collection;

pub use collection::Collection;
