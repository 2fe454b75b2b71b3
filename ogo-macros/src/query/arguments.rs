//! The arguments of a query: matching them with its parameters, borrowing them, and reading them.

use ogo_plan::diagnostic::{Diagnostic, ErrorKind};
use ogo_plan::plan::{Argument, ArgumentInfo, Plan, VariableKind};
use ogo_plan::syntax::ast::ParameterKey;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, UnOp};

use super::dynamic::Access;
use super::{Emitter, Invocation};

pub struct Arguments {
    /// In the order that they are evaluated. The root, if there is one, is the first.
    given: Vec<Given>,
    /// The position in `given` of each argument of the plan.
    positions: Vec<usize>,
    /// Whether the query looks at nodes that no chain of named hops leads to.
    pub sees_everything: bool,
    /// Whether a label shows that the caller is generic, and wants fields of parameter type to be opaque.
    pub names_parameters: bool,
    /// Whether there is a root, and a store would do as that.
    pub may_be_store: bool,
}

struct Given {
    value: Expr,
    /// As the query writes it.
    name: String,
    binding: Ident,
    source: Ident,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Role {
    Value,
    /// Its nodes are needed for their type.
    Sample,
    /// It is part of the graph.
    Graph,
}

impl Arguments {
    pub fn resolve(invocation: &Invocation, plan: &Plan, span: Span) -> syn::Result<Self> {
        let mut arguments = Self {
            given: Vec::new(),
            positions: Vec::new(),
            sees_everything: false,
            names_parameters: invocation.is_in_generic_type,
            may_be_store: false,
        };
        for (position, value) in invocation.positional.iter().enumerate() {
            arguments.add(format!("${}", position + 1), value.clone(), span);
        }
        if let Some(root) = arguments.given.first_mut()
            && (invocation.dynamic.is_some()
                || plan.writes()
                || plan.variables.iter().any(|variable| variable.kind == VariableKind::Node))
        {
            root.role = Role::Graph;
            arguments.may_be_store = invocation.dynamic.is_some() || !plan.writes();
        }
        for (name, value) in &invocation.named {
            arguments.add(format!("${}", name.unraw()), value.clone(), span);
        }
        for info in &plan.arguments {
            let position = arguments.find(invocation, info, span).map_err(|mistake| invocation.text.error(&mistake))?;
            if info.is_node {
                arguments.given[position].role = Role::Graph;
            }
            arguments.positions.push(position);
        }
        let is_unused = |position: &usize| !arguments.positions.contains(position);
        let first_optional = invocation.positional.len().min(1);
        match (first_optional..arguments.given.len()).find(is_unused).map(|position| &arguments.given[position]) {
            Some(Given { value, name, .. }) => {
                Err(syn::Error::new_spanned(value, format!("the query never uses this argument, which is `{name}`")))
            }
            None => Ok(arguments),
        }
    }

    fn add(&mut self, name: String, value: Expr, span: Span) -> usize {
        let position = self.given.len();
        let ident = |stem: &str| Ident::new(&format!("__{stem}{position}"), span);
        self.given.push(Given { value, name, binding: ident("argument"), source: ident("source"), role: Role::Value });
        position
    }

    fn find(&mut self, invocation: &Invocation, info: &ArgumentInfo, span: Span) -> Result<usize, Diagnostic> {
        let missing = |message| Diagnostic::new(ErrorKind::MissingParameter, info.span, message);
        let name = match &info.key {
            ParameterKey::Name(name) => name,
            &ParameterKey::Position(number) => {
                let count = invocation.positional.len();
                let position = (number as usize).checked_sub(1).filter(|&position| position < count);
                let given =
                    ["none is given".to_owned(), "only 1 is given".to_owned(), format!("only {count} are given")];
                return position.ok_or_else(|| {
                    missing(format!("there is no argument {number}: {}", given[count.min(2)]))
                        .with_help("the root is argument 1")
                });
            }
        };
        let written = format!("${name}");
        if let Some(position) =
            self.given.iter().skip(invocation.positional.len()).position(|given| given.name == written)
        {
            return Ok(invocation.positional.len() + position);
        }
        let captured = rust_name(name, invocation.text.span).ok_or_else(|| {
            missing(format!("`{written}` is not given, and is no name of a Rust variable"))
                .with_help("pass it after the root, as `name = value`")
        })?;
        Ok(self.add(written, Expr::Verbatim(quote::ToTokens::into_token_stream(captured)), span))
    }
}

/// The identifier for a name in a query, raw if the name is a keyword of Rust.
pub fn rust_name(name: &str, span: Span) -> Option<Ident> {
    let mut letters = name.chars();
    let is_word = letters.next().is_some_and(|first| first == '_' || unicode_ident::is_xid_start(first))
        && letters.all(unicode_ident::is_xid_continue);
    match name {
        _ if !is_word || name == "_" => None,
        "self" | "Self" | "super" | "crate" => Some(Ident::new(name, span)),
        _ if name == "gen" || syn::parse_str::<Ident>(name).is_err() => Some(Ident::new_raw(name, span)),
        _ => Some(Ident::new(name, span)),
    }
}

/// Whether evaluating `value` runs no code of the caller's and makes no temporary.
pub fn is_place(value: &Expr) -> bool {
    match value {
        Expr::Path(_) | Expr::Verbatim(_) => true,
        Expr::Field(field) => is_place(&field.base),
        Expr::Group(group) => is_place(&group.expr),
        Expr::Paren(paren) => is_place(&paren.expr),
        Expr::Reference(reference) => is_place(&reference.expr),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Deref(_)) && is_place(&unary.expr),
        _ => false,
    }
}

fn may_be_iterator(value: &Expr) -> bool {
    match value {
        Expr::Group(group) => may_be_iterator(&group.expr),
        _ => matches!(value, Expr::Call(_) | Expr::MethodCall(_)),
    }
}

/// `&x` and `x` mean the same as an argument.
pub fn without_borrow(value: &Expr) -> &Expr {
    match value {
        Expr::Reference(reference) => without_borrow(&reference.expr),
        Expr::Group(group) if matches!(*group.expr, Expr::Reference(_)) => without_borrow(&group.expr),
        _ => value,
    }
}

impl Emitter<'_> {
    /// The expressions that are evaluated first, the names that they are bound to, and statements that borrow the rest.
    pub(super) fn borrow_arguments(&self) -> (Vec<TokenStream>, Vec<Ident>, TokenStream) {
        let (mut temporaries, mut bindings, mut borrows) = (Vec::new(), Vec::new(), TokenStream::new());
        for (position, Given { value, binding, role, .. }) in self.arguments.given.iter().enumerate() {
            let value = without_borrow(value);
            let span = self.span.located_at(value.span());
            if position == 0 && self.invocation.dynamic == Some(Access::Write) {
                let place = if is_place(value) {
                    quote_spanned!(span=> (#value))
                } else {
                    temporaries.push(quote_spanned!(span=> &mut (#value)));
                    bindings.push(binding.clone());
                    quote_spanned!(span=> (*#binding))
                };
                borrows.extend(self.begin(&place, binding, span));
                continue;
            }
            // Auto-deref reborrows a `&mut` variable for as long as it lives, which `&variable` cannot.
            let place = if *role != Role::Value && is_place(value) {
                quote_spanned!(span=> (#value))
            } else if position == 0 && !self.invocation.positional.is_empty() && self.writes_objects() {
                temporaries.push(quote_spanned!(span=> &mut (#value)));
                bindings.push(Ident::new("__computed", span));
                self.root_place()
            } else if *role != Role::Value && may_be_iterator(value) {
                let facade = &self.invocation.facade;
                temporaries.push(quote_spanned!(span=> &mut #facade::__private::probe::Computed::new(#value)));
                bindings.push(binding.clone());
                quote_spanned!(span=> (*(&&__ogo::probe::type_of(&*#binding)).drain()(#binding)))
            } else {
                temporaries.push(quote_spanned!(span=> &(#value)));
                bindings.push(binding.clone());
                quote_spanned!(span=> (*#binding))
            };
            if *role != Role::Value {
                borrows.extend(quote_spanned!(span=> let #binding = (*#place.__ogo_reborrow()).__ogo_reborrow();));
            }
        }
        (temporaries, bindings, borrows)
    }

    /// Statements that make a `Source` of each argument that holds nodes, and the graph of them.
    pub(super) fn sources(&mut self) -> TokenStream {
        let arguments = &self.arguments;
        let must_see_all = arguments.sees_everything && !arguments.names_parameters;
        let mut statements =
            arguments.given.first().and_then(|root| self.open_store(&root.binding)).unwrap_or_default();
        for (position, given @ Given { binding, source, value, .. }) in
            arguments.given.iter().enumerate().filter(|(_, given)| given.role != Role::Value)
        {
            let (span, site) = (self.span.located_at(value.span()), self.site(given));
            // A `DynamicGraph` reads the values among the arguments itself, since they may stand for stored nodes.
            let as_objects = (position == 0 || self.invocation.dynamic.is_none()).then(|| quote_spanned!(span=> &));
            let root = Ident::new(if must_see_all && given.role == Role::Graph { "whole_root" } else { "root" }, span);
            statements.extend(quote_spanned!(span=>
                let #source = (#as_objects &&&__ogo::probe::Probe((__scope.root(#binding), #site))).#root();
            ));
        }
        let in_graph = arguments.given.iter().filter(|given| given.role == Role::Graph);
        let sources: Vec<_> = in_graph.map(|Given { source, .. }| emit!(self => #source)).collect();
        let (root, all) = (self.nested(sources.iter().take(1).cloned()), self.nested(sources));
        // A `DynamicGraph` is given the store apart.
        let (root, all) =
            (self.with_store(root), if self.invocation.dynamic.is_some() { all } else { self.with_store(all) });
        let by_name = self.dynamic_graph();
        emit!(self =>
            #statements
            let (__root, __graph) = (__ogo::graph::Graph::new(__cx, #root), __ogo::graph::Graph::new(__cx, #all));
            #by_name
        )
    }

    fn site(&self, given: &Given) -> TokenStream {
        let name = &given.name;
        emit!(self => __ogo::context::Site { cx: __cx, field: const { &__ogo::schema::FieldInfo::argument(#name) } })
    }

    /// Whether the query has a root or a node argument.
    pub(super) fn has_graph(&self) -> bool {
        self.arguments.given.iter().any(|given| given.role == Role::Graph)
    }

    /// Whether `argument` is the root.
    pub(super) fn is_root(&self, argument: Argument) -> bool {
        self.arguments.positions[argument.0] == 0 && !self.invocation.positional.is_empty()
    }

    /// The `Source` of an argument that holds nodes.
    pub(super) fn source(&mut self, argument: Argument) -> Ident {
        let given = &mut self.arguments.given[self.arguments.positions[argument.0]];
        if given.role == Role::Value {
            given.role = Role::Sample;
        }
        given.source.clone()
    }

    /// A `Ref` to an argument that no result can keep.
    pub(super) fn transient_argument(&self, argument: Argument) -> TokenStream {
        let binding = &self.arguments.given[self.arguments.positions[argument.0]].binding;
        emit!(self => __scope.transient(#binding))
    }

    /// `$1`, `$name`
    pub(super) fn argument(&mut self, argument: Argument) -> TokenStream {
        let given = &self.arguments.given[self.arguments.positions[argument.0]];
        let (binding, site) = (&given.binding, self.site(given));
        let at = match given.role {
            Role::Graph => emit!(self => __scope.root(#binding)),
            _ if self.is_tested => self.transient_argument(argument),
            _ => emit!(self => (&&&__ogo::probe::Probe((&__scope, #binding))).enter()),
        };
        self.load(&emit!(self => __ogo::probe::argument(#at, #site)))
    }

    /// The term for a field or an argument that has been found.
    pub(super) fn load(&self, found: &TokenStream) -> TokenStream {
        emit!(self => (&&&&&&&&&&&&&&__ogo::probe::Probe(#found)).load()?)
    }
}
