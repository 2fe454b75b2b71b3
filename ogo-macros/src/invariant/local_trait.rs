//! A home for one more method, where the `impl` of a trait has no room for it.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Generics, ImplItemFn, ItemImpl, Lifetime, Path, PathArguments, parse_quote};

use super::body::{name_parameters, type_and_const_parameters};
use super::signature::type_arguments;

/// The trait `__Unchecked` with `method` alone, and its `impl` under the generics of `block`.
///
/// Its last parameter is given the arguments of the block's trait, so that the `impl` has the bounds that they imply.
pub fn local_trait(block: &ItemImpl, method: &ImplItemFn) -> TokenStream {
    let (mut generics, own) = (block.generics.clone(), &block.self_ty);
    let mut implemented = block.trait_.as_ref().map(|(path, _)| path.clone());
    implemented.iter_mut().for_each(|path| SpellOutLifetimes(&mut generics).visit_path_mut(path));
    let (import, header) = (implemented.as_ref().map(import), implemented.iter().flat_map(type_arguments));
    let (parameters, _, bounds) = generics.split_for_impl();
    let lifetimes = generics.lifetimes().map(|parameter| &parameter.lifetime);
    let arguments = type_and_const_parameters(&generics);

    let mut declared = method.sig.clone();
    name_parameters(&mut declared, None);
    let declared_parameters = generics.params.iter();
    let supertrait = implemented.iter().filter(|_| may_name_associated_type(quote!(#parameters #bounds #method)));
    let sized = needs_size(quote!(#parameters #bounds #declared)).then(|| quote!(::core::marker::Sized));
    quote!(
        #import
        #[allow(clippy::all, clippy::pedantic, non_snake_case)]
        trait __Unchecked<#(#declared_parameters,)* __Header>: #(#supertrait +)* #sized #bounds {
            #declared;
        }
        impl #parameters __Unchecked<#(#lifetimes,)* #(#arguments,)* (#(*const #header,)*)> for #own #bounds {
            #method
        }
    )
}

/// The methods of a trait are in scope inside its `impl`, even if the trait is not.
fn import(implemented: &Path) -> TokenStream {
    let mut path = implemented.clone();
    path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    quote!(#[allow(unused_imports)] use #path as _;)
}

/// Whether `test` holds of the tokens that follow some `Self`.
fn after_self(tokens: TokenStream, test: fn(&[TokenTree]) -> bool) -> bool {
    let tokens = Vec::from_iter(tokens);
    tokens.iter().enumerate().any(|(position, token)| match token {
        TokenTree::Group(group) => after_self(group.stream(), test),
        TokenTree::Ident(name) => name == "Self" && test(&tokens[position + 1..]),
        _ => false,
    })
}

/// `Self::Item` resolves only through a supertrait.
fn may_name_associated_type(tokens: TokenStream) -> bool {
    after_self(tokens, |rest| {
        is_path(rest) && rest.get(2).is_some_and(|name| name.to_string().starts_with(char::is_uppercase))
    })
}

fn needs_size(tokens: TokenStream) -> bool {
    after_self(tokens, |rest| !is_path(rest))
}

fn is_path(rest: &[TokenTree]) -> bool {
    matches!(rest, [TokenTree::Punct(a), TokenTree::Punct(b), ..] if a.as_char() == ':' && b.as_char() == ':')
}

/// Declares the lifetimes and bounds that the header of an `impl` may leave out, and a trait may not.
struct SpellOutLifetimes<'g>(&'g mut Generics);

impl VisitMut for SpellOutLifetimes<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = Lifetime::new(&format!("'__elided{}", self.0.params.len()), Span::call_site());
            self.0.params.insert(0, parse_quote!(#lifetime));
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime.get_or_insert_with(|| parse_quote!('_));
        visit_mut::visit_type_reference_mut(self, reference);
        let (referent, lifetime) = (reference.elem.to_token_stream(), &reference.lifetime);
        self.0.make_where_clause().predicates.push(parse_quote!(#referent: #lifetime));
    }

    // These bind lifetimes of their own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}

    fn visit_trait_bound_mut(&mut self, _: &mut syn::TraitBound) {}
}
