//! Queries whose text arrives at run time. Depend on `ogo` with the feature `eval` instead.
//!
//! A plan becomes closures that do what the macro's code does under `dyn`, by calling the same parts of `ogo-runtime`.
//! No rule of Cypher is written here.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod compile;
mod error;
mod graph;
mod machine;
mod meter;
mod options;
mod query;
#[cfg(feature = "repl")]
mod repl;
mod rows;
mod run;
#[cfg(feature = "serde")]
mod serde;

pub use error::{Error, ErrorKind};
pub use graph::Graph;
pub use options::{Cancel, Options};
pub use query::Query;
#[cfg(feature = "repl")]
pub use repl::repl;
pub use rows::Rows;
