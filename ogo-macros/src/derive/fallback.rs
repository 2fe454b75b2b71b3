//! What a rejected derive emits beside its errors, so that the uses of the type cause no more.

use proc_macro2::TokenStream;
use quote::quote;

use super::attributes::Key;
use super::expand::stub;
use super::model::Model;

pub fn expand(mut model: Model, error: syn::Error) -> TokenStream {
    model.attributes.keys.retain(|&(key, _)| key == Key::Remote);
    model.attributes.bound = None;
    let (error, stub) = (error.into_compile_error(), stub(&model));
    quote!(#error #stub)
}
