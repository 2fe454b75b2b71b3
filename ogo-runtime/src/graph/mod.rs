//! Nodes and relationships inside a query, and the ways to find them.

mod any_node;
mod node;
mod relationship;

pub use any_node::*;
pub use node::*;
pub use relationship::*;
