//! What a query keeps between rows: aggregates, groups, sorted rows and the tables of joins.

mod aggregate;
mod flow;
mod groups;
mod join;
mod push;
mod sort;

pub use aggregate::*;
pub use flow::*;
pub use groups::*;
pub use join::*;
pub(crate) use push::push;
pub use sort::*;
