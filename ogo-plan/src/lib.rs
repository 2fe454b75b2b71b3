//! The Cypher front end and planner of ogo.

#![forbid(unsafe_code)]

pub mod diagnostic;
pub mod plan;
pub mod semantic;
pub mod span;
pub mod syntax;
