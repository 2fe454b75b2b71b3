#![doc = include_str!("../docs/eval.md")]

pub use ogo_eval::{Cancel, Error, ErrorKind, Graph, Options, Query, Rows};
