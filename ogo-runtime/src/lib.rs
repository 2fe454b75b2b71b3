//! What the code that ogo generates runs on. Depend on `ogo` instead: nothing here is stable under this name.
//!
//! This crate never sees the text or the plan of a query.

#![no_std]
#![deny(missing_docs, unsafe_code, clippy::undocumented_unsafe_blocks)]
#![allow(clippy::type_complexity, reason = "result types are computed from those of the operands")]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod adapters;
pub mod check;
pub mod containers;
pub mod context;
pub mod dynamic;
pub mod error;
pub mod graph;
#[cfg(feature = "std")]
pub mod heap;
#[allow(unsafe_code)]
pub mod memory;
pub mod picture;
pub mod probe;
pub mod result;
pub mod rows;
pub mod schema;
mod sparse;
pub mod term;
pub mod traversal;
pub mod value;
pub mod write;
