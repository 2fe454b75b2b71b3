//! Recognises a `SET` whose values for each node depend on that node alone, and so need no journal.

use ogo_plan::plan::{
    AggregateFunction, Expr, ExprKind, Key, Label, Name, Plan, Step, TypePath, Variable, Write, WriteKind,
};
use ogo_plan::syntax::ast::ParameterKey;
use proc_macro2::TokenStream;

use crate::names::name_hash;
use crate::query::Emitter;

/// `MATCH (node:label) WHERE filters SET node.name = value, …`, which returns nothing but the number of its rows.
struct Update<'a> {
    node: Variable,
    label: &'a TypePath,
    filters: Vec<&'a Expr>,
    assignments: Vec<(&'a Name, &'a Expr)>,
}

impl<'a> Update<'a> {
    fn of(plan: &'a Plan) -> Option<Self> {
        let mut steps = plan.pipeline.iter().filter(|step| !matches!(step, Step::Eager { .. }));
        let Step::Scan { node, label: Some(Label::Path(label)) } = steps.next()? else { return None };
        let (mut update, mut count) = (Self { node: *node, label, filters: Vec::new(), assignments: Vec::new() }, None);
        for step in steps {
            match step {
                _ if count.is_some() => return None,
                Step::Filter(test) if update.assignments.is_empty() && update.is_local(test) => {
                    update.filters.push(test)
                }
                Step::Write(Write {
                    kind: WriteKind::SetProperty { target, key: Key::Named(name), value: Some(value) },
                    ..
                }) if update.is_node(target) && update.is_local(value) && !update.assigns(name) => {
                    update.assignments.push((name, value));
                }
                Step::Aggregate(aggregation) if aggregation.keys.is_empty() && aggregation.enough.is_none() => {
                    let [(variable, aggregate)] = &aggregation.aggregates[..] else { return None };
                    let counts_rows = aggregate.function == AggregateFunction::Count
                        && aggregate.arguments.iter().all(|counted| update.is_node(counted));
                    count = Some(counts_rows.then_some(*variable)?);
                }
                _ => return None,
            }
        }
        let returned = |value: &Expr| if let ExprKind::Variable(variable) = value.kind { Some(variable) } else { None };
        plan.columns.iter().map(|column| returned(&column.value)).eq(count.map(Some)).then_some(update)
    }

    fn is_node(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Variable(variable) if variable == self.node)
    }

    fn assigns(&self, name: &Name) -> bool {
        self.assignments.iter().any(|(assigned, _)| assigned.text == name.text)
    }

    /// Whether it reads nothing but literals, arguments, and properties of the node that are not yet assigned.
    fn is_local(&self, expr: &Expr) -> bool {
        let is_local = |operand: &Expr| self.is_local(operand);
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Argument(_) => true,
            ExprKind::Property(base, name) => self.is_node(base) && !self.assigns(name),
            ExprKind::Logical(_, operands) | ExprKind::Coalesce(operands) | ExprKind::List(operands) => {
                operands.iter().all(is_local)
            }
            ExprKind::Unary(_, operand) | ExprKind::IsNull(operand) => is_local(operand),
            ExprKind::Compare(_, left, right) | ExprKind::Predicate(_, left, right) => {
                is_local(left) && is_local(right)
            }
            ExprKind::Arithmetic(first, rest) => is_local(first) && rest.iter().all(|(_, operand)| is_local(operand)),
            ExprKind::Case { branches, otherwise } => {
                is_local(otherwise) && branches.iter().all(|(test, value)| is_local(test) && is_local(value))
            }
            _ => false,
        }
    }
}

impl Emitter<'_> {
    /// Statements that give an `Option` of what was done to `__place`, which is `None` if the query has still to be run.
    pub(in crate::query) fn in_place(&mut self) -> Option<TokenStream> {
        let update = Update::of(self.plan).filter(|_| self.writes_objects() && self.has_plain_arguments())?;
        let (label, None) = self.path_type(update.label) else { return None };
        let (setup, mut sets) = (std::mem::take(&mut self.setup), TokenStream::new());
        let tests: Vec<_> = self.again(|this| update.filters.iter().map(|test| this.test(test)).collect());
        for (_, value) in &update.assignments {
            let value = self.again(|this| this.expression(value));
            sets.extend(emit!(self => let (__setter, __setters) = __setters; __setter.set(__cx, #value)?;));
        }
        // What needs state of its own, such as a regular expression, would make it anew for each node.
        std::mem::replace(&mut self.setup, setup).is_empty().then_some(())?;
        let hashes = update.assignments.iter().map(|(name, _)| name_hash(&name.text));
        let setters =
            self.nested(hashes.map(|hash| emit!(self => (&&__ogo::write::settable::<#hash, _>(#label)).setter())));
        let node = self.variable(update.node);
        Some(emit!(self =>
            let __scope = <__ogo::memory::Scope<'_, '_> as __ogo::Default>::default();
            (&&__ogo::write::update(&*__place, #label, #setters)).in_place(__place, #[inline(always)] |__cx, #node, __setters| {
                #(if !(#tests) { return __ogo::Ok(false); })*
                #sets
                __ogo::Ok(true)
            })
        ))
    }

    /// An argument that is computed may borrow from the root, which is here borrowed for writing.
    fn has_plain_arguments(&self) -> bool {
        let values =
            self.invocation.positional.iter().skip(1).chain(self.invocation.named.iter().map(|named| &named.1));
        let is_root = |key: &ParameterKey| matches!(key, ParameterKey::Position(1));
        values.into_iter().all(|value| matches!(value, syn::Expr::Path(_) | syn::Expr::Lit(_)))
            && !self.plan.arguments.iter().any(|argument| argument.is_node || is_root(&argument.key))
    }
}
