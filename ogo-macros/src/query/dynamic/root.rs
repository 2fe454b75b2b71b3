//! The root of a `dyn` query: opening it, and keeping what was written.

use ogo_plan::diagnostic::{Diagnostic, ErrorKind};
use ogo_plan::plan::{Part, Plan, Step, Visit};
use ogo_plan::span::Span;
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

use crate::query::{Emitter, Invocation};

/// How the root of a `dyn` query is passed.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// `dyn root`
    Read,
    /// `dyn &mut root`
    Write,
}

/// Fails unless the root allows what the query does.
pub fn check_access(invocation: &Invocation, plan: &Plan) -> syn::Result<()> {
    let may_write = invocation.dynamic == Some(Access::Write);
    if may_write && !cfg!(feature = "store") {
        let message = "`dyn &mut` takes an `ogo::Store`, which needs the feature `store` of ogo";
        return Err(syn::Error::new_spanned(invocation.positional.first(), message));
    }
    if may_write || !plan.writes() {
        return Ok(());
    }
    if invocation.dynamic.is_none() {
        return crate::query::writes::check_root(invocation, first_write(plan));
    }
    let help = "pass an `ogo::Store`, from the feature `store`, as `dyn &mut store`";
    let mistake = Diagnostic::new(ErrorKind::Unsupported, first_write(plan), "this query writes, and needs a store");
    Err(invocation.text.error(&mistake.with_help(help)))
}

fn first_write(plan: &Plan) -> Span {
    let mut spans = Vec::new();
    let mut add = |steps: &[Step]| {
        spans.extend(
            steps.iter().filter_map(|step| if let Step::Write(write) = step { Some(write.span) } else { None }),
        );
    };
    add(&plan.pipeline);
    plan.descendants(&mut |part| {
        if let Part::Pipeline(steps) = part {
            add(steps);
        }
    });
    spans.into_iter().min_by_key(|span| span.start).unwrap_or_default()
}

impl Emitter<'_> {
    /// Statements that start a transaction on `place`, which is undone unless the query gets to its end.
    pub(in crate::query) fn begin(&self, place: &TokenStream, root: &Ident, span: proc_macro2::Span) -> TokenStream {
        let editor = emit!(self => __editor);
        quote_spanned!(span=>
            use __ogo::dynamic::store::ReborrowMut as _;
            let #editor = __ogo::dynamic::store::WriteStore::begin(#place.__ogo_reborrow_mut());
            let #root = &();
        )
    }

    /// Whether the code names `__store`, which stands for the root's store or for the lack of one.
    pub(in crate::query) fn has_store(&self) -> bool {
        cfg!(feature = "store") && self.arguments.may_be_store
    }

    /// Statements that bind `__store`, and leave in `root` only objects that are not in a store.
    pub(in crate::query) fn open_store(&self, root: &Ident) -> Option<TokenStream> {
        let session = match self.invocation.dynamic {
            _ if !self.has_store() => return None,
            Some(Access::Write) => emit!(self => let __session = __ogo::dynamic::store::Session::writing(&__editor);),
            _ => emit!(self =>
                use __ogo::dynamic::store::SplitRoot as _;
                let (__session, #root) = (&&__ogo::probe::Probe((&__scope, #root))).split_root();
            ),
        };
        Some(emit!(self => #session let __store = __session.open(__cx);))
    }

    /// `sources`, after the store if the root is one.
    pub(in crate::query) fn with_store(&self, sources: TokenStream) -> TokenStream {
        if self.has_store() { emit!(self => __store.roots(#sources)) } else { sources }
    }

    /// Statements that bind `__dyn`, once `__graph` is bound.
    pub(in crate::query) fn dynamic_graph(&self) -> Option<TokenStream> {
        self.invocation.dynamic?;
        let names = self.names.in_order();
        let store = self.has_store().then(|| emit!(self => .with_store(__store.session())));
        Some(emit!(self =>
            use __ogo::dynamic::ReadProperty as _;
            let __dyn = __ogo::dynamic::DynamicGraph::new(&__graph, &[#(#names),*]) #store;
        ))
    }

    /// Puts the statements that fill `__rows` into a transaction, if the root is one.
    pub(in crate::query) fn committed(&self, statements: TokenStream) -> TokenStream {
        match self.invocation.dynamic {
            Some(Access::Write) => emit!(self =>
                let __writer = __dyn.writer()?;
                #statements
                __rows.__set_changes(__writer.commit()?);
            ),
            _ => statements,
        }
    }
}
