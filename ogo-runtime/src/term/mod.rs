//! Expressions over Rust types: the typed fast path beside each operator of [`crate::value`].
//!
//! Every operator takes operands of any class, so that a mistake in a query is one error, from its [`Verdict`], and
//! not a cascade.

mod arithmetic;
pub mod class;
mod compare;
mod composite;
mod export;
pub mod functions;
mod items;
mod iteration;
mod leaves;
mod list;
mod logic;
mod method;
mod operand;
mod positions;
mod verdict;

pub use arithmetic::*;
pub use compare::*;
pub use composite::*;
pub use export::*;
pub use items::Items;
pub use iteration::*;
pub use leaves::*;
pub use list::*;
pub use logic::*;
pub use method::*;
pub use operand::*;
pub use positions::*;
pub use verdict::*;
