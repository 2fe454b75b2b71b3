//! Finding nodes, following relationships and reading properties by name.

use ogo_plan::plan::{Direction, Expr, ExprKind, Hop, Label, Name, Variable};
use proc_macro2::TokenStream;

use crate::query::Emitter;

impl Emitter<'_> {
    pub(super) fn scan_by_name(&mut self, node: Variable, label: Option<&Label>, next: &TokenStream) -> TokenStream {
        let (label, bind) = (self.label_to_find(label), self.bind(node, &emit!(self => __node)));
        emit!(self => __dyn.scan(#label, |__node| { #bind #next }))
    }

    pub(super) fn seek(
        &mut self,
        node: Variable,
        label: Option<&Label>,
        key: &Name,
        value: &Expr,
        next: &TokenStream,
    ) -> TokenStream {
        let (label, key, bind) =
            (self.label_to_find(label), self.name_id(key), self.bind(node, &emit!(self => __node)));
        let (seeker, value) =
            (self.state(&emit!(self => dynamic::Seeker<'_>)), self.tested(|this| this.dynamic(value)));
        emit!(self => __ogo::dynamic::each(#seeker.find(&__dyn, #label, #key, #value)?, |__node| { #bind #next }))
    }

    fn label_to_find(&mut self, label: Option<&Label>) -> TokenStream {
        self.arguments.sees_everything = true;
        match label.map(|label| self.label_id(label)) {
            Some(label) => emit!(self => __ogo::Some(#label)),
            None => emit!(self => __ogo::None),
        }
    }

    pub(super) fn narrow_by_name(&mut self, node: Variable, label: Option<&Label>, next: &TokenStream) -> TokenStream {
        let (start, bind) = (self.node_of(node), self.bind(node, &emit!(self => __node.erase())));
        let Some(label) = label.map(|label| self.label_id(label)) else { return emit!(self => #start #next) };
        let next = self.only_if(&emit!(self => __dyn.has_label(__node, #label)), &emit!(self => #bind #next));
        emit!(self => #start #next)
    }

    /// Binds `__hop`, and `__start` to the node in `from`.
    pub(in crate::query) fn hop_by_name(&mut self, from: Variable, hop: &Hop) -> TokenStream {
        self.arguments.sees_everything = true;
        let (node, types) = (self.node_of(from), self.name_ids(&hop.names));
        let (outgoing, incoming) = (hop.direction != Direction::Incoming, hop.direction != Direction::Outgoing);
        emit!(self => #node let (__hop, __start) = (__dyn.hop::<#outgoing, #incoming>(#types), __node.erase());)
    }

    /// A Rust `bool`: whether a relationship points at the node.
    pub(in crate::query) fn pointed_at_by_name(&mut self, node: Variable, names: &[Name]) -> TokenStream {
        self.arguments.sees_everything = true;
        let (term, types) = (self.read(node), self.name_ids(names));
        emit!(self => (match __ogo::probe::node(__cx, #term)? {
            __ogo::Some(__node) => __dyn.is_pointed_at(__node.erase(), #types)?,
            __ogo::None => false,
        }))
    }

    pub(super) fn property_by_name(&mut self, base: &Expr, key: &Name) -> TokenStream {
        let base = match base.kind {
            ExprKind::Variable(variable) => quote::ToTokens::into_token_stream(self.variable(variable)),
            _ => self.expression(base),
        };
        let key = self.name_id(key);
        emit!(self => (&&__ogo::probe::Probe(&#base)).read_property(&__dyn, #key)?)
    }

    /// The method for `IN`, if it is worth remembering the list from row to row.
    pub(in crate::query) fn membership(&mut self, list: &Expr) -> Option<TokenStream> {
        let is_kept = matches!(list.kind, ExprKind::Variable(_) | ExprKind::Argument(_) | ExprKind::Once(_));
        self.invocation.dynamic.filter(|_| is_kept)?;
        let state = self.state(&emit!(self => dynamic::Membership<'_, _>));
        Some(emit!(self => #state.is_in))
    }

    pub(super) fn test_label(&mut self, operand: &Expr, label: &Label) -> TokenStream {
        let (operand, label) = (self.tested(|emitter| emitter.expression(operand)), self.label_id(label));
        emit!(self => __dyn.test_label(#operand, #label)?)
    }
}
