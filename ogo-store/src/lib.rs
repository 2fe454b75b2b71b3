//! The schema-less graph store of ogo. Depend on `ogo` with the feature `store` instead.

#![forbid(unsafe_code)]

mod adjacency;
mod columns;
mod editor;
mod growth;
pub mod import;
mod index;
mod names;
mod nodes;
mod number_set;
mod relationships;
mod store;
mod tables;
mod transaction;

pub use store::Store;
