//! Reads `#[ogo(…)]`.

use proc_macro2::{Span, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, LitStr, Path, Token, Type, TypePath, WherePredicate, token};

use super::errors::{Errors, nearest};
use super::rename::Case;

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Type,
    Variant,
    Field,
}

impl Place {
    fn description(self) -> &'static str {
        match self {
            Self::Type => "a struct or an enum",
            Self::Variant => "a variant",
            Self::Field => "a field",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Arena,
    Bound,
    Covariant,
    Crate,
    Deref,
    Getter,
    Index,
    Opaque,
    ReadOnly,
    Relationship,
    Remote,
    Rename,
    RenameAll,
    Skip,
    Target,
    Transparent,
    Wait,
    With,
}

/// Each key with its name, an example of its use, and where it can stand.
const KEYS: [(Key, &str, &str, &[Place]); 18] = [
    (Key::Arena, "arena", "arena", &[Place::Field]),
    (Key::Bound, "bound", "bound = \"K: ogo::Queryable\"", &[Place::Type, Place::Field]),
    (Key::Covariant, "covariant", "covariant", &[Place::Type]),
    (Key::Crate, "crate", "crate = path::to::ogo", &[Place::Type]),
    (Key::Deref, "unsafe(deref)", "unsafe(deref)", &[Place::Field]),
    (Key::Getter, "getter", "getter = Foreign::method", &[Place::Field]),
    (Key::Index, "index", "index = Owner::items", &[Place::Field]),
    (Key::Opaque, "opaque", "opaque", &[Place::Field]),
    (Key::ReadOnly, "read_only", "read_only", &[Place::Field]),
    (Key::Relationship, "relationship", "relationship", &[Place::Type]),
    (Key::Remote, "remote", "remote = other::Foreign", &[Place::Type]),
    (Key::Rename, "rename", "rename = \"name\"", &[Place::Type, Place::Variant, Place::Field]),
    (Key::RenameAll, "rename_all", "rename_all = \"camelCase\"", &[Place::Type, Place::Variant]),
    (Key::Skip, "skip", "skip", &[Place::Field]),
    (Key::Target, "target", "target", &[Place::Field]),
    (Key::Transparent, "transparent", "transparent", &[Place::Type]),
    (Key::Wait, "wait", "wait", &[Place::Field]),
    (Key::With, "with", "with = function", &[Place::Field]),
];

impl Key {
    pub fn name(self) -> &'static str {
        KEYS.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }
}

/// All the `#[ogo(…)]` attributes in one place.
#[derive(Default)]
pub struct Attributes {
    /// The keys in the order of their writing.
    pub keys: Vec<(Key, Span)>,
    pub bound: Option<Vec<WherePredicate>>,
    pub facade: Option<Path>,
    pub getter: Option<Type>,
    pub index: Option<ArenaPath>,
    pub remote: Option<Type>,
    pub rename: Option<LitStr>,
    pub rename_all: Option<Case>,
    /// A function or a remote definition. Both are spelled like a type.
    pub with: Option<Type>,
}

impl Attributes {
    pub fn read(attributes: &[Attribute], place: Place, errors: &mut Errors) -> Self {
        let mut all = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("ogo")) {
            let read = attribute.parse_args_with(|input: ParseStream| {
                while !input.is_empty() {
                    all.read_one(input, place)?;
                }
                Ok(())
            });
            read.unwrap_or_else(|error| errors.push(error));
        }
        all
    }

    /// Where `key` is written, if it is.
    pub fn find(&self, key: Key) -> Option<Span> {
        self.keys.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    pub fn has(&self, key: Key) -> bool {
        self.find(key).is_some()
    }

    fn read_one(&mut self, input: ParseStream, place: Place) -> syn::Result<()> {
        let word = input.call(Ident::parse_any)?;
        let name = match input.peek(token::Paren) && word == "unsafe" {
            true => format!("unsafe{}", input.parse::<TokenTree>()?).replace(' ', ""),
            false => word.to_string(),
        };
        let refuse = |message: String| Err(syn::Error::new(word.span(), message));
        let Some(&(key, name, usage, places)) = KEYS.iter().find(|entry| entry.1 == name) else {
            return refuse(unknown(&name, place));
        };
        if !places.contains(&place) {
            return refuse(format!("`{name}` belongs on {}, not on {}", places[0].description(), place.description()));
        }
        if self.has(key) {
            return refuse(format!("`{name}` is given twice"));
        }
        let is_flag = usage == name;
        if !(if is_flag { input.is_empty() || input.peek(Token![,]) } else { input.peek(Token![=]) }) {
            return refuse(format!("write this as `#[ogo({usage})]`"));
        }
        input.parse::<Option<Token![=]>>()?;
        self.read_value(key, input)?;
        self.keys.push((key, word.span()));
        if input.is_empty() { Ok(()) } else { input.parse::<Token![,]>().map(drop) }
    }

    fn read_value(&mut self, key: Key, input: ParseStream) -> syn::Result<()> {
        match key {
            Key::Bound => {
                let predicates = input.parse::<LitStr>()?.parse_with(Punctuated::<_, Token![,]>::parse_terminated)?;
                self.bound = Some(predicates.into_iter().collect());
            }
            Key::Crate => self.facade = Some(maybe_quoted(input)?),
            Key::Getter => self.getter = Some(Type::Path(maybe_quoted(input)?)),
            Key::Index => self.index = Some(maybe_quoted(input)?),
            Key::Remote => self.remote = Some(Type::Path(maybe_quoted(input)?)),
            Key::Rename => self.rename = Some(input.parse()?),
            Key::RenameAll => self.rename_all = Some(input.parse()?),
            Key::With => self.with = Some(Type::Path(maybe_quoted(input)?)),
            _ => {}
        }
        Ok(())
    }
}

fn unknown(name: &str, place: Place) -> String {
    let suggestion = match name.contains("deref") || name.starts_with("unsafe") {
        true => Some(Key::Deref.name()),
        false => nearest(name, KEYS.iter().map(|entry| entry.1)),
    };
    match suggestion {
        Some(known) => format!("unknown attribute `{name}`; did you mean `{known}`?"),
        None => {
            let here = KEYS.iter().filter(|entry| entry.3.contains(&place)).map(|entry| format!("`{}`", entry.1));
            format!("unknown attribute `{name}`; {} takes {}", place.description(), Vec::from_iter(here).join(", "))
        }
    }
}

/// Paths may be quoted, as serde's are.
fn maybe_quoted<T: Parse>(input: ParseStream) -> syn::Result<T> {
    if input.peek(LitStr) { input.parse::<LitStr>()?.parse() } else { input.parse() }
}

/// `Owner::items`
pub struct ArenaPath {
    pub owner: TypePath,
    /// The Rust name of the arena's field.
    pub field: String,
}

impl Parse for ArenaPath {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut owner: TypePath = input.parse()?;
        let whole = owner.clone();
        let field = owner.path.segments.pop();
        owner.path.segments.pop_punct();
        match field.filter(|field| field.arguments.is_none()) {
            Some(field) if owner.qself.is_none() && !owner.path.segments.is_empty() => {
                Ok(Self { owner, field: field.ident.unraw().to_string() })
            }
            _ => Err(syn::Error::new_spanned(whole, "name the arena's type and field, as in `index = Owner::items`")),
        }
    }
}
