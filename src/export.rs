//! A graph as CSV for neo4j-admin, a Cypher script, or a picture. It needs the feature `store`.
//!
//! ```
//! use ogo::export::Export;
//!
//! #[derive(ogo::Queryable)]
//! struct Link {
//!     key: i32,
//!     next: Option<Box<Link>>,
//! }
//!
//! let list = Link { key: 1, next: Some(Box::new(Link { key: 2, next: None })) };
//! let export = Export::new(&list)?;
//! assert_eq!(export.to_cypher()?, "CREATE\n  (n0:Link {key: 1}),\n  (n1:Link {key: 2}),\n  (n0)-[:next]->(n1);\n");
//! assert!(export.to_dot().contains(r#"n0 -> n1 [label="next"]"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use ogo_store::{Export, ExportError, Format, Source};

/// Runs the examples in the manual.
#[cfg(all(doctest, feature = "serde"))]
#[doc = include_str!("../docs/export.md")]
struct Manual;
