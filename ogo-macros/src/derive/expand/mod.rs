//! Emits the impls for a valid model.

mod access;
mod arena;
mod fields;
mod node;
mod property;
mod remote;
mod shape;
mod walk;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Ident};

use super::attributes::Key;
use super::model::{Model, Role};
use crate::names;
use access::Access;

pub fn expand(model: &Model) -> TokenStream {
    let derive = Derive::new(model, Access::all(model));
    let impls = match model.role() {
        Role::Node => derive.node(),
        Role::Relationship => derive.relationship(),
        Role::Text => derive.text(),
        Role::Transparent => derive.transparent(),
    };
    derive.enclose(&impls)
}

/// Impls that accept any use of the type's fields, whatever their types and attributes are.
pub fn stub(model: &Model) -> TokenStream {
    let derive = Derive::new(model, Vec::new());
    let impls = match model.role() {
        Role::Text => derive.text(),
        _ => [derive.node(), derive.untyped_fields()].into_iter().collect(),
    };
    derive.enclose(&impls)
}

/// One run of the derive.
struct Derive<'m> {
    model: &'m Model<'m>,
    /// The visible fields of all variants, in the order of the shape.
    fields: Vec<Access<'m>>,
    /// The type that gets the impls: the item, or the wrapper of the foreign type that it describes.
    subject: TokenStream,
}

impl<'m> Derive<'m> {
    fn new(model: &'m Model<'m>, fields: Vec<Access<'m>>) -> Self {
        Self { model, fields, subject: subject(model) }
    }

    fn enclose(&self, impls: &TokenStream) -> TokenStream {
        let facade = self.model.attributes.facade.as_ref().map_or_else(names::facade, ToTokens::to_token_stream);
        let (remote, newtype) = (self.remote(), self.newtype());
        let conversions = self.fields.iter().map(|field| self.conversion(field));
        let root = self.implement(quote!(__schema::Root)).with(quote!());
        quote! {
            #[allow(deprecated, private_bounds, private_interfaces)]
            const _: () = {
                use #facade::__private as __ogo;
                use __ogo::schema as __schema;
                #remote #root #impls #newtype #(#conversions)*
            };
        }
    }

    /// Starts an impl of `name` for the subject.
    fn implement(&self, name: TokenStream) -> Impl<'_> {
        Impl { derive: self, name, lifetimes: quote!(), types: quote!(), predicates: Vec::new() }
    }

    /// The predicates of the definition, and that a last field of parameter type is sized.
    fn predicates(&self) -> Vec<TokenStream> {
        let Model { input, parameters, .. } = self.model;
        let written = input.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let tail = self.model.fields().last().map(|field| &field.ty).filter(|ty| parameters.is_type(ty));
        let sized = tail.map(|ty| quote!(#ty: ::core::marker::Sized));
        written.map(|predicate| parameters.without_self(predicate.to_token_stream())).chain(sized).collect()
    }

    /// The parameters of the definition with their bounds and no defaults, each followed by a comma.
    fn declared_parameters(&self) -> TokenStream {
        let mut declared = Vec::from_iter(self.model.input.generics.params.iter().cloned());
        for parameter in &mut declared {
            match parameter {
                GenericParam::Type(parameter) => parameter.default = None,
                GenericParam::Const(parameter) => parameter.default = None,
                GenericParam::Lifetime(_) => {}
            }
        }
        self.model.parameters.without_self(quote!(#(#declared,)*))
    }

    /// The place of the value whose fields are read, in a method of the subject.
    fn receiver(&self) -> TokenStream {
        if self.model.attributes.has(Key::Remote) { quote!(self.0) } else { quote!((*self)) }
    }

    /// A pattern for one variant of the receiver, with `bindings` among its fields.
    fn pattern(&self, variant: &Ident, bindings: &TokenStream) -> TokenStream {
        let path = self.foreign_path().unwrap_or_else(|| quote!(Self));
        quote!(#path::#variant { #bindings .. })
    }
}

fn subject(model: &Model) -> TokenStream {
    match model.attributes.has(Key::Remote) {
        true => {
            let (_, arguments, _) = model.input.generics.split_for_impl();
            quote!(__Remote #arguments)
        }
        false => model.parameters.own_type.clone(),
    }
}

/// The head of an impl, which has the item's generics and can be given more.
struct Impl<'d> {
    derive: &'d Derive<'d>,
    name: TokenStream,
    lifetimes: TokenStream,
    types: TokenStream,
    predicates: Vec<TokenStream>,
}

impl Impl<'_> {
    fn for_lifetime(self, lifetime: TokenStream) -> Self {
        Self { lifetimes: quote!(#lifetime,), ..self }
    }

    fn for_types(self, types: TokenStream) -> Self {
        Self { types, ..self }
    }

    fn given(mut self, predicates: impl IntoIterator<Item = TokenStream>) -> Self {
        self.predicates.extend(predicates);
        self
    }

    fn head(self) -> TokenStream {
        let Self { derive, name, lifetimes, types, predicates } = self;
        let (declared, written, subject) = (derive.declared_parameters(), derive.predicates(), &derive.subject);
        quote!(impl<#lifetimes #declared #types> #name for #subject where #(#written,)* #(#predicates,)*)
    }

    fn with(self, items: TokenStream) -> TokenStream {
        let head = self.head();
        quote!(#[automatically_derived] #head { #items })
    }
}

fn truth(holds: bool) -> TokenStream {
    let name = Ident::new(if holds { "Yes" } else { "No" }, Span::call_site());
    quote!(__schema::#name)
}
