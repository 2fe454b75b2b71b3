//! Around the steps of a query that writes: its root, its rows, and the commit.

use ogo_plan::plan::{Column, ExprKind, Part, Plan, Step, Variable, VariableKind, Visit, Write, WriteKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use syn::spanned::Spanned;

use crate::query::Emitter;
use crate::query::arguments::{is_place, without_borrow};

impl Emitter<'_> {
    /// A body that gives the rows, with tickets for the nodes in them, and the edits.
    pub(in crate::query) fn rows_and_edits(&mut self) -> TokenStream {
        let cells: Vec<_> = self.plan.columns.iter().map(|column| self.owned_cell(column)).collect();
        let push = (!cells.is_empty()).then(|| emit!(self => __rows.push((#(#cells,)*));));
        let rows = self.each_row(&emit!(self => #push __ogo::Ok(())));
        let span = self.root_span();
        let root =
            if self.invocation.positional.is_empty() { emit!(self => &()) } else { quote_spanned!(span=> __argument0) };
        let row = cells.iter().map(|_| emit!(self => _));
        emit!(self =>
            let __journal = __ogo::write::Journal::new(__graph, &__nursery, #root);
            let mut __rows = __ogo::Vec::<(#(#row,)*)>::new();
            __ogo::rows::run(|| { #rows })?;
            __ogo::Ok((__rows, __journal.finish()?))
        )
    }

    /// The variable of a column that moves a created node out.
    fn moved_node(&self, column: &Column) -> Option<Variable> {
        let ExprKind::Variable(variable) = column.value.kind else { return None };
        (!self.has_graph() && self.plan.variables[variable.0].kind == VariableKind::Node).then_some(variable)
    }

    fn owned_cell(&mut self, column: &Column) -> TokenStream {
        let term = self.expression(&column.value);
        match self.moved_node(column) {
            Some(node) if is_pointed_at(self.plan, node) => emit!(self => __journal.claim_pointer(#term)?),
            Some(_) => emit!(self => __journal.claim(#term)?),
            None => emit!(self => __ogo::write::OwnedColumn::own(#term, __exit)?),
        }
    }

    fn root_span(&self) -> Span {
        self.invocation.positional.first().map_or(self.span, |root| self.span.located_at(without_borrow(root).span()))
    }

    /// The place of the root. One that has to be computed is behind `__computed`.
    pub(in crate::query) fn root_place(&self) -> TokenStream {
        let span = self.root_span();
        match self.invocation.positional.first().map(without_borrow) {
            Some(root) if is_place(root) => quote_spanned!(span=> (#root)),
            Some(_) => quote_spanned!(span=> (*__computed)),
            None => quote_spanned!(span=> __nothing),
        }
    }

    /// Statements that give the result, given those that borrow the arguments and bind `__result` to what the body gives.
    pub(in crate::query) fn committing(&self, query: &TokenStream, in_place: Option<TokenStream>) -> TokenStream {
        let (place, span, columns) = (self.root_place(), self.root_span(), &self.plan.columns);
        let root = quote_spanned!(span=> #place.__ogo_borrow_root());
        let (names, cells): (Vec<_>, Vec<Ident>) = columns
            .iter()
            .zip(0_usize..)
            .map(|(it, at)| (&it.name, format_ident!("__cell{at}", span = self.span)))
            .unzip();
        let redeemed = columns.iter().zip(&cells).map(|(column, cell)| match self.moved_node(column) {
            Some(_) => emit!(self => __built.redeem(#cell)?),
            None => emit!(self => #cell),
        });
        let (empty, row) =
            (emit!(self => __ogo::result::ResultSet::__new(&[#(#names),*])), emit!(self => (#(#redeemed),*)));
        // At the span that the journal's root has, a root that is not writable is reported once.
        let commit = quote_spanned!(span=> __ogo::write::commit(__place, __nursery, __edits, __guard));
        // The outcome is bound first, so that it does not leak if one of the user's `Drop`s panics.
        let ordinary = emit!(self =>
            let __written;
            {
                let __nursery = <__ogo::write::Nursery as __ogo::Default>::default();
                #query
                let __place = #root;
                let __guard = (&&&&__ogo::write::root_type(&*__place)).guard();
                __written = match __result {
                    __ogo::Ok((__rows, __edits)) => #commit.and_then(|mut __built| {
                        let mut __set = #empty;
                        for (#(#cells,)*) in __rows { __set.__push(#row); }
                        __set.__set_changes(__built.changes);
                        ::core::mem::drop(__built);
                        __ogo::Ok(__set)
                    }),
                    ::core::result::Result::Err(__error) => ::core::result::Result::Err(__error),
                };
            }
            __written
        );
        let count = (!columns.is_empty()).then(|| emit!(self => __set.__push(__updated.rows);));
        let all = in_place.map_or(ordinary.clone(), |in_place| {
            emit!(self =>
                let __place = #root;
                let __is_guarded = (&&&&__ogo::write::root_type(&*__place)).guard().is_some();
                match if __is_guarded { __ogo::None } else { #in_place } {
                    __ogo::Some(__updated) => {
                        let mut __set = #empty;
                        #count
                        __set.__set_changes(__updated.changes);
                        __ogo::Ok(__set)
                    }
                    __ogo::None => { #ordinary }
                }
            )
        });
        emit!(self => use __ogo::write::methods::*; let mut __nothing = (); #all)
    }
}

/// Whether the query creates a relationship to the node, so that it can be returned only as a shared pointer.
fn is_pointed_at(plan: &Plan, node: Variable) -> bool {
    let (mut ends, mut aliases) = (Vec::new(), Vec::new());
    let mut search = |steps: &[Step]| {
        for step in steps {
            match step {
                Step::Write(Write { kind: WriteKind::CreateRelationship { to, .. }, .. }) => ends.push(*to),
                Step::Merge(merge) => {
                    aliases.extend(merge.outputs.iter().copied().zip(merge.created.values.iter().map(variable_in)))
                }
                Step::Let(variable, value) => aliases.push((*variable, variable_in(value))),
                _ => {}
            }
        }
    };
    search(&plan.pipeline);
    plan.descendants(&mut |part| {
        if let Part::Pipeline(steps) = part {
            search(steps);
        }
    });
    let source = |variable: &Variable| aliases.iter().find(|alias| alias.0 == *variable)?.1;
    std::iter::successors(Some(node), source).take(aliases.len() + 1).any(|variable| ends.contains(&variable))
}

fn variable_in(expr: &ogo_plan::plan::Expr) -> Option<Variable> {
    if let ExprKind::Variable(variable) = expr.kind { Some(variable) } else { None }
}
