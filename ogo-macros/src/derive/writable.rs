//! `#[derive(Writable)]`: opens the fields that `Queryable` shows to queries that write.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{DeriveInput, Ident};

use super::attributes::Key;
use super::errors::Errors;
use super::model::{Field, Model, Role, Variant, rust_name};
use super::{spelling, validate};
use crate::names::{self, name_hash};

/// The impls for `item`. Mistakes in its attributes are left for `Queryable` to report.
pub fn writable(item: TokenStream) -> syn::Result<TokenStream> {
    let input: DeriveInput = syn::parse2(item)?;
    let mut errors = Errors::default();
    let model = Model::new(&input, &mut errors);
    validate::check(&model, &mut errors);
    if errors.finish().is_err() {
        return Ok(TokenStream::new());
    }
    if let Some(span) = model.attributes.find(Key::Remote) {
        return Err(syn::Error::new(span, "a `remote` definition cannot derive `Writable`"));
    }
    let derive = Derive { model: &model };
    let impls = match model.role() {
        Role::Node | Role::Relationship => derive.object(),
        Role::Text => derive.text(),
        Role::Transparent => derive.transparent()?,
    };
    let facade = model.attributes.facade.as_ref().map_or_else(names::facade, ToTokens::to_token_stream);
    Ok(quote! {
        #[allow(deprecated, private_bounds, private_interfaces, unused_imports, unused_variables)]
        const _: () = {
            use #facade::__private as __ogo;
            use __ogo::write::{self as __write, AsSlot as _, Initial as _};
            use ::core::option::Option as __Option;
            use ::core::result::Result as __Result;
            #impls
        };
    })
}

/// Whether queries see the field as it is, or as keys.
fn is_direct(field: &Field) -> bool {
    let adapters = [Key::Skip, Key::Opaque, Key::With, Key::Deref];
    !adapters.into_iter().any(|key| field.attributes.has(key)) && !spelling::has_trait_object(&field.ty)
}

fn is_open(field: &Field) -> bool {
    is_direct(field) && !field.attributes.has(Key::ReadOnly)
}

fn probe(field: &Field) -> TokenStream {
    let ty = &field.ty;
    quote!(__ogo::probe::Probe(__ogo::PhantomData::<#ty>))
}

fn optional(text: Option<impl ToTokens>) -> TokenStream {
    text.map_or(quote!(__ogo::None), |text| quote!(__ogo::Some(#text)))
}

fn path(variant: &Variant) -> TokenStream {
    variant.ident.map_or(quote!(Self), |ident| quote!(Self::#ident))
}

struct Derive<'m> {
    model: &'m Model<'m>,
}

impl Derive<'_> {
    fn implement(&self, name: &TokenStream, items: &TokenStream) -> TokenStream {
        let generics = &self.model.input.generics;
        let (declared, _, _) = generics.split_for_impl();
        let written = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let bounds = generics.type_params().map(|parameter| &parameter.ident).map(|ident| {
            let holds =
                |field: &Field| is_direct(field) && field.has_content() && mentions(field.ty.to_token_stream(), ident);
            if self.model.fields().any(holds) { quote!(#ident: __write::Slot) } else { quote!(#ident: 'static) }
        });
        let lifetimes = generics.lifetimes().map(|parameter| &parameter.lifetime);
        let subject = &self.model.parameters.own_type;
        let is_generic_node =
            !generics.params.is_empty() && matches!(self.model.role(), Role::Node | Role::Relationship);
        let is_queryable = is_generic_node.then(|| quote!(Self: __ogo::schema::Fields<__ogo::schema::Blind>));
        quote! {
            #[automatically_derived]
            impl #declared #name for #subject where #(#written,)* #(#bounds,)* #(#lifetimes: 'static,)* #is_queryable { #items }
        }
    }

    /// The visible fields of all variants, in the order of the shape.
    fn fields(&self) -> impl Iterator<Item = (&Variant<'_>, &Field)> {
        self.model.variants.iter().flat_map(|variant| variant.visible_fields().map(move |field| (variant, field)))
    }

    fn position(&self, field: &Field) -> Option<usize> {
        self.fields().position(|(_, other)| std::ptr::eq(other, field))
    }

    fn object(&self) -> TokenStream {
        let (count, declared) = (self.model.variants.len(), self.fields().map(declared));
        let kinds = self.fields().map(|(_, field)| {
            let probe = probe(field);
            if is_direct(field) { quote!((&&#probe).kind(__schema)) } else { quote!(__ogo::None) }
        });
        let visits = self.model.variants.iter().map(|variant| self.visit(variant));
        let blanks = self.model.variants.iter().map(|variant| self.blank(variant));
        let numbers = 0..count;
        let object = quote! {
            const VARIANTS: ::core::primitive::usize = #count;
            const FIELDS: &'static [__write::Declared] = &[#(#declared),*];
            fn kinds(__schema: &mut __write::Schema) -> __ogo::Vec<__Option<__write::Kind>> {
                <__ogo::Vec<_> as ::core::convert::From<_>>::from([#(#kinds),*])
            }
            #[inline(always)]
            fn fields<'__a>(__this: __write::Access<'__a, Self>, __visitor: &mut impl __write::FieldVisitor<'__a>) {
                match __this { #(#visits)* }
            }
            fn blank(__variant: ::core::primitive::usize, __blanks: &mut __write::Blanks) -> __Option<Self> {
                match __variant { #(#numbers => __ogo::Some(#blanks),)* _ => __ogo::None }
            }
        };
        let as_key = self.as_key();
        let slot = self.implement(&quote!(__write::Slot), &quote!(__ogo::__node_slot!(); #as_key));
        [self.implement(&quote!(__write::Object), &object), slot, self.markers()].into_iter().collect()
    }

    /// `Opens` for each name, and `Creates` for each variant.
    fn markers(&self) -> TokenStream {
        let open = self.fields().filter(|(_, field)| is_open(field)).map(|(_, field)| field.name.text.as_str());
        let opens = std::collections::BTreeSet::from_iter(open).into_iter().map(name_hash);
        let opens = opens.map(|hash| self.implement(&quote!(__write::Opens<#hash>), &quote!()));
        let creates = self.model.variants.iter().enumerate().map(|(position, variant)| {
            let hash = variant.ident.map(|ident| name_hash(&ident.unraw().to_string()));
            let within = hash.map_or(quote!(Whole), |hash| quote!(Variant<#hash>));
            let item = quote!(const VARIANT: ::core::primitive::usize = #position;);
            self.implement(&quote!(__write::Creates<__ogo::schema::#within>), &item)
        });
        opens.chain(creates).collect()
    }

    /// The arms of `Object::fields` for one variant.
    fn visit(&self, variant: &Variant) -> TokenStream {
        let fields: Vec<_> = variant.fields.iter().filter(|field| is_direct(field)).collect();
        let positions: Vec<_> = fields.iter().filter_map(|field| self.position(field)).collect();
        let names: Vec<_> = positions.iter().map(|position| format_ident!("__field{position}")).collect();
        let (path, members) = (path(variant), fields.iter().map(|field| &field.member));
        let (pattern, probes) =
            (quote!(#path { #(#members: #names,)* .. }), Vec::from_iter(fields.iter().copied().map(probe)));
        quote! {
            __write::Access::Unique(#pattern) => {
                #((&&#probes).show(#positions, __write::Access::Unique(#names), __visitor);)*
            }
            __write::Access::Shared(#pattern, __refusal) => {
                #((&&#probes).show(#positions, __write::Access::Shared(#names, __refusal), __visitor);)*
            }
        }
    }

    fn blank(&self, variant: &Variant) -> TokenStream {
        let fields = variant.fields.iter().map(|field| {
            let (member, probe) = (&field.member, probe(field));
            let position = optional(self.position(field).filter(|_| is_direct(field)));
            quote!(#member: (&&&#probe).initial(#position, __blanks)?)
        });
        let path = path(variant);
        quote!(#path { #(#fields),* })
    }

    /// What lets a struct of one integer be the key of an arena.
    fn as_key(&self) -> Option<TokenStream> {
        let [field] = Vec::from_iter(self.model.fields().filter(|field| field.has_content()))[..] else { return None };
        let is_key = !self.model.is_enum() && spelling::is_integer(&field.ty) && is_direct(field);
        let has_only_markers = self.model.fields().all(|field| !field.attributes.has(Key::Skip));
        (is_key && has_only_markers).then(|| self.conversions(field))
    }

    /// `from_val` and `to_val` for a struct that stands for `field`.
    fn conversions(&self, field: &Field) -> TokenStream {
        let (member, ty, value) = (&field.member, &field.ty, self.around(field));
        quote! {
            fn from_val(__value: &__ogo::value::Val<'_>) -> __Result<Self, __write::Misfit> {
                <#ty as __write::Slot>::from_val(__value).map(|__content| #value)
            }
            fn to_val<'__q>(&self) -> __ogo::value::Val<'__q> {
                __write::Slot::to_val(&self.#member)
            }
        }
    }

    /// The struct with `__content` in `field`.
    fn around(&self, field: &Field) -> TokenStream {
        let others = self.model.fields().filter(|other| !std::ptr::eq(*other, field)).map(|other| &other.member);
        let member = &field.member;
        quote!(Self { #member: __content, #(#others: __ogo::Default::default(),)* })
    }

    fn text(&self) -> TokenStream {
        let paths: Vec<_> = self.model.variants.iter().map(path).collect();
        let labels: Vec<_> = self.model.variants.iter().map(|variant| &variant.label.text).collect();
        let first = optional(paths.first().map(|path| quote!(#path {})));
        let items = quote! {
            fn from_val(__value: &__ogo::value::Val<'_>) -> __Result<Self, __write::Misfit> {
                let __ogo::value::Val::Text(__text) = __value else { return __Result::Err(__write::Misfit::of(__value)) };
                match &**__text { #(#labels => __ogo::Ok(#paths {}),)* _ => __Result::Err(__write::Misfit::Range) }
            }
            fn to_val<'__q>(&self) -> __ogo::value::Val<'__q> {
                match *self { #(#paths {} => __ogo::value::Val::Text(__ogo::value::Text::constant(#labels)),)* }
            }
            fn filler(_: ::core::primitive::u8) -> __Option<Self> { #first }
        };
        self.implement(&quote!(__write::Slot), &items)
    }

    fn transparent(&self) -> syn::Result<TokenStream> {
        let content = self.model.fields().find(|field| field.has_content());
        let Some(field) = content.filter(|field| is_open(field) && !field.attributes.has(Key::Index)) else {
            let message = "a `transparent` struct can derive `Writable` only if its field is a plain, writable one";
            return Err(syn::Error::new(
                self.model.attributes.find(Key::Transparent).unwrap_or_else(Span::call_site),
                message,
            ));
        };
        let (member, ty, conversions, value) = (&field.member, &field.ty, self.conversions(field), self.around(field));
        let inner = quote!(<#ty as __write::Slot>);
        let content = quote!(__this.map(|__this| &mut __this.#member, |__this| &__this.#member));
        let items = quote! {
            const NODES: ::core::primitive::bool = #inner::NODES;
            const LAYOUT: __write::Layout = match #inner::LAYOUT {
                __write::Layout::Required if #inner::NODES => __write::Layout::Fixed,
                __layout => __layout,
            };
            const IS_ITEM: ::core::primitive::bool = #inner::IS_ITEM && !#inner::NODES;
            const HAS_CELL: ::core::primitive::bool = #inner::HAS_CELL;
            #conversions
            fn register(__schema: &mut __write::Schema) -> __Option<__write::Target> { #inner::register(__schema) }
            #[inline(always)]
            fn each<'__a>(__this: __write::Access<'__a, Self>, __visitor: &mut impl __write::NodeVisitor<'__a>) {
                #inner::each(#content, __visitor);
            }
            fn edit(
                __this: __write::Access<'_, Self>,
                __edit: __write::Edit<'_>,
                __waits: ::core::primitive::bool,
            ) -> __Result<(), __write::Refusal> {
                #inner::edit(#content, __edit, __waits)
            }
            fn prepare(__value: &__ogo::value::Val<'_>) -> __Result<__write::Box<dyn ::core::any::Any>, __write::Misfit> {
                #inner::prepare(__value)
            }
            fn shared_cell(&self) -> __Option<::core::primitive::usize> { #inner::shared_cell(&self.#member) }
            fn spot(__key: &__ogo::value::Val<'_>) -> __Option<__write::Spot> { #inner::spot(__key) }
            fn filler(__depth: ::core::primitive::u8) -> __Option<Self> { #inner::filler(__depth).map(|__content| #value) }
        };
        Ok(self.implement(&quote!(__write::Slot), &items))
    }
}

fn declared((variant, field): (&Variant, &Field)) -> TokenStream {
    let (name, attributes) = (&field.name.text, &field.attributes);
    let variant = optional(variant.ident.map(|_| &variant.label.text));
    let (is_read_only, waits) = (attributes.has(Key::ReadOnly), attributes.has(Key::Wait));
    let arena = optional(attributes.has(Key::Arena).then(|| rust_name(&field.member)));
    let keys_into = optional(attributes.index.as_ref().map(|arena| &arena.field));
    quote!(__write::Declared {
        name: #name, variant: #variant, is_read_only: #is_read_only, waits: #waits, arena: #arena, keys_into: #keys_into,
    })
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        proc_macro2::TokenTree::Ident(ident) => ident == *name,
        proc_macro2::TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}
