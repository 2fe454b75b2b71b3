//! Runs outside suites against ogo.
//!
//! [`tck`] and [`ldbc`] read cases and judge answers. They reach ogo only through [`engine::Engine`], and know nothing
//! of [`compiled`], which builds the cases' queries with the real macro, or of [`evaluated`].

#![forbid(unsafe_code)]

pub mod case;
pub mod compiled;
pub mod datum;
pub mod engine;
pub mod evaluated;
mod files;
pub mod ldbc;
mod rows;
pub mod tck;
