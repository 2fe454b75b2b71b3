//! The macros of ogo. Depend on `ogo` instead, which re-exports and documents them.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod derive;
mod invariant;
mod names;
mod query;

/// Behind `cypher!` and its family, which tell it where the `ogo` crate is.
#[proc_macro]
pub fn query(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    query::or_errors(syn::parse::Parser::parse(query::expand, input)).into()
}

/// Behind `assert_holds!` and its family, which tell it where the `ogo` crate is.
#[proc_macro]
pub fn assertion(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    invariant::assertion(input.into()).into()
}

/// Use this attribute through the crate `ogo`.
#[proc_macro_attribute]
pub fn ogo_invariant(arguments: proc_macro::TokenStream, item: proc_macro::TokenStream) -> proc_macro::TokenStream {
    invariant::attribute(arguments.into(), item.into()).into()
}

/// Use this derive through the crate `ogo`.
#[proc_macro_derive(Queryable, attributes(ogo))]
pub fn queryable(item: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive::queryable(item.into()).into()
}

/// Use this derive through the crate `ogo`.
#[proc_macro_derive(Writable, attributes(ogo))]
pub fn writable(item: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive::writable(item.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}
