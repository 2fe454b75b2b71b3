//! The syntax tree of a query.
//!
//! `==` on any part of the tree ignores spans, so it tells whether two pieces of text say the same thing. `Display`
//! prints Cypher that parses to an equal tree.

/// Implements `PartialEq` over the listed fields, which must be all but the span.
macro_rules! eq_ignoring_span {
    ($type:ident: $($field:ident),+) => {
        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                let Self { $($field,)+ span: _ } = self;
                $(*$field == other.$field)&&+
            }
        }
    };
}

mod clause;
mod expression;
mod pattern;

pub use clause::*;
pub use expression::*;
pub use pattern::*;

use crate::span::Span;

/// The name of a variable, property, label or function.
#[derive(Clone, Debug)]
pub struct Name {
    /// The name, without its backticks and with its escapes resolved.
    pub text: String,
    /// Where it is written.
    pub span: Span,
}
eq_ignoring_span!(Name: text);

/// A reference to an argument of the query: `$2`, `$limit`, or the same after `@` or `[]`.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Which argument.
    pub key: ParameterKey,
    /// Where it is written, with its sigil.
    pub span: Span,
}
eq_ignoring_span!(Parameter: key);

/// How a [`Parameter`] picks its argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParameterKey {
    /// `$2`. The number is as written, and may be 0.
    Position(u32),
    /// `$limit`
    Name(String),
}
