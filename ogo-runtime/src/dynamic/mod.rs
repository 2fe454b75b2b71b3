//! Queries whose labels and properties are names, looked up when they run.
//!
//! Every node of such a query is an [`AnyNode`](crate::graph::AnyNode), whether it is an object or lies in a store, so
//! one compiled query serves both. Nothing here depends on the query's text being known at build time.

mod changes;
mod given;
mod graph;
mod hop;
mod membership;
mod property;
mod seek;
#[cfg(feature = "store")]
pub mod store;

pub use changes::Changes;
pub use given::Given;
pub use graph::{DynamicGraph, NameId, each};
pub use hop::DynamicHop;
pub use membership::Membership;
pub use property::ReadProperty;
pub use seek::Seeker;
