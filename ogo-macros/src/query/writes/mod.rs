//! Queries that write to live objects.
//!
//! Their code can name `__journal`, which takes the writes. The steps before the first write read the objects as any
//! query does; from there on, scans, hops and properties go through the journal.

mod clauses;
mod frame;
mod in_place;
mod reads;

use ogo_plan::diagnostic::{Diagnostic, ErrorKind};
use ogo_plan::plan::{Expr, Plan, Step};
use ogo_plan::span::Span;
use proc_macro2::TokenStream;

use super::steps::Tail;
use super::{Emitter, Invocation};

/// Where code generation is, in a query that writes. It goes from the end of the plan to its start.
#[derive(Default)]
pub struct Writes<'a> {
    /// The first step of the plan that writes, until its code has been written.
    first: Option<&'a Step>,
    /// The operands whose properties are read all at once, or by a computed name.
    exposed: Vec<*const Expr>,
}

impl<'a> Writes<'a> {
    pub fn new(invocation: &Invocation, plan: &'a Plan) -> Self {
        let first = plan.pipeline.iter().find(|step| invocation.dynamic.is_none() && step.writes());
        Self { first, ..Self::default() }
    }
}

/// Fails unless the root of a query that writes at `span` is borrowed for writing.
pub fn check_root(invocation: &Invocation, span: Span) -> syn::Result<()> {
    fn is_unique(root: &syn::Expr) -> bool {
        match root {
            syn::Expr::Group(group) => is_unique(&group.expr),
            syn::Expr::Reference(reference) => reference.mutability.is_some(),
            syn::Expr::Path(path) => path.path.is_ident("self"),
            _ => false,
        }
    }
    if invocation.positional.first().is_none_or(is_unique) {
        return Ok(());
    }
    let mistake = Diagnostic::new(ErrorKind::Unsupported, span, "this query writes, and its root is only shared");
    Err(invocation.text.error(&mistake.with_help("pass the root as `&mut root`, or a store as `dyn &mut store`")))
}

impl Emitter<'_> {
    pub(super) fn writes_objects(&self) -> bool {
        self.invocation.dynamic.is_none() && self.plan.writes()
    }

    /// Whether the code that is being written can run after a write.
    pub(super) fn is_after_write(&self) -> bool {
        self.writes.first.is_some()
    }

    /// Adds `step` to `tail`, or gives `tail` back if the step is written as for a query that only reads.
    pub(super) fn writing_step(&mut self, step: &Step, tail: Tail) -> Result<Tail, Tail> {
        let next: &TokenStream = &tail.row;
        let row = match step {
            Step::Eager { outputs } => return Ok(self.eager(outputs, tail)),
            Step::Write(write) => self.journal_write(write, next),
            Step::Merge(merge) => self.match_or_create(merge, next),
            Step::Effect(body) => self.effect(body, next),
            Step::Scan { node, label } if self.is_after_write() => self.late_scan(*node, label.as_ref(), next),
            _ => return Err(tail),
        };
        Ok(Tail { row, frames: tail.frames })
    }

    /// Notes that the code of `step` has been written.
    pub(super) fn pass_step(&mut self, step: &Step) {
        self.writes.first.take_if(|first| std::ptr::eq(*first, step));
    }
}
