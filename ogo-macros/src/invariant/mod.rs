//! `#[ogo_invariant]` and the assertion macros.

use proc_macro2::TokenStream;

pub fn assertion(input: TokenStream) -> TokenStream {
    input
}

pub fn attribute(_: TokenStream, item: TokenStream) -> TokenStream {
    item
}
