//! Nodes and relationships inside a query, and the ways to find them.

mod any_node;
#[cfg(feature = "store")]
mod captured;
mod cycles;
#[cfg(feature = "store")]
mod fieldless;
mod hop;
mod incoming;
mod label;
mod node;
mod objects;
mod open_scan;
mod preorder;
mod relationship;
mod roots;
mod scan;
mod search;
mod sets;
mod targets;
mod trails;

pub use any_node::*;
pub use cycles::Cycles;
pub use hop::*;
pub use incoming::{ReverseHop, ReverseIndex};
pub use label::*;
pub use node::*;
pub use objects::*;
pub use relationship::*;
pub use roots::*;
pub use sets::NodeSet;
pub use targets::Targets;
pub use trails::*;
