//! The checks that look at more than one attribute or field.

use proc_macro2::{Span, TokenTree};
use syn::{Data, Meta, Type};

use super::attributes::{Attributes, Key};
use super::errors::Errors;
use super::model::{Field, Model, Name, Role};
use super::spelling;

/// Keys of which a type or a field can have only one.
const RIVALS: [&[Key]; 7] = [
    &[Key::Arena, Key::Deref, Key::Getter, Key::Index, Key::Opaque, Key::With],
    &[Key::Opaque, Key::Target],
    &[Key::Opaque, Key::Wait],
    &[Key::Relationship, Key::Remote, Key::Transparent],
    &[Key::Rename, Key::Transparent],
    &[Key::RenameAll, Key::Transparent],
    &[Key::Covariant, Key::Remote, Key::Transparent],
];

pub fn check(model: &Model, errors: &mut Errors) {
    check_layout(model, errors);
    check_rivals(&model.attributes, errors);
    model.fields().for_each(|field| check_rivals(&field.attributes, errors));
    // An attribute that was not understood would make the checks below report what is not wrong.
    if errors.any() {
        return;
    }
    check_names(model, errors);
    check_covariant(model, errors);
    model.fields().for_each(|field| check_field(model, field, errors));
    if model.is_enum() {
        check_enum(model, errors);
    } else if let Some(span) = model.attributes.find(Key::Transparent) {
        check_transparent(model, span, errors);
    } else if let Some(span) = model.attributes.find(Key::Relationship) {
        check_relationship(model, span, errors);
    }
}

fn check_layout(model: &Model, errors: &mut Errors) {
    if let Data::Union(data) = &model.input.data {
        let message = "a union cannot be queried, since nothing tells which of its fields is set; use an enum, or \
                       mark the field that holds the union `#[ogo(opaque)]` or `#[ogo(with = …)]`";
        return errors.at(data.union_token.span, message);
    }
    let representations = model.input.attrs.iter().filter_map(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("repr") => Some(list.tokens.clone()),
        _ => None,
    });
    if let Some(packed) =
        representations.flatten().find(|tree| matches!(tree, TokenTree::Ident(word) if word == "packed"))
    {
        let message = "a packed struct cannot be queried, since its fields cannot be borrowed; mark the field that \
                       holds the struct `#[ogo(opaque)]` or `#[ogo(with = …)]`";
        errors.at(packed.span(), message);
    }
}

fn check_rivals(attributes: &Attributes, errors: &mut Errors) {
    let clash = attributes.keys.iter().enumerate().find_map(|(at, &(later, span))| {
        let are_rivals = |earlier: Key| {
            [earlier, later].contains(&Key::Skip)
                || RIVALS.iter().any(|rivals| rivals.contains(&earlier) && rivals.contains(&later))
        };
        attributes.keys[..at].iter().find(|earlier| are_rivals(earlier.0)).map(|earlier| (earlier.0, later, span))
    });
    if let Some((earlier, later, span)) = clash {
        errors.at(span, format!("`{}` cannot be used together with `{}`", later.name(), earlier.name()));
    }
}

fn check_names(model: &Model, errors: &mut Errors) {
    if model.is_enum() {
        check_distinct("variant", model.variants.iter().map(|variant| &variant.label), errors);
    }
    for variant in &model.variants {
        check_distinct("field", variant.visible_fields().map(|field| &field.name), errors);
    }
}

fn check_distinct<'n>(kind: &str, names: impl Iterator<Item = &'n Name>, errors: &mut Errors) {
    let mut seen = std::collections::HashSet::new();
    for Name { text, span } in names {
        if !seen.insert(text) {
            errors.at(*span, format!("another {kind} is already named `{text}` in queries"));
        }
    }
}

fn check_covariant(model: &Model, errors: &mut Errors) {
    if let (Some(span), Some(name)) = (model.attributes.find(Key::Covariant), model.parameters.types.first()) {
        errors
            .at(span, format!("`covariant` is for types whose only parameters are lifetimes, but `{name}` is a type"));
    }
}

fn check_field(model: &Model, field: &Field, errors: &mut Errors) {
    let attributes = &field.attributes;
    let is_remote = model.attributes.has(Key::Remote);
    let mut refuse = |key: Key, applies: bool, reason: &str| {
        if let (Some(span), true) = (attributes.find(key), applies) {
            errors.at(span, format!("`{}` {reason}", key.name()));
        }
    };
    refuse(Key::Target, !model.attributes.has(Key::Relationship), "needs `#[ogo(relationship)]` on the struct");
    refuse(Key::Getter, !is_remote || model.is_enum(), "is for the fields of a struct with `#[ogo(remote = …)]`");
    let is_plain_struct = !model.is_enum() && !is_remote && model.role() == Role::Node;
    refuse(Key::Arena, !is_plain_struct, "is for the fields of a struct that is a node of its own");

    let is_explained =
        [Key::Deref, Key::Getter, Key::Opaque, Key::Skip, Key::With].iter().any(|&key| attributes.has(key));
    if !is_explained && has_raw_pointer(&field.ty) {
        let message = "ogo follows a raw pointer only on your promise that it is null or valid: mark the field \
                       `#[ogo(unsafe(deref))]`, or else `#[ogo(opaque)]` or `#[ogo(skip)]`";
        errors.push(syn::Error::new_spanned(&field.ty, message));
    }
}

fn has_raw_pointer(ty: &Type) -> bool {
    spelling::contents(ty).is_some_and(|parts| {
        matches!(spelling::bare(ty), Type::Ptr(_))
            || spelling::is_named(ty, "NonNull")
            || parts.into_iter().any(has_raw_pointer)
    })
}

fn check_enum(model: &Model, errors: &mut Errors) {
    for key in [Key::Relationship, Key::Transparent] {
        if let Some(span) = model.attributes.find(key) {
            errors.at(span, format!("`{}` is for structs, not enums", key.name()));
        }
    }
    if let (Some(span), Role::Text) = (model.attributes.find(Key::Rename), model.role()) {
        errors.at(span, "an enum with no fields is text, and has no label to rename; rename its variants instead");
    }
}

fn check_transparent(model: &Model, span: Span, errors: &mut Errors) {
    let fields = Vec::from_iter(model.fields().filter(|field| field.has_content()));
    let [field] = fields[..] else {
        let message = "a transparent struct has exactly one field, besides any that are skipped or `PhantomData`";
        return errors.at(span, message);
    };
    for key in [Key::Index, Key::Rename, Key::Wait] {
        if let Some(span) = field.attributes.find(key) {
            let message = "has no effect in a transparent struct; put it on the field that holds the struct";
            errors.at(span, format!("`{}` {message}", key.name()));
        }
    }
}

fn check_relationship(model: &Model, span: Span, errors: &mut Errors) {
    match Vec::from_iter(model.fields().filter_map(|field| field.attributes.find(Key::Target)))[..] {
        [] => errors.at(span, "a relationship needs `#[ogo(target)]` on the field that it leads to"),
        [_] => {}
        [_, second, ..] => errors.at(second, "a relationship has only one target"),
    }
}
