//! Definitions of foreign types. The impls go to a wrapper, since the orphan rule keeps them from the type itself.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{PathArguments, Type};

use super::Derive;
use super::access::{own_arguments, with_default_arguments};
use crate::derive::model::{Model, Variant};

/// The type that the item describes, with the item's generic arguments unless it is written with others.
pub fn foreign_type(model: &Model) -> Option<Type> {
    Some(with_default_arguments(model.attributes.remote.as_ref()?, own_arguments(model)))
}

impl Derive<'_> {
    /// The path of the foreign type, as a pattern spells it.
    pub(super) fn foreign_path(&self) -> Option<TokenStream> {
        let Some(Type::Path(mut foreign)) = self.model.attributes.remote.clone() else { return None };
        foreign.path.segments.last_mut()?.arguments = PathArguments::None;
        Some(quote!(#foreign))
    }

    pub(super) fn remote(&self) -> Option<TokenStream> {
        let foreign = foreign_type(self.model)?;
        let (declared, predicates) = (self.declared_parameters(), self.predicates());
        let (definition, subject, visibility) = (&self.model.parameters.own_type, &self.subject, &self.model.input.vis);
        let wraps = self.implement(quote!(__ogo::memory::Wraps<#foreign>)).head();
        let deref = self.implement(quote!(::core::ops::Deref)).for_types(quote!(__Foreign));
        let deref = deref.given([quote!(#foreign: __ogo::adapters::Same<As = __Foreign>)]).with(quote! {
            type Target = __Foreign;
            #[inline]
            fn deref(&self) -> &__Foreign { __ogo::adapters::Same::same(&self.0) }
        });
        let uses = self.model.variants.iter().map(|variant| self.pretend_to_use(variant));
        Some(quote! {
            #[repr(transparent)]
            #visibility struct __Remote<#declared>(#foreign) where #(#predicates,)*;
            #[automatically_derived]
            unsafe #wraps {}
            #deref
            #[automatically_derived]
            impl<#declared> __ogo::adapters::Mirror for #definition where #(#predicates,)* {
                type Wrapper = #subject;
                fn rebuild(__definition: ::core::option::Option<Self>) -> ::core::option::Option<Self> {
                    match __definition {
                        #(#uses)*
                        _ => ::core::option::Option::None,
                    }
                }
            }
        })
    }

    /// Nothing builds or reads a definition, which would make all of it dead code.
    fn pretend_to_use(&self, variant: &Variant) -> TokenStream {
        let members = variant.fields.iter().map(|field| &field.member);
        let bindings = (0..variant.fields.len()).map(|at| format_ident!("__field{at}"));
        let name = variant.ident.map(|ident| quote!(::#ident));
        let value = quote!(::core::option::Option::Some(Self #name { #(#members: #bindings),* }));
        quote!(#value => #value,)
    }
}
