//! Schema-less nodes and relationships. `ogo-store` keeps them; the rules of Cypher about them are here.

mod captured;
mod copy;
mod property;
mod record;
mod root;
mod session;
mod storage;
mod typed;
mod write;

pub use captured::{Anchor, Capture, Captured, Captures, Depth, Group, Holder, Pointer, SharedCaptures, find_holders};
pub(crate) use captured::{Boundary, Members, Places};
pub use copy::Copying;
pub use property::{Literal, Property};
pub(crate) use record::{Record, Snapshot};
pub use root::*;
pub use session::Session;
pub use storage::*;
pub use typed::{NoStore, OpenStore, StoreHop, StoreRoots};
pub use write::{Assigned, End, Key, Writer};
