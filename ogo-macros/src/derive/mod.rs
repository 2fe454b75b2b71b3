//! `#[derive(Queryable)]`: read the attributes, build a model, validate it, and emit the accessor traits.

mod attributes;
mod errors;
mod expand;
mod fallback;
mod model;
mod parameters;
mod rename;
mod spelling;
mod validate;
mod writable;

use proc_macro2::TokenStream;
use syn::DeriveInput;

use errors::Errors;
use model::Model;
pub use parameters::with_any_lifetimes;
pub use writable::writable;

/// The impls for `item`, or its mistakes beside impls that keep them from causing more errors.
pub fn queryable(item: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(item) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Errors::default();
    let model = Model::new(&input, &mut errors);
    validate::check(&model, &mut errors);
    match errors.finish() {
        Ok(()) => expand::expand(&model),
        Err(error) => fallback::expand(model, error),
    }
}
