//! The schema-less graph store of ogo. Depend on `ogo` with the feature `store` instead.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod adjacency;
mod anchors;
mod columns;
mod editor;
mod export;
mod growth;
pub mod import;
mod index;
mod names;
mod nodes;
mod number_set;
mod relationships;
mod snapshot;
mod store;
mod tables;
mod transaction;

pub use export::{Export, ExportError, Format};
pub use snapshot::Source;
pub use store::{Capturable, LocalStore, Store};
