//! What the attributes of `#[derive(Queryable)]` turn a field into, and the code that derived impls share.

mod opaque;

pub use opaque::{Opaque, OpaqueOption};
