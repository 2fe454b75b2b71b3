//! The owners of arenas, and the structs that can be their keys.

use proc_macro2::TokenStream;
use quote::quote;

use super::Derive;
use super::access::Access;
use crate::derive::attributes::Key;
use crate::derive::model::{Role, rust_name};
use crate::derive::spelling;
use crate::names::name_hash;

impl Derive<'_> {
    pub(super) fn arenas(&self) -> impl Iterator<Item = &Access<'_>> {
        self.fields.iter().filter(|access| access.field.attributes.has(Key::Arena))
    }

    /// The items of `NodeType` that speak of arenas.
    pub(super) fn arena_items(&self) -> Option<TokenStream> {
        self.arenas().next()?;
        let spans = self.arenas().map(|access| {
            let (view, value) = (&access.view, access.viewed(&self.reference(access)));
            quote!(<#view as __ogo::adapters::Storage>::spans(#value, __address))
        });
        Some(quote! {
            const HAS_ARENA: ::core::primitive::bool = true;
            #[inline]
            fn arena_spans(&self, __address: ::core::primitive::usize) -> ::core::primitive::bool { #(#spans)||* }
        })
    }

    /// `HasArena` for each arena. Its type becomes a parameter of the impl, since it may be private.
    pub(super) fn arena_impls(&self) -> TokenStream {
        let owns = |access: &Access| {
            let (view, value, at) = (&access.view, access.viewed(&self.reference(access)), access.at);
            let name = rust_name(&access.field.member);
            let (hash, path) = (name_hash(&name), format!("{}::{name}", self.model.type_name()));
            self.implement(quote!(__ogo::adapters::HasArena<#hash>))
                .for_types(quote!(__Arena))
                .given([quote!(#view: __ogo::adapters::Same<As = __Arena>)])
                .with(quote! {
                    type Arena = __Arena;
                    const PATH: &'static ::core::primitive::str = #path;
                    const POSITION: ::core::primitive::usize = #at;
                    #[inline(always)]
                    fn arena(&self) -> &__Arena { <#view as __ogo::adapters::Same>::same(#value) }
                })
        };
        self.arenas().map(owns).collect()
    }

    /// `Newtype` for a struct that is nothing but an integer.
    pub(super) fn newtype(&self) -> Option<TokenStream> {
        let is_struct = !self.model.is_enum() && !self.model.attributes.has(Key::Remote);
        let [field] = Vec::from_iter(self.model.fields().filter(|field| field.has_content()))[..] else { return None };
        if !is_struct || self.model.role() == Role::Relationship || !spelling::is_integer(&field.ty) {
            return None;
        }
        let member = super::fields::member(self.fields.iter().find(|access| std::ptr::eq(access.field, field))?);
        Some(self.implement(quote!(__ogo::adapters::Newtype)).with(quote! {
            #[inline(always)]
            fn position(&self) -> ::core::option::Option<::core::primitive::usize> {
                __ogo::__probe!(Self, position)(self, self.#member)
            }
        }))
    }
}
