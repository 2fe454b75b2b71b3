//! Queries under `dyn`, whose labels and properties are names and not Rust items.

use ogo_plan::plan::{Expr, Step};
use proc_macro2::TokenStream;

use super::Emitter;
use super::steps::Tail;

/// How the root of a `dyn` query is passed.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// `dyn root`
    Read,
    /// `dyn &mut root`
    Write,
}

impl Emitter<'_> {
    /// Adds `step` to `tail`, or gives `tail` back if the step is written as for a typed query.
    pub(super) fn dynamic_step(&mut self, _: &Step, tail: Tail) -> Result<Tail, Tail> {
        Err(tail)
    }

    /// `None` if the expression is written as for a typed query.
    pub(super) fn dynamic_expression(&mut self, _: &Expr) -> Option<TokenStream> {
        None
    }
}
