//! The feature `store`.

pub use ogo_store::Store;
