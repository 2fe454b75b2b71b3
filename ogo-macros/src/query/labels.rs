//! Labels, which are Rust types that only rustc can resolve.

use ogo_plan::plan::{Expr, Label, TypePath, Variable};
use ogo_plan::span::Span;
use ogo_plan::syntax::ast::PathSegment;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};

use super::Emitter;
use super::arguments::rust_name;
use super::checks::literally;
use crate::names::name_hash;

impl Emitter<'_> {
    pub(super) fn scan(&mut self, node: Variable, label: Option<&Label>, next: &TokenStream) -> TokenStream {
        self.see_everything(self.plan.variables[node.0].span);
        let bind = self.bind(node, &emit!(self => __node));
        match label {
            None => emit!(self => __graph.scan_all(|__node| { #bind #next })),
            Some(label) => {
                let label = self.label(label);
                emit!(self => __graph.scan(#label, |__node| { #bind #next }))
            }
        }
    }

    pub(super) fn narrow(&mut self, node: Variable, label: Option<&Label>, next: &TokenStream) -> TokenStream {
        let (start, bind) = (self.node_of(node), self.bind(node, &emit!(self => __node)));
        let Some(label) = label else { return emit!(self => #start #next) };
        let label = self.label(label);
        emit!(self =>
            #start
            let __ogo::Some(__node) = (&&__ogo::probe::Probe((__node, #label))).narrow(__cx)? else { return __ogo::Ok(()) };
            #bind
            #next
        )
    }

    /// `n:Label`
    pub(super) fn has_label(&mut self, operand: &Expr, label: &Label) -> TokenStream {
        let (operand, label) = (self.tested(|emitter| emitter.expression(operand)), self.label(label));
        emit!(self => __ogo::probe::has_label(__cx, #operand, #label)?)
    }

    /// The variable that holds a label, which is resolved once and checked against the graph.
    pub(super) fn label(&mut self, label: &Label) -> Ident {
        let (name, span) = (self.fresh("label"), label_span(label));
        let (node_type, variant) = match label {
            Label::Path(path) => self.path_type(path),
            Label::TypeOf(argument, _) => {
                self.arguments.names_parameters = true;
                let source = self.source(*argument);
                (emit!(self => (&&&&&__ogo::probe::Probe(#source.as_field())).aim().2), None)
            }
        };
        let mut statements = emit!(self => let #name = (&&__ogo::probe::naming(__exit, __graph, #node_type)).label(););
        if matches!(label, Label::Path(path) if names_parameters(path)) {
            let message = "this label's generic arguments cannot be proved to be those of the nodes that it matches";
            let complaint =
                self.complaint(span, message.into(), "reach the nodes by named hops from an argument instead");
            statements
                .extend(emit!(self => let #name = (&&__ogo::probe::Probe((__graph, #name))).inherit::<#complaint>();));
        }
        if self.has_graph() {
            let message =
                format!("no node of the graph can have the label `{}`", span.text(&self.invocation.text.source));
            let complaint = self.complaint(span, message, "the graph is what the root and the node arguments lead to");
            statements.extend(emit!(self => __graph.expect_label::<#complaint, _, _, _, _>(#name);));
        }
        if let Some(variant) = variant {
            let hash = name_hash(&variant.text);
            let message = format!("`{{A}}` has no variant `{}`", literally(&variant.text));
            let check = self.require(&emit!(self => __verdict), variant.span, message);
            statements.extend(emit!(self =>
                let (__verdict, #name) = (&&__ogo::probe::Probe((#name, __ogo::schema::Variant::<#hash>))).pick();
                #check
            ));
        }
        self.setup.push(statements);
        name
    }

    /// A `TypeOf` the type that a path names, and the variant that follows it.
    pub(super) fn path_type<'p>(&mut self, path: &'p TypePath) -> (TokenStream, Option<&'p ogo_plan::plan::Name>) {
        let (segments, variant) = path.segments.split_at(without_variant(path).segments.len());
        if let [PathSegment { generics: Some(generics), .. }] = variant {
            self.reject(generics.span, "generic arguments go on the enum, as in `Expr<T>::Add`");
        }
        let variant = variant.first().map(|variant| &variant.name);
        self.arguments.names_parameters |=
            segments.iter().any(|segment| segment.generics.is_some() || segment.name.text == "Self");
        let segments: Vec<_> = segments.iter().map(|segment| self.segment(segment)).collect();
        let global = path.global.then(|| emit!(self => ::));
        (emit!(self => __ogo::PhantomData::<*const #global #(#segments)::*>), variant)
    }

    fn segment(&mut self, segment: &PathSegment) -> TokenStream {
        let span = self.invocation.text.span;
        let Some(name) = rust_name(&segment.name.text, span) else {
            return self.reject(segment.name.span, "a label is a Rust type, and this is no name of one");
        };
        let Some(generics) = &segment.generics else { return emit!(self => #name) };
        let arguments = format!("<{}>", generics.text);
        if generics.text.contains('\'') && !generics.text.contains("'static") {
            return self.reject(generics.span, "a label takes no lifetimes; leave them out");
        }
        // The compiler's own lexer reports some malformed text itself, so only plain type syntax reaches it.
        let is_plain =
            |letter: char| letter.is_alphanumeric() || letter.is_whitespace() || "_<>()[]{},;:&*'+-=!".contains(letter);
        let parsed = generics
            .text
            .chars()
            .all(is_plain)
            .then(|| syn::parse_str::<syn::AngleBracketedGenericArguments>(&arguments));
        match parsed {
            Some(Ok(arguments)) => {
                let arguments = with_span(quote::ToTokens::into_token_stream(arguments), span);
                emit!(self => #name #arguments)
            }
            _ => self.reject(generics.span, "these are not the generic arguments of a Rust type"),
        }
    }
}

/// The type in a label. The last segment is a variant if the one before it starts with a capital.
pub fn without_variant(path: &TypePath) -> TypePath {
    let mut path = path.clone();
    if matches!(&path.segments[..], [.., owner, _] if owner.name.text.starts_with(char::is_uppercase)) {
        path.segments.pop();
    }
    path
}

fn label_span(label: &Label) -> Span {
    match label {
        Label::Path(path) => path.span,
        Label::TypeOf(_, span) => *span,
    }
}

/// Whether a label looks as if it stands in generic code, where its nodes cannot be proved `'static`. The answer only
/// picks which proof is tried.
fn names_parameters(path: &TypePath) -> bool {
    let is_parameter = |word: &str| word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    path.segments.iter().any(|segment| match &segment.generics {
        Some(generics) => generics
            .text
            .split(',')
            .map(str::trim)
            .any(|word| is_parameter(word) || ["Key", "Value", "Item"].contains(&word)),
        None => false,
    })
}

fn with_span(tokens: TokenStream, span: proc_macro2::Span) -> TokenStream {
    let respan = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), with_span(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan).collect()
}
