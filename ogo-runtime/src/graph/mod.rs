//! Nodes and relationships inside a query, and the ways to find them.

mod any_node;
mod cycles;
mod hop;
mod incoming;
mod label;
mod node;
mod objects;
mod relationship;
mod roots;
mod scan;
mod search;
mod sets;
mod trails;

pub use any_node::*;
pub use cycles::Cycles;
pub use hop::*;
pub use incoming::{ReverseHop, ReverseIndex, Targets};
pub use label::*;
pub use node::*;
pub use objects::*;
pub use relationship::*;
pub use roots::*;
pub use sets::NodeSet;
pub use trails::*;
