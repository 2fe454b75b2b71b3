//! Queries under `dyn`, whose labels and properties are names and not Rust items.
//!
//! Their code can name `__dyn`, the graph, and if it writes `__writer`. Both take a name as its position in one table,
//! which is resolved before the first row.

mod reads;
mod root;
mod writes;

use std::collections::HashMap;

use ogo_plan::plan::{Expr, ExprKind, Label, Name, Step, TypePath, VariableKind};
use proc_macro2::{Literal, TokenStream};

use super::Emitter;
use super::steps::Tail;
pub use root::{Access, check_access};

/// The labels, types and keys of a query, each with its position.
#[derive(Default)]
pub struct NameTable(HashMap<String, usize>);

impl NameTable {
    fn in_order(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.0.iter().map(|(name, position)| (position, name.as_str())).collect();
        names.sort_unstable();
        names.into_iter().map(|(_, name)| name).collect()
    }
}

impl Emitter<'_> {
    /// Adds `step` to `tail`, or gives `tail` back if the step is written as for a typed query.
    pub(super) fn dynamic_step(&mut self, step: &Step, tail: Tail) -> Result<Tail, Tail> {
        let next = &tail.row;
        let row = match step {
            Step::Scan { node, label } => self.scan_by_name(*node, label.as_ref(), next),
            Step::Seek { node, label, property, value } => self.seek(*node, label.as_ref(), property, value, next),
            Step::Narrow { node, label } => self.narrow_by_name(*node, label.as_ref(), next),
            Step::Write(write) => self.write(&write.kind, next),
            Step::Merge(merge) => self.match_or_create(merge, next),
            Step::Effect(body) => self.effect(body, next),
            Step::Eager { outputs } => return Ok(self.eager(outputs, tail)),
            _ => return Err(tail),
        };
        Ok(Tail { row, frames: tail.frames })
    }

    /// `None` if the expression is written as for a typed query.
    pub(super) fn dynamic_expression(&mut self, expr: &Expr) -> Option<TokenStream> {
        match &expr.kind {
            ExprKind::Property(base, key) => Some(self.property_by_name(base, key)),
            ExprKind::HasLabel(operand, label) => Some(self.test_label(operand, label)),
            ExprKind::Method { receiver, name, .. } => {
                let ExprKind::Variable(variable) = receiver.kind else { return None };
                let message = "under `dyn` a node or a relationship has no Rust type, and so no methods";
                (self.plan.variables[variable.0].kind != VariableKind::Value).then(|| self.reject(name.span, message))
            }
            _ => None,
        }
    }

    /// The position of a name in the table.
    fn name_id(&mut self, name: &Name) -> TokenStream {
        let next = self.names.0.len();
        let position = Literal::usize_unsuffixed(*self.names.0.entry(name.text.clone()).or_insert(next));
        emit!(self => #position)
    }

    /// A slice of the positions of `names`.
    fn name_ids(&mut self, names: &[Name]) -> TokenStream {
        let ids: Vec<_> = names.iter().map(|name| self.name_id(name)).collect();
        emit!(self => &[#(#ids),*])
    }

    fn label_id(&mut self, label: &Label) -> TokenStream {
        match label {
            Label::Path(path) => self.path_id(path),
            Label::TypeOf(_, span) => {
                self.reject(*span, "under `dyn` a label is a name, and not the type of an argument")
            }
        }
    }

    fn path_id(&mut self, path: &TypePath) -> TokenStream {
        match &path.segments[..] {
            [only] if only.generics.is_none() && !path.global => self.name_id(&only.name),
            _ => self.reject(path.span, "under `dyn` a label is one name"),
        }
    }
}
