//! `cypher!` and its family: from a plan to Rust.

/// `quote!` with the span of the query, so that errors point at it and generated names are hygienic.
macro_rules! emit {
    ($emitter:expr => $($tokens:tt)*) => {{
        let span = $emitter.span;
        quote::quote_spanned!(span=> $($tokens)*)
    }};
}

mod arguments;
mod checks;
mod dynamic;
mod emitter;
mod expression;
mod functions;
mod input;
mod labels;
mod lists;
mod logic;
mod lookups;
mod methods;
mod patterns;
mod rows;
mod steps;
mod tables;
mod traversal;
mod writes;

use ogo_plan::{GraphKind, Options};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::parse::ParseStream;

pub use emitter::Emitter;
pub use input::{Invocation, Text, parse_facade, parse_rules};

/// What the facade's macros hand on: `$crate`, the macro's own name, and its input.
pub fn expand(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let (facade, name) = (parse_facade(input)?, input.parse::<Ident>()?.to_string());
    let without = if input.peek(syn::token::Bracket) { parse_rules(input)? } else { Vec::new() };
    let text = if name.ends_with("_file") { Text::parse_file(input)? } else { Text::parse(input)? };
    let invocation = Invocation::parse(facade, text, input)?;
    let graph = if invocation.dynamic.is_some() { GraphKind::Store } else { GraphKind::Objects };
    let options = Options { without, graph, ..Options::default() };
    if name == "explain" {
        return explain(&invocation.text, &options);
    }
    let (facade, span) = (invocation.facade.clone(), Span::mixed_site().located_at(invocation.text.span));
    let result =
        if name.ends_with("traverse") { traversal::traversal(invocation)? } else { rows(&invocation, &options)? };
    Ok(if name.starts_with("try_") {
        result
    } else {
        quote_spanned!(span=> #facade::__private::error::rows_or_panic(#result))
    })
}

fn rows(invocation: &Invocation, options: &Options) -> syn::Result<TokenStream> {
    let plan = invocation.text.compile(options)?;
    dynamic::check_access(invocation, &plan)?;
    let mut emitter = Emitter::new(invocation, &plan)?;
    let body = if emitter.writes_objects() { emitter.rows_and_edits() } else { emitter.result_set() };
    emitter.finish(&body)
}

fn explain(text: &Text, options: &Options) -> syn::Result<TokenStream> {
    let plan = Literal::string(&text.compile(options)?.to_string());
    Ok(quote!(#plan))
}

/// The expansion, or errors that stand where an expression would.
pub fn or_errors(expansion: syn::Result<TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(|errors| {
        let errors = errors.into_iter().map(syn::Error::into_compile_error);
        quote!({ #(#errors)* })
    })
}
