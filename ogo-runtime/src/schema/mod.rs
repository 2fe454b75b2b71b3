//! How Rust types describe themselves to queries: the accessor traits, and the graph of types at build time.

mod access;
mod node;
mod roll_call;
mod route;
mod shape;
mod truth;
mod type_graph;

pub use access::*;
pub use node::*;
pub use roll_call::*;
pub use route::*;
pub use shape::*;
pub use truth::*;
pub use type_graph::*;
