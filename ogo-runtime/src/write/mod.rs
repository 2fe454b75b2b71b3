//! Writes to live objects.

mod access;
mod object;
mod schema;
mod slot;
mod slots;
mod walk;

pub use alloc::boxed::Box;

pub use access::*;
pub use object::*;
pub use schema::{Kind, Schema};
pub use slot::*;

type Table<K, V> = hashbrown::HashMap<K, V, foldhash::fast::FixedState>;
