//! Recognises a `SET` whose value for each node depends on that node alone, and so needs no journal.

use ogo_plan::plan::{Expr, ExprKind, Key, Label, Step, Variable, Write, WriteKind};
use ogo_plan::syntax::ast::ParameterKey;
use proc_macro2::TokenStream;

use crate::names::name_hash;
use crate::query::Emitter;

impl Emitter<'_> {
    /// An `Option` of the changes to `__place`, which is `None` if the query has still to be run.
    pub(in crate::query) fn in_place(&mut self) -> Option<TokenStream> {
        let plan = self.plan;
        let [Step::Scan { node, label: Some(Label::Path(label)) }, between @ .., Step::Write(write)] =
            &plan.pipeline[..]
        else {
            return None;
        };
        let Write { kind: WriteKind::SetProperty { target, key: Key::Named(name), value: Some(value) }, .. } = write
        else {
            return None;
        };
        let between = between.iter().filter(|step| !matches!(step, Step::Eager { .. }));
        let filters: Vec<_> =
            between.map(|step| if let Step::Filter(test) = step { Some(test) } else { None }).collect::<Option<_>>()?;
        let is_local = filters.iter().copied().chain([value]).all(|expr| self.is_local(expr, *node));
        let is_target = matches!(target.kind, ExprKind::Variable(variable) if variable == *node);
        (self.writes_objects() && is_local && is_target && plan.columns.is_empty() && self.has_plain_arguments())
            .then_some(())?;
        let (label, None) = self.path_type(label) else { return None };
        self.writes.is_repeat = true;
        let (tests, value): (Vec<_>, _) =
            self.tested(|this| (filters.iter().map(|test| this.test(test)).collect(), this.dynamic(value)));
        let (node, hash) = (self.variable(*node), name_hash(&name.text));
        Some(
            emit!(self => (&&__ogo::write::update::<#hash, _>(#label)).in_place(__place, #[inline(always)] |__object, __setter| {
                let __scope = <__ogo::memory::Scope<'_, '_> as __ogo::Default>::default();
                let (__cx, #node) = (__scope.context(), __ogo::write::updated(__scope.root(__object)));
                __ogo::rows::run(#[inline(always)] || if #(#tests &&)* true { __setter.set(#value) } else { __ogo::Ok(()) }).is_ok()
            })),
        )
    }

    /// An argument that is computed may borrow from the root, which is here borrowed for writing.
    fn has_plain_arguments(&self) -> bool {
        let values =
            self.invocation.positional.iter().skip(1).chain(self.invocation.named.iter().map(|named| &named.1));
        let is_root = |key: &ParameterKey| matches!(key, ParameterKey::Position(1));
        values.into_iter().all(|value| matches!(value, syn::Expr::Path(_) | syn::Expr::Lit(_)))
            && !self.plan.arguments.iter().any(|argument| argument.is_node || is_root(&argument.key))
    }

    fn is_local(&self, expr: &Expr, node: Variable) -> bool {
        let is_local = |operand: &Expr| self.is_local(operand, node);
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Argument(_) => true,
            ExprKind::Property(base, _) => matches!(base.kind, ExprKind::Variable(variable) if variable == node),
            ExprKind::Logical(_, operands) | ExprKind::Coalesce(operands) => operands.iter().all(is_local),
            ExprKind::Unary(_, operand) | ExprKind::IsNull(operand) => is_local(operand),
            ExprKind::Compare(_, left, right) => is_local(left) && is_local(right),
            ExprKind::Arithmetic(first, rest) => is_local(first) && rest.iter().all(|(_, operand)| is_local(operand)),
            _ => false,
        }
    }
}
