//! The clauses that write, and what rustc can check of them.

use ogo_plan::plan::{Expr, ExprKind, Key, Label, Name, Properties, TypePath, Variable, Write, WriteKind};
use ogo_plan::span::Span;
use proc_macro2::TokenStream;

use crate::names::name_hash;
use crate::query::Emitter;
use crate::query::checks::{Wording, literally};

impl Emitter<'_> {
    pub(super) fn journal_write(&mut self, write: &Write, next: &TokenStream) -> TokenStream {
        // The journal's values are copied into the objects, so none has to live as long as the result.
        let statements = self.tested(|emitter| emitter.write_statements(write));
        emit!(self => #statements #next)
    }

    fn write_statements(&mut self, write: &Write) -> TokenStream {
        match &write.kind {
            WriteKind::CreateNode { node, labels, properties } => {
                self.create_node(*node, labels, properties, write.span)
            }
            WriteKind::CreateRelationship { relationship, from, name, to, properties } => {
                let (from, to, text) = (self.read(*from), self.read(*to), &name.text);
                let (checks, properties) = (self.check_links(&from, name), self.given(properties));
                let bind = relationship.map(|variable| self.variable(variable)).map(|name| emit!(self => let #name =));
                emit!(self =>
                    #checks
                    #bind __journal.create_relationship(&#from.into_val(__cx)?, #text, &#to.into_val(__cx)?, #properties)?;
                )
            }
            WriteKind::SetProperty { target, key, value } => self.set_property(target, key, value.as_ref()),
            WriteKind::AddProperties { target, properties } | WriteKind::ReplaceProperties { target, properties } => {
                let replaces = matches!(write.kind, WriteKind::ReplaceProperties { .. });
                let (term, (values, properties, checks)) = (self.expression(target), self.checked(properties));
                emit!(self => {
                    let __target = #term;
                    #values #checks
                    __journal.set_properties(&__target.into_val(__cx)?, #properties, #replaces)?;
                })
            }
            WriteKind::AddLabels { .. } | WriteKind::RemoveLabels { .. } => {
                self.reject(write.span, "the label of an object is its type, which cannot change; create another node")
            }
            WriteKind::Delete { target, detach } => {
                let (term, check) = (self.expression(target), self.check_object(target.span));
                emit!(self => { let __target = #term; #check __journal.delete(&__target.into_val(__cx)?, #detach)?; })
            }
        }
    }

    fn create_node(&mut self, node: Variable, labels: &[TypePath], properties: &Properties, span: Span) -> TokenStream {
        let [label] = labels else {
            return self.reject(span, "a created object needs one label: its type, or `Enum::Variant`");
        };
        let (label, node) = (self.label(&Label::Path(label.clone())), self.variable(node));
        let (values, properties, checks) = self.checked(properties);
        emit!(self => let #node = {
            #values
            let __target = __journal.create_node(#label, #properties)?;
            #checks
            __target
        };)
    }

    fn set_property(&mut self, target: &Expr, key: &Key, value: Option<&Expr>) -> TokenStream {
        let null = Expr { kind: ExprKind::Literal(ogo_plan::plan::Literal::Null), span: target.span };
        let (term, value) = (self.expression(target), self.expression(value.unwrap_or(&null)));
        let (checks, method, key) = match key {
            Key::Named(name) => {
                let (checks, text) = (self.check_value(name, &emit!(self => __value)), &name.text);
                (checks, emit!(self => set_property), emit!(self => #text))
            }
            Key::Computed(key) => {
                let (check, key) = (self.check_object(target.span), self.dynamic(key));
                (check, emit!(self => set_computed), emit!(self => &#key))
            }
        };
        emit!(self => {
            let (__target, __value) = (#term, #value);
            #checks
            __journal.#method(&__target.into_val(__cx)?, #key, &(&&__ogo::probe::Probe(&__value)).storable(__cx)?)?;
        })
    }

    /// An `Assigned`, with nothing checked.
    fn given(&mut self, properties: &Properties) -> TokenStream {
        let values: Vec<_> = entries(properties).iter().map(|(_, value)| self.dynamic(value)).collect();
        self.assigned_values(properties, &values)
    }

    /// Statements that compute the values, an `Assigned` of them, and checks that they suit `__target`.
    fn checked(&mut self, properties: &Properties) -> (TokenStream, TokenStream, TokenStream) {
        let (mut statements, mut values, mut checks) = (TokenStream::new(), Vec::new(), TokenStream::new());
        for (key, value) in entries(properties) {
            let (name, term) = (self.fresh("value"), self.expression(value));
            statements.extend(emit!(self => let #name = #term;));
            values.push(emit!(self => (&&__ogo::probe::Probe(&#name)).storable(__cx)?));
            checks.extend(self.check_value(key, &emit!(self => #name)));
        }
        (statements, self.assigned_values(properties, &values), checks)
    }

    fn assigned_values(&mut self, properties: &Properties, values: &[TokenStream]) -> TokenStream {
        let keys = entries(properties).iter().map(|(key, _)| &key.text);
        let variant = match properties {
            Properties::Entries(_) => emit!(self => Values(&[#((#keys, #values)),*])),
            Properties::Required(_) => emit!(self => Required(&[#((#keys, #values)),*])),
            Properties::Of(owner) => {
                let owner = self.dynamic(owner);
                emit!(self => Of(&#owner))
            }
        };
        emit!(self => __ogo::write::Assigned::#variant)
    }

    fn check_object(&mut self, span: Span) -> TokenStream {
        let help = Some("add `#[derive(ogo::Writable)]` to its definition");
        let verdict = emit!(self => (&&&__ogo::write::written::<0, _, _>(&__target)).is_object());
        self.require(&verdict, span, Wording { message: "a query cannot write to `{A}`".into(), help })
    }

    /// Checks that `__target` has the field and that it is open, and binds `__old` to its term. It is not to be run.
    fn check_field(&mut self, name: &Name) -> TokenStream {
        let (hash, text, shown) = (name_hash(&name.text), &name.text, literally(&name.text));
        let exists = self.require(&emit!(self => __verdict), name.span, format!("`{{A}}` has no field `{shown}`"));
        let message = format!("the field `{shown}` of `{{A}}` is read-only, or of a type that a query cannot write");
        let verdict = emit!(self => (&&&__ogo::write::written::<#hash, _, _>(&__target)).is_open());
        let (is_object, is_open) = (self.check_object(name.span), self.require(&verdict, name.span, message));
        let load = self.load(&emit!(self => __found));
        emit!(self =>
            let (__verdict, _, __found) =
                (&&&&&__ogo::probe::property::<#hash, _, _>(__cx, __ogo::Clone::clone(&__target), #text)).locate()?;
            #exists #is_object #is_open
            let __old = #load;
        )
    }

    fn check_value(&mut self, name: &Name, value: &TokenStream) -> TokenStream {
        let (field, shown) = (self.check_field(name), literally(&name.text));
        let message = format!("the field `{shown}` takes values such as `{{A}}`, and cannot be given `{{B}}`");
        let fits = self.require(&emit!(self => __old.kind().equates(#value.kind())), name.span, message);
        let verdict = emit!(self => (&&&__ogo::probe::Probe((__old.kind(), #value.kind()))).is_exact());
        let message = format!("the field `{shown}` holds integers, and cannot be given a float");
        let is_exact = self.require(&verdict, name.span, Wording { message, help: Some("use `toInteger`") });
        emit!(self => if false { #field #fits #is_exact })
    }

    fn check_links(&mut self, from: &TokenStream, name: &Name) -> TokenStream {
        let (field, hash) = (self.check_field(name), name_hash(&name.text));
        let verdict = emit!(self => (&&&__ogo::write::written::<#hash, _, _>(&__target)).is_links());
        let message = format!("the field `{}` of `{{A}}` is a property, and holds no nodes", literally(&name.text));
        let is_links = self.require(&verdict, name.span, message);
        emit!(self => if false { let __target = #from; #field #is_links })
    }
}

fn entries(properties: &Properties) -> &[(Name, Expr)] {
    match properties {
        Properties::Entries(entries) | Properties::Required(entries) => entries,
        Properties::Of(_) => &[],
    }
}
