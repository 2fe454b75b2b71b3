//! How each field is read: the type that queries see, and the way to it from the field.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, PathArguments, Type, TypePath};

use crate::derive::attributes::{ArenaPath, Key};
use crate::derive::model::{Field, Model, Variant};
use crate::derive::parameters::without_elision;
use crate::derive::spelling;
use crate::names::name_hash;

/// A visible field.
pub struct Access<'m> {
    pub variant: &'m Variant<'m>,
    pub field: &'m Field,
    /// Its position in the shape.
    pub at: usize,
    pub adapter: Adapter,
    /// The type that queries see.
    pub view: TokenStream,
}

pub enum Adapter {
    None,
    Opaque,
    /// It spells `dyn`.
    Dynamic,
    Keys {
        owner: Type,
    },
    Pointers,
    DynamicPointers,
    /// `with` names a remote definition.
    Remote,
    /// `with` names a function, or there is a `getter`.
    Function(Conversion),
}

pub struct Conversion {
    pub function: TokenStream,
    /// What the function is given: the field, or the whole foreign value.
    pub source: Type,
    /// The `Scalar` for its result.
    pub typing: TokenStream,
}

impl<'m> Access<'m> {
    pub fn all(model: &'m Model<'m>) -> Vec<Self> {
        let fields =
            model.variants.iter().flat_map(|variant| variant.visible_fields().map(move |field| (variant, field)));
        let access = |(at, (variant, field))| {
            let (adapter, view) = adapt(model, field, at);
            Self { variant, field, at, adapter, view }
        };
        fields.enumerate().map(access).collect()
    }

    pub fn hash(&self) -> Literal {
        name_hash(&self.field.name.text)
    }

    /// Its `&'static FieldInfo`.
    pub fn info(&self) -> TokenStream {
        let at = self.at;
        quote!(&__INFOS[#at])
    }

    /// The name that a reference to it has in a pattern.
    pub fn binding(&self) -> Ident {
        format_ident!("__field{}", self.at)
    }

    /// Turns a reference to the field into a reference to its view.
    pub fn viewed(&self, reference: &TokenStream) -> TokenStream {
        match self.adapter {
            Adapter::None => reference.clone(),
            Adapter::Pointers => quote!(unsafe { __ogo::memory::Trusted::of(#reference) }),
            Adapter::DynamicPointers => {
                quote!(__ogo::memory::View::of(unsafe { __ogo::memory::Trusted::of(#reference) }))
            }
            Adapter::Remote => {
                // Left to inference, the type could be one that the field only derefs to.
                let ty = &self.field.ty;
                quote!(<_ as __ogo::memory::Wraps<#ty>>::of(#reference))
            }
            _ => quote!(__ogo::memory::View::of(#reference)),
        }
    }

    /// The types whose parameters must be walkable for the view to be.
    pub fn walked_type(&self) -> Option<&Type> {
        match &self.adapter {
            Adapter::None | Adapter::Dynamic | Adapter::Pointers | Adapter::DynamicPointers | Adapter::Remote => {
                Some(&self.field.ty)
            }
            Adapter::Keys { owner } => Some(owner),
            Adapter::Opaque | Adapter::Function(_) => None,
        }
    }
}

fn adapt(model: &Model, field: &Field, at: usize) -> (Adapter, TokenStream) {
    let (ty, attributes) = (&field.ty, &field.attributes);
    let subject = super::subject(model);
    if attributes.has(Key::Opaque) {
        (Adapter::Opaque, opaque_view(ty))
    } else if attributes.has(Key::Deref) && spelling::has_trait_object(ty) {
        let objects = quote!(__ogo::memory::View<__ogo::memory::Trusted<#ty>, __ogo::containers::Dynamic>);
        (Adapter::DynamicPointers, around(ty, objects))
    } else if attributes.has(Key::Deref) {
        (Adapter::Pointers, around(ty, quote!(__ogo::memory::Trusted<#ty>)))
    } else if let Some(arena) = &attributes.index {
        let (owner, name, nesting) = (owner(model, arena), name_hash(&arena.field), nesting(model, ty));
        let view = view(ty, &quote!(__ogo::adapters::Keys<#owner, #name, #subject, #nesting>));
        (Adapter::Keys { owner }, view)
    } else if let (Some(getter), Some(foreign)) = (&attributes.getter, super::remote::foreign_type(model)) {
        convert(model, getter, foreign, at)
    } else if let Some(with) = &attributes.with {
        match names_a_type(with) {
            true => {
                let arguments = spelling::last_segment(ty).map(|segment| segment.arguments.clone());
                let definition = with_default_arguments(with, arguments.unwrap_or_default());
                (Adapter::Remote, around(ty, quote!(<#definition as __ogo::adapters::Mirror>::Wrapper)))
            }
            false => convert(model, with, ty.clone(), at),
        }
    } else if spelling::has_trait_object(ty) {
        (Adapter::Dynamic, view(ty, &quote!(__ogo::containers::Dynamic)))
    } else {
        (Adapter::None, ty.to_token_stream())
    }
}

fn convert(model: &Model, function: &Type, source: Type, at: usize) -> (Adapter, TokenStream) {
    let (parameters, function) = (&model.parameters, callable(model, function));
    // The function may ask more of a type parameter than its placeholder has.
    let call = Some(quote!(#source, #function)).filter(|call| !parameters.mentions_type(call));
    let typing = match call.and_then(|call| parameters.with_placeholders(&call)) {
        Some(call) => quote!(__ogo::__scalar!(#call)),
        None => quote!(__ogo::adapters::Untyped),
    };
    let subject = super::subject(model);
    let view = view(&source, &quote!(__ogo::adapters::Converted<#subject, #at, #typing>));
    (Adapter::Function(Conversion { function, source, typing }), view)
}

/// A path as an expression spells it.
fn callable(model: &Model, function: &Type) -> TokenStream {
    let mut function: Type =
        syn::parse2(model.parameters.without_self(function.to_token_stream())).unwrap_or_else(|_| function.clone());
    if let Type::Path(path) = &mut function {
        for segment in &mut path.path.segments {
            if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
                arguments.colon2_token.get_or_insert_default();
            }
        }
    }
    function.into_token_stream()
}

pub fn opaque_view(ty: &Type) -> TokenStream {
    match spelling::is_named(ty, "Option") && spelling::contents(ty).is_some() {
        true => view(ty, &quote!(__ogo::adapters::OpaqueOption)),
        false => view(ty, &quote!(__ogo::adapters::Opaque)),
    }
}

fn view(ty: &Type, how: &TokenStream) -> TokenStream {
    around(ty, quote!(__ogo::memory::View<#ty, #how>))
}

/// Gives `view` the extent of `ty`, so that an error about it points at the field's type.
fn around(ty: &Type, view: TokenStream) -> TokenStream {
    let (mut trees, written) = (Vec::from_iter(view), Vec::from_iter(ty.to_token_stream()));
    if let ([first, .., last], Some(start), Some(end)) = (&mut trees[..], written.first(), written.last()) {
        first.set_span(first.span().located_at(start.span()));
        last.set_span(last.span().located_at(end.span()));
    }
    trees.into_iter().collect()
}

fn names_a_type(path: &Type) -> bool {
    spelling::last_segment(path).is_some_and(|segment| segment.ident.to_string().starts_with(char::is_uppercase))
}

/// The path, with `arguments` if it has no angle brackets of its own.
pub fn with_default_arguments(path: &Type, arguments: PathArguments) -> Type {
    let mut path = path.clone();
    if let Type::Path(TypePath { path, .. }) = &mut path
        && let Some(last) = path.segments.last_mut().filter(|last| last.arguments.is_none())
    {
        last.arguments = arguments;
    }
    path
}

/// `<'a, T>`, as the item's own name would take.
pub fn own_arguments(model: &Model) -> PathArguments {
    let (_, arguments, _) = model.input.generics.split_for_impl();
    syn::parse2(arguments.to_token_stream()).map_or(PathArguments::None, PathArguments::AngleBracketed)
}

/// An owner encloses the item, so it has the item's generic arguments unless it is written with others.
fn owner(model: &Model, arena: &ArenaPath) -> Type {
    let written = without_elision(model.parameters.without_self(arena.owner.to_token_stream()));
    let owner = syn::parse2(written).unwrap_or_else(|_| Type::Path(arena.owner.clone()));
    with_default_arguments(&owner, own_arguments(model))
}

/// How deep in containers the keys in `ty` are, and whether they are newtypes.
fn nesting(model: &Model, ty: &Type) -> TokenStream {
    if let Some(concrete) = model.parameters.with_placeholders(ty) {
        return quote_spanned!(proc_macro2::Span::call_site().located_at(ty.span())=> __ogo::__nesting!(#concrete));
    }
    let layers = std::iter::successors(Some(ty), |outer| spelling::contents(outer)?.pop());
    let (depth, key) = layers.enumerate().last().unwrap_or((0, ty));
    let is_newtype = !spelling::is_integer(key) && !model.parameters.is_type(key);
    quote!(__ogo::adapters::Nesting<#depth, #is_newtype>)
}
