//! The `static` shape of a node, and what it says about its generic parameters.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{GenericParam, Lifetime};

use super::Derive;
use super::access::{Access, Adapter};
use crate::derive::attributes::Key;
use crate::names::name_hash;

impl Derive<'_> {
    /// The shape, and the names of the fields.
    pub(super) fn shape(&self) -> TokenStream {
        let (label, is_generic) = (self.model.label(), !self.model.parameters.types.is_empty());
        let text = name_hash(&self.model.input.to_token_stream().to_string()).to_string();
        let fields = self.fields.iter().map(|field| self.field_shape(field));
        let variants = self.model.variants.iter().filter(|variant| variant.ident.is_some());
        let variants = variants.map(|variant| name_hash(&variant.label.text));
        let has_arena = self.arenas().next().is_some();
        let target = match self.target().map(|target| target.at) {
            Some(at) => quote!(Some(#at)),
            None => quote!(None),
        };
        let infos = self.infos();
        quote! {
            static __SHAPE: __schema::Shape = __schema::Shape {
                name: #label,
                id: __schema::name_hash(::core::concat!(
                    ::core::module_path!(), " ", ::core::line!(), " ", ::core::column!(), " ", #text
                )) ^ __ogo::adapters::version_hash(::core::option_env!("CARGO_PKG_VERSION")),
                variants: &[#(#variants),*],
                fields: &[#(#fields),*],
                has_arena: #has_arena,
                is_generic: #is_generic,
                target: ::core::option::Option::#target,
            };
            #infos
        }
    }

    fn infos(&self) -> Option<TokenStream> {
        let owner = self.model.type_name();
        let infos = self.fields.iter().map(|access| {
            let (name, hash, waits) = (&access.field.name.text, access.hash(), access.field.attributes.has(Key::Wait));
            quote!(__schema::FieldInfo { owner: #owner, name: #name, hash: #hash, waits: #waits })
        });
        (!self.fields.is_empty()).then(|| quote!(const __INFOS: &[__schema::FieldInfo] = &[#(#infos),*];))
    }

    fn field_shape(&self, access: &Access) -> TokenStream {
        let (hash, at, parameters) = (access.hash(), access.at, &self.model.parameters);
        let form = match (&access.adapter, parameters.with_placeholders(&access.view)) {
            (Adapter::Opaque, _) => quote!(&__schema::Form::Leaf),
            // A type that cannot be walked is reported where it is visited, and only there.
            (_, Some(view)) => quote!(__ogo::__probe!(#view, FORM)),
            (_, None) => quote!(&__schema::Form::Unknown),
        };
        let passes = match parameters.with_placeholders(&self.subject) {
            Some(subject) if self.may_pass(access) => quote!(<#subject as __ogo::adapters::Generic>::PASSES[#at]),
            _ => quote!(false),
        };
        let variant = name_hash(&access.variant.ident.map(|variant| variant.unraw().to_string()).unwrap_or_default());
        quote!(__schema::FieldShape { hash: #hash, variant: #variant, form: #form, passes_parameters: #passes })
    }

    /// Trait selection ignores lifetimes and leaves them to the borrow checker, whose refusal is an error. So rustc is
    /// asked only about fields that are written as if they passed the parameters on.
    fn may_pass(&self, access: &Access) -> bool {
        let parameters = &self.model.parameters;
        matches!(access.adapter, Adapter::None | Adapter::Pointers)
            && parameters.any()
            && parameters.seems_passed_by(&access.field.ty)
    }

    /// `NodeType::Parameters`, and the impls that go with it.
    pub(super) fn parameters(&self) -> (TokenStream, TokenStream) {
        let parameters = &self.model.parameters;
        if !parameters.any() {
            return (quote!(__schema::NoParameters), quote!());
        }
        let (lifetimes, types) = (&parameters.lifetimes, &parameters.types);
        let lifetimes = lifetimes.iter().map(|lifetime| quote!(&#lifetime ()));
        let list = lifetimes.chain(types.iter().map(|ty| quote!(::core::marker::PhantomData<#ty>)));
        let list = list.rfold(quote!(()), |rest, first| quote!((#first, #rest)));
        let passes = self.fields.iter().map(|access| match (self.may_pass(access), &access.view) {
            (true, view) => quote!(__ogo::__passes!(#view)),
            (false, _) => quote!(false),
        });
        let generic = self.implement(quote!(__ogo::adapters::Generic)).with(quote! {
            type Arguments = #list;
            const PASSES: &'static [::core::primitive::bool] = &[#(#passes),*];
        });
        match self.covariance() {
            Some(proof) => (quote!(__schema::Covariant), quote!(#generic #proof)),
            None => (quote!(__schema::Parameters<#list>), generic),
        }
    }

    fn covariance(&self) -> Option<TokenStream> {
        let span = self.model.attributes.find(Key::Covariant)?;
        let (input, long) = (self.model.input, &self.model.parameters.own_type);
        let (ident, shortest) = (&input.ident, Lifetime::new("'__g", proc_macro2::Span::call_site()));
        let arguments = input.generics.params.iter().map(|parameter| match parameter {
            GenericParam::Const(parameter) => parameter.ident.to_token_stream(),
            _ => shortest.to_token_stream(),
        });
        let short = quote!(#ident<#(#arguments),*>);
        let consts = input.generics.const_params().map(|syn::ConstParam { ident, ty, .. }| quote!(const #ident: #ty));
        let (declared, predicates) = (self.declared_parameters(), self.predicates());
        let lifetimes = &self.model.parameters.lifetimes;
        let value = quote_spanned!(proc_macro2::Span::call_site().located_at(span)=> __covariant);
        Some(quote! {
            #[allow(clippy::multiple_bound_locations)]
            fn __must_be_covariant<#shortest, #declared>(#value: #long) -> #short
            where
                #(#predicates,)* #(#lifetimes: #shortest,)*
            {
                #value
            }
            #[automatically_derived]
            impl<#shortest, #(#consts),*> __schema::Shortens<#shortest> for #short {}
        })
    }
}
