//! Types that are no nodes of their own: enums with no fields, transparent structs, and converted fields.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;
use syn::spanned::Spanned;

use super::Derive;
use super::access::{Access, Adapter, Conversion};

impl Derive<'_> {
    pub(super) fn text(&self) -> TokenStream {
        let label = self.variant_label();
        let named = self.implement(quote!(__ogo::adapters::Named)).with(quote! {
            #[inline]
            fn name(&self) -> &'static ::core::primitive::str { #label }
        });
        let subject = &self.subject;
        let view = quote!(__ogo::memory::View<#subject, __ogo::adapters::ByName>);
        let delegated = self.delegate(&view, &quote!(__ogo::memory::View::of(__value)));
        quote!(#named #delegated)
    }

    pub(super) fn transparent(&self) -> TokenStream {
        let Some(access) = self.fields.iter().find(|access| access.field.has_content()) else { return quote!() };
        let member = super::fields::member(access);
        let delegated = self.delegate(&access.view, &access.viewed(&quote!(&__value.#member)));
        let leads = self.delegate_leads(&access.view);
        quote!(#delegated #leads)
    }

    /// The accessor traits as `view` has them, where `value` gives it from a reference to the subject.
    fn delegate(&self, view: &TokenStream, value: &TokenStream) -> TokenStream {
        let at = quote!(__ogo::memory::Ref::map::<#view>(__at, |__value| #value));
        let data = self.delegate_data(view, None);
        let holds =
            self.delegate_holds(view, &quote!(<#view as __schema::Holds<__Node>>::each(#at, __site, __visit)), None);
        [data, holds, self.delegate_read(view, &at), self.delegate_walk(view, &at)].into_iter().collect()
    }

    fn delegate_read(&self, view: &TokenStream, at: &TokenStream) -> TokenStream {
        self.implement(quote!(__schema::Read<'__q>))
            .for_lifetime(quote!('__q))
            .for_types(quote!(__Core: __ogo::term::Operand<'__q>, __Null: __schema::Truth))
            .given([quote!(Self: '__q), quote!(#view: __schema::Read<'__q, Core = __Core, Null = __Null>)])
            .with(quote! {
                type Core = __Core;
                type Null = __Null;
                #[inline(always)]
                fn read(
                    __at: __ogo::memory::Ref<'__q, Self>,
                    __site: __ogo::context::Site<'__q>,
                ) -> __ogo::context::Outcome<::core::option::Option<__Core>> {
                    <#view as __schema::Read<'__q>>::read(#at, __site)
                }
            })
    }

    fn delegate_walk(&self, view: &TokenStream, at: &TokenStream) -> TokenStream {
        let head = self.implement(quote!(__schema::Walk<__Sight>)).for_types(quote!(__Sight));
        let (head, inner) = match self.model.parameters.mentions_type(view) {
            true => (head.given([quote!(#view: __schema::Walk<__Sight>)]), quote!(<#view as __schema::Walk<__Sight>>)),
            false => (head, quote!(<#view as __schema::Walk<__schema::Full>>)),
        };
        head.given(self.fields.iter().flat_map(|access| self.written_bounds(access))).with(quote! {
            const FORM: &'static __schema::Form = #inner::FORM;
            const MANY: ::core::primitive::bool = #inner::MANY;
            #[inline(always)]
            fn nodes<'__q>(
                __at: __ogo::memory::Ref<'__q, Self>,
                __site: __ogo::context::Site<'__q>,
                __visitor: &mut impl __schema::NodeVisitor<'__q>,
            ) -> __ogo::context::Flow {
                #inner::nodes(#at, __site, __visitor)
            }
            #[inline]
            fn value<'__q>(
                __at: __ogo::memory::Ref<'__q, Self>,
                __site: __ogo::context::Site<'__q>,
            ) -> __ogo::context::Outcome<__ogo::value::Val<'__q>> {
                #inner::value(#at, __site)
            }
        })
    }

    /// `Converts` for a field that is read through a function.
    pub(super) fn conversion(&self, access: &Access) -> Option<TokenStream> {
        let Adapter::Function(Conversion { function, source, .. }) = &access.adapter else { return None };
        let at = access.at;
        let take = Ident::new("take", Span::call_site().located_at(function.span()));
        let converts = self.implement(quote!(__ogo::adapters::Converts<#at, #source>));
        Some(converts.given(self.written_bounds(access)).with(quote! {
            const OUTLINE: __ogo::adapters::Outline = __ogo::__outline!(#source, #function);
            #[inline]
            fn convert<'__q, __User: __ogo::adapters::UseResult<'__q>>(__field: &'__q #source, __user: __User) -> __User::Output
            where
                Self: '__q,
            {
                __user.#take(|| #function(__field))
            }
        }))
    }
}
