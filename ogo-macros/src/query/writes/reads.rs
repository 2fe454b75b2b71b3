//! Reading what earlier clauses have written.

use ogo_plan::plan::{Direction, Expr, ExprKind, Hop, Label, Variable};
use proc_macro2::TokenStream;

use crate::names::name_hash;
use crate::query::Emitter;

impl Emitter<'_> {
    pub(super) fn late_scan(&mut self, node: Variable, label: Option<&Label>, next: &TokenStream) -> TokenStream {
        self.arguments.sees_everything = true;
        let bind = self.bind(node, &emit!(self => __node));
        match label.map(|label| self.label(label)) {
            Some(label) => emit!(self => __journal.scan(__graph, #label, |__node| { #bind #next })),
            None => emit!(self => __journal.scan_all(|__node| { #bind #next })),
        }
    }

    /// After a write, a statement that makes `__hop` follow the relationships that there now are.
    pub(in crate::query) fn late_hop(&self, hop: &Hop) -> Option<TokenStream> {
        let (outgoing, incoming) = (hop.direction != Direction::Incoming, hop.direction != Direction::Outgoing);
        let names = self.hashes(&hop.names);
        self.is_after_write()
            .then(|| emit!(self => let __hop = __journal.hop::<#outgoing, #incoming, _>(__hop, #names);))
    }

    /// After a write, a statement that drops the row if `__end` has been deleted.
    pub(in crate::query) fn unless_deleted(&self) -> Option<TokenStream> {
        self.is_after_write().then(|| self.only_if(&emit!(self => __journal.has(__end)), &TokenStream::new()))
    }

    /// After a write, a node or a relationship as the map of the properties that it now has.
    pub(in crate::query) fn exposed(&self, term: TokenStream) -> TokenStream {
        if self.is_after_write() { emit!(self => (&&__ogo::probe::Probe(#term)).expose(&__journal)?) } else { term }
    }

    /// `None` if the expression is written as for a query that only reads.
    pub(in crate::query) fn late_expression(&mut self, expr: &Expr) -> Option<TokenStream> {
        if !self.is_after_write() {
            return None;
        }
        if self.writes.exposed.pop_if(|operand| std::ptr::eq(*operand, expr)).is_some() {
            let term = self.expression(expr);
            return Some(self.exposed(term));
        }
        match &expr.kind {
            ExprKind::Property(base, name) => {
                let (term, hash) = (self.expression(base), name_hash(&name.text));
                let before = self.property_of(&emit!(self => __ogo::Clone::clone(&__base)), base, name);
                return Some(
                    emit!(self => ({ let __base = #term; __journal.property(&__base, #hash, || __ogo::Ok(#before))? })),
                );
            }
            ExprKind::Method { name, .. } => {
                let message =
                    "a method would not see what this query has written; call it in a `WITH` before the first write";
                return Some(self.reject(name.span, message));
            }
            ExprKind::Index(base, _) => self.writes.exposed.push(&raw const **base),
            ExprKind::Function(function, arguments) if matches!(function.name(), "keys" | "properties") => {
                self.writes.exposed.extend(arguments.iter().map(std::ptr::from_ref));
            }
            _ => {}
        }
        None
    }
}
