//! The steps that change a store. Each change is one call that is not generic, with its constants as data.

use ogo_plan::plan::{
    Branch, Expr, ExprKind, Key, Literal, Merge, Name, Pipeline, Properties, TypePath, Variable, VariableKind,
    WriteKind,
};
use proc_macro2::{Ident, TokenStream};

use crate::query::Emitter;
use crate::query::steps::{Frame, Tail};

impl Emitter<'_> {
    pub(super) fn write(&mut self, write: &WriteKind, next: &TokenStream) -> TokenStream {
        // A store copies what it is given, so nothing here has to live as long as the result.
        let call = self.tested(|emitter| emitter.write_call(write));
        let created = match *write {
            WriteKind::CreateNode { node, .. } => Some(self.variable(node)),
            WriteKind::CreateRelationship { relationship, .. } => relationship.map(|variable| self.variable(variable)),
            _ => None,
        };
        let bind = created.map(|variable| emit!(self => let #variable =));
        emit!(self => #bind __writer.#call?; #next)
    }

    fn write_call(&mut self, write: &WriteKind) -> TokenStream {
        match write {
            WriteKind::CreateNode { labels, properties, .. } => {
                let (labels, properties) = (self.label_ids(labels), self.assigned(properties));
                emit!(self => create_node(#labels, #properties))
            }
            WriteKind::CreateRelationship { from, name, to, properties, .. } => {
                let (name, properties) = (self.name_id(name), self.assigned(properties));
                let (from, to) = (self.variable(*from), self.variable(*to));
                emit!(self => create_relationship(&#from, #name, &#to, #properties))
            }
            WriteKind::SetProperty { target, key, value } => {
                let (target, key) = (self.dynamic(target), self.key(key));
                let value = value.as_ref().map_or(emit!(self => __ogo::value::Val::Null), |value| self.dynamic(value));
                emit!(self => set_property(&#target, #key, &#value))
            }
            WriteKind::AddProperties { target, properties } => {
                let (target, properties) = (self.dynamic(target), self.assigned(properties));
                emit!(self => add_properties(&#target, #properties))
            }
            WriteKind::ReplaceProperties { target, properties } => {
                let (target, properties) = (self.dynamic(target), self.assigned(properties));
                emit!(self => replace_properties(&#target, #properties))
            }
            WriteKind::AddLabels { target, labels } | WriteKind::RemoveLabels { target, labels } => {
                let (target, labels) = (self.dynamic(target), self.label_ids(labels));
                let has = matches!(write, WriteKind::AddLabels { .. });
                emit!(self => set_labels(&#target, #labels, #has))
            }
            WriteKind::Delete { target, detach } => {
                let target = self.dynamic(target);
                emit!(self => delete(&#target, #detach))
            }
        }
    }

    fn label_ids(&mut self, labels: &[TypePath]) -> TokenStream {
        let ids: Vec<_> = labels.iter().map(|label| self.path_id(label)).collect();
        emit!(self => &[#(#ids),*])
    }

    fn key(&mut self, key: &Key) -> TokenStream {
        let (variant, key) = match key {
            Key::Named(name) => (emit!(self => Named), self.name_id(name)),
            Key::Computed(key) => {
                let key = self.dynamic(key);
                (emit!(self => Computed), emit!(self => &#key))
            }
        };
        emit!(self => __ogo::dynamic::store::Key::#variant(#key))
    }

    fn assigned(&mut self, properties: &Properties) -> TokenStream {
        let variant = match properties {
            Properties::Entries(entries) => self.entries(entries, &emit!(self => Values)),
            Properties::Required(entries) => self.entries(entries, &emit!(self => Required)),
            Properties::Of(owner) => {
                let owner = self.dynamic(owner);
                emit!(self => Of(&#owner))
            }
        };
        emit!(self => __ogo::dynamic::store::Assigned::#variant)
    }

    /// The variant of `Assigned` for a map, which is `computed` unless every value is written out.
    fn entries(&mut self, entries: &[(Name, Expr)], computed: &TokenStream) -> TokenStream {
        let keys: Vec<_> = entries.iter().map(|(key, _)| self.name_id(key)).collect();
        if let Some(values) = entries.iter().map(|(_, value)| self.stored_literal(value)).collect::<Option<Vec<_>>>() {
            return emit!(self => Literals(&[#((#keys, #values)),*]));
        }
        let values: Vec<_> = entries.iter().map(|(_, value)| self.dynamic(value)).collect();
        emit!(self => #computed(&[#((#keys, #values)),*]))
    }

    /// The value as constant data, if it is written out and a property can hold it.
    fn stored_literal(&self, value: &Expr) -> Option<TokenStream> {
        let ExprKind::List(items) = &value.kind else { return self.stored_scalar(value) };
        let items = items.iter().map(|item| self.stored_scalar(item)).collect::<Option<Vec<_>>>()?;
        Some(emit!(self => __ogo::dynamic::store::Literal::List(&[#(#items),*])))
    }

    fn stored_scalar(&self, value: &Expr) -> Option<TokenStream> {
        let ExprKind::Literal(literal) = &value.kind else { return None };
        let variant = match literal {
            Literal::Null => return None,
            Literal::Boolean(_) => emit!(self => Bool),
            Literal::Integer(_) => emit!(self => Integer),
            Literal::Float(_) => emit!(self => Float),
            Literal::String(_) => emit!(self => Text),
        };
        let value = self.rust_literal(literal);
        Some(emit!(self => __ogo::dynamic::store::Literal::#variant(#value)))
    }

    pub(in crate::query) fn match_or_create(&mut self, merge: &Merge, next: &TokenStream) -> TokenStream {
        let (pipe, is_found, (_, pattern)) = (self.fresh("pipe"), self.fresh("found"), self.carry(&merge.outputs));
        let found = self.merge_branch(&merge.found, &merge.outputs, &pipe, &emit!(self => #is_found = true;));
        let created = self.merge_branch(&merge.created, &merge.outputs, &pipe, &TokenStream::new());
        emit!(self => __ogo::rows::pipe(
            |#pipe| {
                let mut #is_found = false;
                __ogo::rows::run(|| { #found })?;
                if #is_found { __ogo::Ok(()) } else { #created }
            },
            |#pattern| { #next },
        ))
    }

    /// Sends the rows of a branch down `pipe`, with types that are the same for both branches.
    fn merge_branch(
        &mut self,
        branch: &Branch,
        outputs: &[Variable],
        pipe: &Ident,
        first: &TokenStream,
    ) -> TokenStream {
        let mut values = Vec::new();
        for (value, output) in branch.values.iter().zip(outputs) {
            let term = self.expression(value);
            values.push(match self.plan.variables[output.0].kind {
                VariableKind::Node | VariableKind::Relationship => term,
                VariableKind::Path | VariableKind::Value => {
                    emit!(self => __ogo::term::Term::dynamic(#term.into_val(__cx)?))
                }
            });
        }
        let row = self.nested(values);
        self.pipeline(&branch.body, emit!(self => #first #pipe.send(#row)))
    }

    pub(in crate::query) fn effect(&mut self, body: &Pipeline, next: &TokenStream) -> TokenStream {
        let body = self.pipeline(body, emit!(self => __ogo::Ok(())));
        emit!(self => __ogo::rows::run(|| { #body })?; #next)
    }

    pub(in crate::query) fn eager(&mut self, outputs: &[Variable], Tail { row: next, frames: later }: Tail) -> Tail {
        let (rows, (row, pattern)) = (self.fresh("rows"), self.carry(outputs));
        let before = emit!(self => let mut #rows = __ogo::Vec::new(););
        let after =
            self.close(Tail { row: emit!(self => __ogo::dynamic::each(#rows, |#pattern| { #next })), frames: later });
        Tail { row: emit!(self => #rows.push(#row); __ogo::Ok(())), frames: vec![Frame { before, stop: None, after }] }
    }
}
