//! Values whose types are known only when the query runs. Each operator of Cypher is defined here once.

mod text;
mod val;

pub use text::Text;
pub use val::{Number, Opaque, Path, Val};
