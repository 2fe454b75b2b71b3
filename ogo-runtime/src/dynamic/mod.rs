//! Queries whose labels and properties are names, looked up when they run.

mod changes;
#[cfg(feature = "store")]
pub mod store;

pub use changes::Changes;
