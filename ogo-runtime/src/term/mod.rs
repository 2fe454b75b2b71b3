//! Expressions over Rust types: the typed fast path beside each operator of [`crate::value`].

mod items;
mod operand;

pub use items::Items;
pub use operand::*;
