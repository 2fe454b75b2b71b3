//! Moves the body of a method into a function of its own, so that however it returns, it returns to the check.
//!
//! A closure would not do: the body may move `self`, as `let mut cursor = self` does, and a closure loses
//! `#[track_caller]`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, FnArg, GenericParam, Generics, ImplItemFn, ItemImpl, Meta, Pat, ReceiverKind, Safety, Signature, Token,
    Visibility, parse_quote,
};

use super::local_trait::local_trait;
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
    (inner.vis, inner.sig.abi, inner.modifiers.defaultness) = (Visibility::Inherited, None, None);
    inner.attrs.retain_mut(|attribute| concerns_body(&mut attribute.meta));
    inner.attrs.extend([parse_quote!(#[inline]), parse_quote!(#[allow(non_snake_case)])]);
    method.attrs.iter_mut().for_each(|attribute| expect_nothing(&mut attribute.meta));

    let arguments = name_parameters(&mut method.sig, receiver);
    let (function, generics) = (&inner.sig.ident, type_and_const_parameters(&inner.sig.generics));
    let owner = match &block.trait_ {
        None => quote!(Self),
        Some(_) => {
            let generics = type_and_const_parameters(&block.generics);
            quote!(<Self as __Unchecked<#(#generics,)* _>>)
        }
    };
    let mut call = quote!(#owner::#function::<#(#generics),*>(#(#arguments),*));
    if matches!(method.sig.safety, Safety::Unsafe(_)) {
        call = quote!(unsafe { #call });
    }
    call.extend(method.sig.asyncness.map(|_| quote!(.await)));
    match &block.trait_ {
        None => Body { sibling: Some(inner), items: TokenStream::new(), call },
        Some(_) => Body { sibling: None, items: local_trait(block, &inner), call },
    }
}

pub fn type_and_const_parameters(generics: &Generics) -> Vec<&Ident> {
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
pub fn name_parameters(signature: &mut Signature, receiver: Option<Receiver>) -> Vec<TokenStream> {
    let forward = |(position, input): (usize, &mut FnArg)| match input {
        FnArg::Receiver(own) => {
            let (token, is_pinned) = (own.self_token, receiver == Some(Receiver::Pinned));
            if matches!(own.kind, ReceiverKind::Typed(..)) {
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
