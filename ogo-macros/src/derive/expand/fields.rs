//! Fields and variants by name.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Ident, Member};

use super::access::{Access, Adapter, Conversion};
use super::{Derive, truth};
use crate::derive::attributes::Key;
use crate::derive::spelling;
use crate::names::name_hash;

impl Derive<'_> {
    /// `Field` for each name, and for each field of each variant.
    pub(super) fn named_fields(&self) -> TokenStream {
        let mut by_name = BTreeMap::<&str, Vec<&Access>>::new();
        self.fields.iter().for_each(|access| by_name.entry(&access.field.name.text).or_default().push(access));
        let whole = by_name.values().map(|namesakes| {
            self.field(namesakes, &quote!(__schema::Whole), namesakes.len() < self.model.variants.len())
        });
        let in_variants =
            self.fields.iter().filter_map(|access| Some(self.field(&[access], &within(access.variant.ident?), false)));
        whole.chain(in_variants).collect()
    }

    fn field(&self, namesakes: &[&Access], within: &TokenStream, is_lacking: bool) -> TokenStream {
        let Some(first) = namesakes.first() else { return quote!() };
        let waits = |access: &Access| access.field.attributes.has(Key::Wait);
        let agree =
            namesakes.iter().all(|other| spelling::same(&other.view, &first.view) && waits(other) == waits(first));
        let (view, value) = match agree {
            true => (named_type(first), self.lookup(namesakes)),
            false => (quote!(__schema::Varies), quote!(::core::option::Option::None)),
        };
        let (hash, info, lacking) = (first.hash(), first.info(), truth(is_lacking));
        self.implement(quote!(__schema::Field<#hash, #within, #view>)).with(quote! {
            const INFO: &'static __schema::FieldInfo = #info;
            type Lacking = #lacking;
            #[inline(always)]
            fn get(&self) -> ::core::option::Option<&#view> { #value }
        })
    }

    fn lookup(&self, namesakes: &[&Access]) -> TokenStream {
        let found = |access: &&Access| {
            let value = access.viewed(&self.reference(access));
            let some = match &access.adapter {
                Adapter::Function(Conversion { typing, .. }) => {
                    let view = &access.view;
                    quote!(<#typing as __ogo::adapters::Typing>::field::<#view>(#value))
                }
                _ => quote!(::core::option::Option::Some(#value)),
            };
            match access.variant.ident {
                Some(variant) => {
                    let pattern = self.pattern(variant, &bind(access));
                    quote!(#pattern => #some,)
                }
                None => some,
            }
        };
        let (arms, receiver) = (namesakes.iter().map(found), self.receiver());
        if !self.model.is_enum() {
            return arms.collect();
        }
        let rest = (namesakes.len() < self.model.variants.len()).then(|| quote!(_ => ::core::option::Option::None));
        quote!(match #receiver { #(#arms)* #rest })
    }

    /// A reference to the field, where the pattern of its variant has bound it.
    pub(super) fn reference(&self, access: &Access) -> TokenStream {
        let (receiver, binding) = (self.receiver(), access.binding());
        let (member, ty) = (member(access), &access.field.ty);
        // A pattern and a tuple allow no coercion, which would run the user's `Deref` where a query expects none.
        let exactly = quote!(let __found = (#binding,); let (#binding,): (&#ty,) = __found; #binding);
        match (self.foreign_path(), self.model.is_enum()) {
            (None, true) => quote!(#binding),
            (None, false) => quote!(&#receiver.#member),
            (Some(_), true) => quote!({ #exactly }),
            (Some(_), false) if access.field.attributes.has(Key::Getter) => quote!(&#receiver),
            (Some(foreign), false) => {
                let field = bind(access);
                quote!({ let #foreign { #field .. } = #receiver; #exactly })
            }
        }
    }

    /// `Is` for each variant.
    pub(super) fn variant_tests(&self) -> TokenStream {
        let test = |variant: &Ident| {
            let (within, receiver, pattern) = (within(variant), self.receiver(), self.pattern(variant, &quote!()));
            self.implement(quote!(__schema::Is<#within>)).with(quote! {
                #[inline(always)]
                fn is(&self) -> ::core::primitive::bool { ::core::matches!(#receiver, #pattern) }
            })
        };
        self.model.variants.iter().filter_map(|variant| variant.ident).map(test).collect()
    }

    /// The name of the receiver's variant.
    pub(super) fn variant_label(&self) -> TokenStream {
        let arms = self.model.variants.iter().filter_map(|variant| {
            let (pattern, label) = (self.pattern(variant.ident?, &quote!()), &variant.label.text);
            Some(quote!(#pattern => #label,))
        });
        let receiver = self.receiver();
        quote!(match #receiver { #(#arms)* })
    }

    /// `Field` for each name, as if its type were known only when a query runs.
    pub(super) fn untyped_fields(&self) -> TokenStream {
        let mut impls = BTreeMap::new();
        for variant in &self.model.variants {
            for within in variant.ident.map(within).into_iter().chain([quote!(__schema::Whole)]) {
                for name in variant.fields.iter().map(|field| &field.name.text) {
                    let hash = name_hash(name);
                    let field =
                        self.implement(quote!(__schema::Field<#hash, #within, __schema::Varies>)).with(quote! {
                            const INFO: &'static __schema::FieldInfo = &__schema::FieldInfo::argument(#name);
                            type Lacking = __schema::Yes;
                            fn get(&self) -> ::core::option::Option<&__schema::Varies> { ::core::option::Option::None }
                        });
                    impls.insert((within.to_string(), name), field);
                }
            }
        }
        impls.into_values().collect()
    }
}

/// The type that the field has when it is found by name.
fn named_type(access: &Access) -> TokenStream {
    match (&access.adapter, &access.view) {
        (Adapter::Function(Conversion { typing, .. }), view) => {
            quote!(<#typing as __ogo::adapters::Typing>::Field<#view>)
        }
        (_, view) => view.clone(),
    }
}

/// The part of a pattern that binds a reference to the field.
pub(super) fn bind(access: &Access) -> TokenStream {
    let (member, binding) = (member(access), access.binding());
    quote!(#member: ref #binding,)
}

/// The field's name as generated code, which lints about the user's style leave alone.
pub(super) fn member(access: &Access) -> Member {
    let mut member = access.field.member.clone();
    if let Member::Named(name) = &mut member {
        name.set_span(proc_macro2::Span::call_site().located_at(name.span()));
    }
    member
}

fn within(variant: &Ident) -> TokenStream {
    let hash = name_hash(&variant.unraw().to_string());
    quote!(__schema::Variant<#hash>)
}
