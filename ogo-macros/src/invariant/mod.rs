//! `#[ogo_invariant]` and the assertion macros.

mod assertion;
mod body;
mod check;
mod definition;
mod local_trait;
mod methods;
mod signature;
mod witnesses;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Item, LitStr, Path};

use crate::query::or_errors;

const ATTRIBUTE: &str = "ogo_invariant";

pub fn assertion(input: TokenStream) -> TokenStream {
    or_errors(assertion::expand.parse2(input))
}

/// The item is emitted whatever is wrong, so that one mistake gives one error and editors keep completing.
pub fn attribute(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let expansion = match syn::parse2(item.clone()) {
        Ok(Item::Struct(definition)) => definition::expand(arguments, definition.into(), &mut errors),
        Ok(Item::Enum(definition)) => definition::expand(arguments, definition.into(), &mut errors),
        Ok(Item::Impl(block)) => methods::expand(arguments, block, &mut errors),
        Ok(other) => {
            let message = match other {
                Item::Fn(_) => {
                    "`#[ogo_invariant]` goes on the whole `impl`, where `#[ogo_invariant(skip)]` exempts a method"
                }
                _ => "`#[ogo_invariant]` goes on a struct, an enum or an `impl`",
            };
            errors.add(syn::Error::new(Span::call_site(), message));
            item
        }
        Err(error) => {
            errors.add(error);
            item
        }
    };
    let errors = errors.0.into_iter().map(syn::Error::into_compile_error);
    quote!(#expansion #(#errors)*)
}

/// The mistakes found so far.
#[derive(Default)]
struct Errors(Vec<syn::Error>);

impl Errors {
    fn add(&mut self, error: syn::Error) {
        self.0.push(error);
    }

    fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }
}

fn is_ours(path: &Path) -> bool {
    path.segments.last().is_some_and(|segment| segment.ident == ATTRIBUTE)
}

/// What stands between the parentheses of an attribute.
fn arguments_of(attribute: &Attribute) -> syn::Result<TokenStream> {
    attribute.meta.require_list().map(|list| list.tokens.clone())
}

/// The value of `crate`, which may be quoted.
fn parse_crate(input: ParseStream<'_>) -> syn::Result<Path> {
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}
