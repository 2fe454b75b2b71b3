//! Schema-less nodes and relationships. `ogo-store` keeps them; the rules of Cypher about them are here.

mod property;
mod root;
mod storage;

pub use property::Property;
pub use root::*;
pub use storage::*;
