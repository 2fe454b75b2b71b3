//! What code generation keeps track of, and the frame around the code of a query.

use std::collections::BTreeMap;

use ogo_plan::diagnostic::{Diagnostic, ErrorKind};
use ogo_plan::plan::{Expr, ExprKind, Name, Part, Plan, Variable, Visit};
use ogo_plan::span::Span as TextSpan;
use proc_macro2::{Ident, Span, TokenStream};

use super::Invocation;
use super::arguments::Arguments;
use super::checks::Checks;
use super::dynamic::NameTable;
use super::lookups::{Sum, wanted_indices, wanted_keys};
use super::writes::Writes;
use crate::names::name_hash;

/// Turns one plan into Rust.
///
/// An expression becomes a Rust expression of type `Term`. A pipeline becomes the body of a closure that returns
/// `Flow`, in which `return Ok(())` drops the row. Both may use `?` to halt.
pub struct Emitter<'a> {
    pub(super) invocation: &'a Invocation,
    pub(super) plan: &'a Plan,
    /// Hygienic, and located at the query.
    pub span: Span,
    pub(super) arguments: Arguments,
    pub(super) checks: Checks,
    pub(super) names: NameTable,
    pub(super) writes: Writes<'a>,
    /// Whether the expression being written is only tested, so that no part of it can end up in the result.
    pub(super) is_tested: bool,
    /// Whether the code calls a visitor.
    pub(super) has_visitor: bool,
    /// Types and traits that the code refers to.
    pub(super) items: Vec<TokenStream>,
    /// Statements that run once, before the first row.
    pub(super) setup: Vec<TokenStream>,
    /// See [`wanted_keys`].
    pub(super) wanted_keys: BTreeMap<Variable, &'a Expr>,
    /// See [`wanted_indices`].
    pub(super) wanted_indices: BTreeMap<Variable, Sum<'a>>,
    names_made: usize,
    errors: Option<syn::Error>,
}

impl<'a> Emitter<'a> {
    pub fn new(invocation: &'a Invocation, plan: &'a Plan) -> syn::Result<Self> {
        let span = Span::mixed_site().located_at(invocation.text.span);
        Ok(Self {
            invocation,
            plan,
            span,
            arguments: Arguments::resolve(invocation, plan, span)?,
            checks: Checks::default(),
            names: NameTable::default(),
            writes: Writes::new(invocation, plan),
            is_tested: false,
            has_visitor: false,
            items: Vec::new(),
            setup: Vec::new(),
            wanted_keys: wanted_keys(plan),
            wanted_indices: wanted_indices(plan),
            names_made: 0,
            errors: None,
        })
    }

    /// An expression of type `Result<T, Error>`, given the body of a closure that returns `Outcome<T>`.
    ///
    /// The body can name `__cx`, `__exit`, `__graph`, and `__root`, the graph of the root alone.
    pub fn finish(mut self, body: &TokenStream) -> syn::Result<TokenStream> {
        let in_place = self.in_place();
        let (facade, complaints, sources) = (&self.invocation.facade, self.complaints(), self.sources());
        if let Some(errors) = self.errors {
            return Err(errors);
        }
        let (items, setup) = (&self.items, &self.setup);
        let rebuild_on_edit = self.invocation.text.file.as_ref().map(|file| {
            let path = file.path.to_string_lossy();
            emit!(self => const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);)
        });
        let (temporaries, bindings, borrows) = self.borrow_arguments();
        let run = |glance: Option<TokenStream>| {
            emit!(self =>
                let __scope = <__ogo::memory::Scope<'_, '_> as __ogo::Default>::default();
                let (__cx, __exit) = (__scope.context(), __scope.exit());
                #sources
                #glance
                let __outcome = __ogo::rows::run(|| {
                    #(#setup)*
                    #body
                });
            )
        };
        // Bound outside the scope, the rows are dropped even if releasing a guard panics.
        let query = if self.may_glance() {
            let run = run(Some(emit!(self => __graph.glance(__is_first_run);)));
            emit!(self => #borrows let __result; let mut __is_first_run = true; loop {
                #run
                if !__cx.is_spoiled() {
                    __result = __cx.conclude(__outcome);
                    break;
                }
                __is_first_run = false;
            })
        } else {
            let run = run(None);
            emit!(self => #borrows let __result; { #run __result = __cx.conclude(__outcome); })
        };
        let query =
            if self.writes_objects() { self.committing(&query, in_place) } else { emit!(self => #query __result) };
        // A `match` keeps the arguments' temporaries alive to the end of the caller's statement.
        Ok(emit!(self =>
            match (#(#temporaries,)*) {
                #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]
                (#(#bindings,)*) => {
                    use #facade::__private as __ogo;
                    use #facade::__private::probe::methods::*;
                    #rebuild_on_edit
                    #(#items)*
                    #complaints
                    #query
                }
            }
        ))
    }

    /// Whether the query can start again unnoticed, and the runtime sees every way that it has into the user's code.
    fn may_glance(&self) -> bool {
        let mut calls_user = self.has_visitor;
        self.plan.descendants(&mut |part| {
            calls_user |= matches!(part, Part::Expr(Expr { kind: ExprKind::Method { .. }, .. }));
        });
        !calls_user && self.has_graph() && self.invocation.dynamic.is_none() && !self.plan.writes()
    }

    /// The Rust variable that holds `variable`.
    pub fn variable(&self, variable: Variable) -> Ident {
        Ident::new(&format!("__v{}", variable.0), self.span)
    }

    /// A name that is used nowhere else in the query.
    pub(super) fn fresh(&mut self, stem: &str) -> Ident {
        self.names_made += 1;
        Ident::new(&format!("__{stem}{}", self.names_made), self.span)
    }

    /// A variable that lives for the whole run, and starts as the default of `type_name`.
    pub(super) fn state(&mut self, type_name: &TokenStream) -> Ident {
        let state = self.fresh("state");
        self.setup.push(emit!(self => let mut #state = <__ogo::#type_name as __ogo::Default>::default();));
        state
    }

    /// A slice of the hashes of `names`.
    pub(super) fn hashes(&self, names: &[Name]) -> TokenStream {
        let hashes = names.iter().map(|name| name_hash(&name.text));
        emit!(self => &[#(#hashes),*])
    }

    /// A type that implements `Names` for `names`.
    pub(super) fn names_type(&mut self, names: &[Name]) -> Ident {
        let (marker, hashes) = (self.fresh("Names"), self.hashes(names));
        self.items.push(emit!(self =>
            struct #marker;
            impl __ogo::graph::Names for #marker {
                const NAMES: &'static [::core::primitive::u64] = #hashes;
            }
        ));
        marker
    }

    /// `(a, (b, ()))`, which has no limit on its length.
    pub(super) fn nested(
        &self,
        parts: impl IntoIterator<Item = TokenStream, IntoIter: DoubleEndedIterator>,
    ) -> TokenStream {
        parts.into_iter().rfold(emit!(self => ()), |rest, part| emit!(self => (#part, #rest)))
    }

    /// Writes code whose value is only tested.
    pub(super) fn tested<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let was_tested = std::mem::replace(&mut self.is_tested, true);
        let code = write(self);
        self.is_tested = was_tested;
        code
    }

    /// Records a mistake, and gives an expression to go on with.
    pub(super) fn reject(&mut self, span: TextSpan, message: impl Into<String>) -> TokenStream {
        let error = self.invocation.text.error(&Diagnostic::new(ErrorKind::Unsupported, span, message));
        match &mut self.errors {
            Some(errors) => errors.combine(error),
            None => self.errors = Some(error),
        }
        TokenStream::new()
    }
}
