//! The item, as the derive understands it.

use proc_macro2::Span;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Ident, Member, Type};

use super::attributes::{Attributes, Key, Place};
use super::errors::Errors;
use super::parameters::Parameters;
use super::rename::Case;
use super::spelling;

pub struct Model<'a> {
    pub input: &'a DeriveInput,
    pub attributes: Attributes,
    pub parameters: Parameters,
    /// A struct has one, with no name.
    pub variants: Vec<Variant<'a>>,
}

/// What a type is in the graph.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Node,
    Relationship,
    /// An enum with no fields.
    Text,
    /// Whatever its one field is.
    Transparent,
}

pub struct Variant<'a> {
    pub ident: Option<&'a Ident>,
    pub label: Name,
    /// Those that are skipped included.
    pub fields: Vec<Field>,
}

pub struct Field {
    pub member: Member,
    pub name: Name,
    /// Its type, with `Self` spelled out.
    pub ty: Type,
    pub attributes: Attributes,
}

/// A name in queries, and where it comes from.
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    fn new(attributes: &Attributes, text: String, span: Span) -> Self {
        match &attributes.rename {
            Some(rename) => Self { text: rename.value(), span: rename.span() },
            None => Self { text, span },
        }
    }
}

impl<'a> Model<'a> {
    pub fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let attributes = Attributes::read(&input.attrs, Place::Type, errors);
        let parameters = Parameters::new(input);
        let variants = match &input.data {
            Data::Struct(data) => {
                let fields = Field::all(&data.fields, attributes.rename_all, &parameters, errors);
                let label = Name { text: String::new(), span: input.ident.span() };
                vec![Variant { ident: None, label, fields }]
            }
            Data::Enum(data) => {
                let read = |variant| Variant::new(variant, attributes.rename_all, &parameters, errors);
                data.variants.iter().map(read).collect()
            }
            Data::Union(_) => Vec::new(),
        };
        Self { input, attributes, parameters, variants }
    }

    pub fn is_enum(&self) -> bool {
        matches!(self.input.data, Data::Enum(_))
    }

    pub fn role(&self) -> Role {
        match self.is_enum() {
            true if self.fields().next().is_none() => Role::Text,
            false if self.attributes.has(Key::Transparent) => Role::Transparent,
            false if self.attributes.has(Key::Relationship) => Role::Relationship,
            _ => Role::Node,
        }
    }

    /// The name of the Rust type, or of the foreign type that it describes.
    pub fn type_name(&self) -> String {
        let remote = self.attributes.remote.as_ref().and_then(spelling::last_segment);
        remote.map_or(&self.input.ident, |segment| &segment.ident).unraw().to_string()
    }

    pub fn label(&self) -> String {
        self.attributes.rename.as_ref().map_or_else(|| self.type_name(), |name| name.value())
    }

    /// The fields of all variants, those that are skipped included.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }
}

impl<'a> Variant<'a> {
    fn new(variant: &'a syn::Variant, case: Option<Case>, parameters: &Parameters, errors: &mut Errors) -> Self {
        let attributes = Attributes::read(&variant.attrs, Place::Variant, errors);
        let written = variant.ident.unraw().to_string();
        let label = Name::new(
            &attributes,
            case.map_or(written.clone(), |case| case.of_variant(&written)),
            variant.ident.span(),
        );
        let fields = Field::all(&variant.fields, attributes.rename_all, parameters, errors);
        Self { ident: Some(&variant.ident), label, fields }
    }

    pub fn visible_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.attributes.has(Key::Skip))
    }
}

impl Field {
    fn all(fields: &syn::Fields, case: Option<Case>, parameters: &Parameters, errors: &mut Errors) -> Vec<Self> {
        let read = |(field, member): (&syn::Field, Member)| {
            let attributes = Attributes::read(&field.attrs, Place::Field, errors);
            let written = rust_name(&member);
            let text = case.map_or(written.clone(), |case| case.of_field(&written));
            let name = Name::new(&attributes, text, field.ident.as_ref().map_or(field.ty.span(), Ident::span));
            let ty =
                syn::parse2(parameters.without_self(field.ty.to_token_stream())).unwrap_or_else(|_| field.ty.clone());
            Self { member, name, ty, attributes }
        };
        fields.iter().zip(fields.members()).map(read).collect()
    }

    /// Whether it is neither skipped nor a marker.
    pub fn has_content(&self) -> bool {
        !self.attributes.has(Key::Skip) && !spelling::is_named(&self.ty, "PhantomData")
    }
}

/// The name of a field before any renaming.
pub fn rust_name(member: &Member) -> String {
    match member {
        Member::Named(ident) => ident.unraw().to_string(),
        Member::Unnamed(index) => index.index.to_string(),
    }
}
