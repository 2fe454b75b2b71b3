//! Schema-less nodes and relationships. `ogo-store` keeps them; the rules of Cypher about them are here.

mod copy;
mod property;
mod record;
mod root;
mod session;
mod storage;
mod write;

pub use copy::Copying;
pub use property::{Literal, Property};
pub(crate) use record::{Record, Snapshot};
pub use root::*;
pub use session::Session;
pub use storage::*;
pub use write::{Assigned, End, Key, Writer};
