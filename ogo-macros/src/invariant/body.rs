//! Moves the body of a method into a function of its own, so that however it returns, it returns to the check.
//!
//! A closure would not do: the body may move `self`, as `let mut cursor = self` does, and a closure loses
//! `#[track_caller]`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Attribute, FnArg, GenericParam, Generics, ImplItemFn, ItemImpl, Lifetime, Meta, Pat, Path, PathArguments,
    Signature, Token, Visibility, parse_quote,
};

use super::signature::Receiver;

/// The body of a method, and how to run it.
pub struct Body {
    /// A private method to put beside the first. In the `impl` of a trait there is no room for one.
    pub sibling: Option<ImplItemFn>,
    /// Items that the call needs.
    pub items: TokenStream,
    pub call: TokenStream,
}

/// Leaves `method` with a plain name for each parameter, and with a block that is to be replaced.
pub fn extract(block: &ItemImpl, method: &mut ImplItemFn, receiver: Option<Receiver>) -> Body {
    let mut inner = method.clone();
    let name = &method.sig.ident;
    inner.sig.ident = format_ident!("__unchecked_{}", name.unraw(), span = Span::call_site().located_at(name.span()));
    (inner.vis, inner.sig.abi, inner.defaultness) = (Visibility::Inherited, None, None);
    inner.attrs.retain_mut(|attribute| concerns_body(&mut attribute.meta));
    inner.attrs.extend([parse_quote!(#[inline]), parse_quote!(#[allow(non_snake_case)])]);
    method.attrs.iter_mut().for_each(|attribute| expect_nothing(&mut attribute.meta));

    let arguments = name_parameters(&mut method.sig, receiver);
    let (function, generics) = (&inner.sig.ident, type_arguments(&inner.sig.generics));
    let owner = match &block.trait_ {
        None => quote!(Self),
        Some(_) => {
            let generics = type_arguments(&block.generics);
            quote!(<Self as __Unchecked<#(#generics),*>>)
        }
    };
    let mut call = quote!(#owner::#function::<#(#generics),*>(#(#arguments),*));
    if method.sig.unsafety.is_some() {
        call = quote!(unsafe { #call });
    }
    call.extend(method.sig.asyncness.map(|_| quote!(.await)));
    match &block.trait_ {
        None => Body { sibling: Some(inner), items: TokenStream::new(), call },
        Some(_) => Body { sibling: None, items: local_trait(block, &inner), call },
    }
}

/// A trait with `method` alone, and its `impl` under the generics of `block`.
pub fn local_trait(block: &ItemImpl, method: &ImplItemFn) -> TokenStream {
    let (mut generics, own) = (block.generics.clone(), &block.self_ty);
    let mut implemented = block.trait_.as_ref().map(|(_, path, _)| path.clone());
    implemented.iter_mut().for_each(|path| NameLifetimes(&mut generics).visit_path_mut(path));
    let (import, supertrait) = (implemented.as_ref().map(import), implemented.iter());
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let mut declared = method.sig.clone();
    name_parameters(&mut declared, None);
    let sized = names_self_by_value(&declared).then(|| quote!(::core::marker::Sized));
    quote!(
        #import
        #[allow(clippy::all, clippy::pedantic, non_snake_case)]
        trait __Unchecked #parameters: #(#supertrait +)* #sized #bounds {
            #declared;
        }
        impl #parameters __Unchecked #arguments for #own #bounds {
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

/// Whether the signature has a `Self` that is not directly behind a reference or a box, and may need its size.
fn names_self_by_value(signature: &Signature) -> bool {
    struct Search(bool);
    impl syn::visit::Visit<'_> for Search {
        fn visit_receiver(&mut self, _: &syn::Receiver) {}

        fn visit_path(&mut self, path: &Path) {
            self.0 |= path.is_ident("Self");
            syn::visit::visit_path(self, path);
        }
    }
    let mut search = Search(false);
    syn::visit::Visit::visit_signature(&mut search, signature);
    search.0
}

/// Declares the lifetimes that the header of an `impl` may leave out, and a supertrait may not.
struct NameLifetimes<'g>(&'g mut Generics);

impl VisitMut for NameLifetimes<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = Lifetime::new(&format!("'__elided{}", self.0.params.len()), Span::call_site());
            self.0.params.insert(0, parse_quote!(#lifetime));
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime.get_or_insert_with(|| parse_quote!('_));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    // Function types bind their own.
    fn visit_type_bare_fn_mut(&mut self, _: &mut syn::TypeBareFn) {}

    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}
}

fn type_arguments(generics: &Generics) -> Vec<&Ident> {
    let names = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(parameter) => Some(&parameter.ident),
        GenericParam::Const(parameter) => Some(&parameter.ident),
        GenericParam::Lifetime(_) => None,
    });
    names.collect()
}

/// Whether rustdoc would show [`extract`]'s name for a parameter in place of its pattern.
pub fn has_patterns(signature: &Signature) -> bool {
    signature.inputs.iter().any(|input| matches!(input, FnArg::Typed(typed) if !matches!(*typed.pat, Pat::Ident(_))))
}

/// Replaces each pattern with a name, and gives the arguments that pass the parameters on.
fn name_parameters(signature: &mut Signature, receiver: Option<Receiver>) -> Vec<TokenStream> {
    let forward = |(position, input): (usize, &mut FnArg)| match input {
        FnArg::Receiver(own) => {
            let (token, is_pinned) = (own.self_token, receiver == Some(Receiver::Pinned));
            if own.colon_token.is_some() {
                own.mutability = is_pinned.then(Default::default);
            }
            if is_pinned { quote!(::core::pin::Pin::as_mut(&mut #token)) } else { quote!(&mut *#token) }
        }
        FnArg::Typed(typed) => {
            let name = match &*typed.pat {
                Pat::Ident(binding) => binding.ident.clone(),
                _ => Ident::new(&format!("__parameter{position}"), Span::mixed_site()),
            };
            *typed.pat = parse_quote!(#name);
            typed.attrs.iter_mut().for_each(|attribute| expect_nothing(&mut attribute.meta));
            let conditions = typed.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"));
            quote!(#(#conditions)* #name)
        }
    };
    signature.inputs.iter_mut().enumerate().map(forward).collect()
}

/// The condition of a `cfg_attr`, and its attributes.
pub fn conditional(meta: &Meta) -> Option<(TokenStream, Vec<Meta>)> {
    let list = meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    let parse = |input: syn::parse::ParseStream<'_>| {
        let condition = match input.parse::<Option<syn::LitBool>>()? {
            Some(literal) => literal.into_token_stream(),
            None => input.parse::<Meta>()?.into_token_stream(),
        };
        input.parse::<Token![,]>()?;
        Ok((condition, Vec::from_iter(Punctuated::<Meta, Token![,]>::parse_terminated(input)?)))
    };
    list.parse_args_with(parse).ok()
}

/// A `cfg_attr` that is valid even with no attributes.
pub fn under_condition(condition: &TokenStream, attributes: &[Meta]) -> Meta {
    if attributes.is_empty() {
        parse_quote!(cfg_attr(any(), inline))
    } else {
        parse_quote!(cfg_attr(#condition, #(#attributes),*))
    }
}

/// Whether an attribute has a say in how the body is compiled. Of a `cfg_attr` it keeps the parts that do.
fn concerns_body(meta: &mut Meta) -> bool {
    if let Some((condition, mut attributes)) = conditional(meta) {
        attributes.retain_mut(concerns_body);
        *meta = under_condition(&condition, &attributes);
        return true;
    }
    expect_nothing(meta);
    let names = ["cfg", "allow", "warn", "deny", "forbid", "track_caller", "target_feature"];
    names.iter().any(|name| meta.path().is_ident(name))
}

/// Turns `expect` into `allow`, since the lint may fire in only one of the two functions.
fn expect_nothing(meta: &mut Meta) {
    if let Some((condition, mut attributes)) = conditional(meta) {
        attributes.iter_mut().for_each(expect_nothing);
        *meta = under_condition(&condition, &attributes);
    } else if let Meta::List(list) = meta
        && list.path.is_ident("expect")
    {
        list.path = parse_quote!(allow);
    }
}

/// `#[cfg(condition)]`
pub fn only_if(condition: &TokenStream) -> Attribute {
    parse_quote!(#[cfg(#condition)])
}
