//! Values whose types are known only when the query runs. Each operator of Cypher is defined here once.

pub mod compare;
pub mod float;
pub mod functions;
mod number;
pub mod operators;
#[cfg(feature = "regex")]
mod patterns;
mod small;
#[cfg(feature = "temporal")]
pub mod temporal;
#[cfg(test)]
mod tests;
mod text;
mod val;

#[cfg(feature = "regex")]
pub use patterns::Patterns;
pub use small::Small;
#[cfg(feature = "temporal")]
pub use temporal::Temporal;
pub use text::Text;
pub use val::{Number, Opaque, Path, Val};
