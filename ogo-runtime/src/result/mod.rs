//! What a query hands to the user: rows, and values that outlive the run.

mod convert;
mod graph;
mod literal;
mod node;
mod owned;
#[cfg(feature = "serde")]
pub mod serde;
mod set;
mod table;
#[cfg(test)]
mod tests;
mod transfer;
mod value;

pub use graph::{Path, Relationship};
pub use node::Node;
pub use owned::{OwnedNode, OwnedPath, OwnedRelationship, OwnedStep, OwnedValue};
pub use set::{IntoIter, ResultSet};
pub use table::write as write_table;
pub use value::Value;
