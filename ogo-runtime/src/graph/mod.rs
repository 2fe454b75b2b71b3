//! Nodes and relationships inside a query, and the ways to find them.

mod any_data;
mod any_node;
mod arena_search;
#[cfg(feature = "store")]
mod captured;
mod cycles;
mod erased;
#[cfg(feature = "store")]
mod fieldless;
mod hop;
mod incoming;
mod label;
mod named_scan;
mod node;
mod objects;
mod open_scan;
mod owned_scan;
mod owned_walk;
mod preorder;
mod relationship;
mod roots;
mod scan;
mod search;
mod sets;
mod shortest;
mod targets;
mod trails;

pub use any_data::AnyData;
pub use any_node::*;
pub use cycles::Cycles;
pub use erased::{ErasedNode, Following, Receiver};
pub use hop::*;
pub use incoming::{ReverseHop, ReverseIndex};
pub use label::*;
pub(crate) use named_scan::NamedScan;
pub use node::*;
pub use objects::*;
pub use owned_scan::OwnedScan;
pub use owned_walk::OwnedWalks;
pub use preorder::{Alone, Run, Siblings};
pub use relationship::*;
pub use roots::*;
pub use sets::NodeSet;
pub use targets::Targets;
pub use trails::*;
