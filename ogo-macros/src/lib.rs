//! The macros of ogo. Depend on `ogo` instead, which re-exports and documents them.

#![forbid(unsafe_code)]

mod names;
mod query;

/// Behind `cypher!` and its family, which tell it where the `ogo` crate is.
#[proc_macro]
pub fn query(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    query::or_errors(syn::parse::Parser::parse(query::expand, input)).into()
}
