//! The generic parameters of the item: where they are mentioned, and how to do without them in a `static`.

use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{DeriveInput, Generics, Lifetime, Token, Type, TypeParamBound, WherePredicate};

use super::spelling;

/// The traits that the runtime's `Placeholder` implements.
const PLACEHOLDER_TRAITS: [&str; 20] = [
    "Any",
    "BuildHasher",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Display",
    "Eq",
    "Hash",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Queryable",
    "RefUnwindSafe",
    "Send",
    "Sized",
    "Sync",
    "ToString",
    "Unpin",
    "UnwindSafe",
];

/// The first segments of paths under which those names are sure to mean those traits.
const STANDARD_MODULES: [&str; 7] = ["alloc", "cmp", "core", "fmt", "hash", "ogo", "std"];

pub struct Parameters {
    pub lifetimes: Vec<Lifetime>,
    pub types: Vec<Ident>,
    consts: Vec<(Ident, Type)>,
    /// `Name<'a, T, N>`
    pub own_type: TokenStream,
    /// Whether placeholders are sure to meet the bounds of the definition.
    placeholders_fit: bool,
}

impl Parameters {
    pub fn new(input: &DeriveInput) -> Self {
        let (ident, generics) = (&input.ident, &input.generics);
        let (_, arguments, _) = generics.split_for_impl();
        let mut parameters = Self {
            lifetimes: generics.lifetimes().map(|parameter| parameter.lifetime.clone()).collect(),
            types: generics.type_params().map(|parameter| parameter.ident.clone()).collect(),
            consts: generics.const_params().map(|parameter| (parameter.ident.clone(), parameter.ty.clone())).collect(),
            own_type: quote!(#ident #arguments),
            placeholders_fit: false,
        };
        parameters.placeholders_fit = parameters.has_only_common_bounds(generics);
        parameters
    }

    /// Whether there are lifetimes or types, which a type's id does not tell.
    pub fn any(&self) -> bool {
        !self.lifetimes.is_empty() || !self.types.is_empty()
    }

    /// Whether `ty` is just the name of a type parameter.
    pub fn is_type(&self, ty: &Type) -> bool {
        matches!(spelling::bare(ty), Type::Path(path) if self.types.iter().any(|name| path.path.is_ident(name)))
    }

    pub fn mentions_type(&self, tokens: &impl ToTokens) -> bool {
        self.types.iter().any(|name| mentions(tokens, name))
    }

    pub fn without_self(&self, tokens: TokenStream) -> TokenStream {
        replace(tokens, &mut |word| match word {
            Word::Name { ident, .. } if ident == "Self" => Some(self.own_type.clone()),
            _ => None,
        })
    }

    /// The type with placeholders for all parameters, unless it might then be ill-formed.
    pub fn with_placeholders(&self, ty: &impl ToTokens) -> Option<TokenStream> {
        let mut fits = true;
        let tokens = replace(ty.to_token_stream(), &mut |word| match word {
            Word::Lifetime(name) => self.lifetimes.iter().any(|known| known.ident == *name).then(|| quote!('static)),
            Word::Name { ident, is_projected } => {
                let placeholder = self.placeholder(ident)?;
                fits &= self.placeholders_fit && !is_projected;
                Some(placeholder)
            }
        });
        fits.then_some(tokens)
    }

    fn placeholder(&self, name: &Ident) -> Option<TokenStream> {
        if self.types.contains(name) {
            return Some(quote!(__ogo::adapters::Placeholder));
        }
        let (_, ty) = self.consts.iter().find(|(known, _)| known == name)?;
        Some(match spelling::last_segment(ty) {
            Some(segment) if segment.ident == "bool" => quote!(false),
            Some(segment) if segment.ident == "char" => quote!('a'),
            _ => quote!(1),
        })
    }

    fn has_only_common_bounds(&self, generics: &Generics) -> bool {
        let mut predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        generics.type_params().all(|parameter| are_common(&parameter.bounds))
            && predicates.all(|predicate| match predicate {
                WherePredicate::Type(typed) if self.is_type(&typed.bounded_ty) => are_common(&typed.bounds),
                other => {
                    let other = self.without_self(other.to_token_stream());
                    !self.mentions_type(&other) && !self.consts.iter().any(|(name, _)| mentions(&other, name))
                }
            })
    }
}

fn are_common(bounds: &Punctuated<TypeParamBound, Token![+]>) -> bool {
    bounds.iter().all(|bound| match bound {
        TypeParamBound::Trait(bound) if bound.maybe.is_none() => {
            let segments = Vec::from_iter(&bound.path.segments);
            let [modules @ .., last] = &segments[..] else { return false };
            modules.first().is_none_or(|first| STANDARD_MODULES.iter().any(|name| first.ident == name))
                && last.arguments.is_none()
                && PLACEHOLDER_TRAITS.iter().any(|name| last.ident == name)
        }
        _ => true,
    })
}

/// Whether `tokens` use `name` other than as the continuation of a path.
pub fn mentions(tokens: &impl ToTokens, name: &Ident) -> bool {
    let mut found = false;
    replace(tokens.to_token_stream(), &mut |word| {
        found |= matches!(word, Word::Name { ident, .. } if ident == name);
        None
    });
    found
}

/// Makes `'_` static.
pub fn without_elision(tokens: TokenStream) -> TokenStream {
    replace(tokens, &mut |word| matches!(word, Word::Lifetime(name) if name == "_").then(|| quote!('static)))
}

/// Makes every lifetime but `'static` one that rustc infers.
pub fn with_any_lifetimes(tokens: TokenStream) -> TokenStream {
    replace(tokens, &mut |word| matches!(word, Word::Lifetime(name) if name != "static").then(|| quote!('_)))
}

enum Word<'t> {
    Lifetime(&'t Ident),
    /// The start of a path; projected if an associated item of it is named.
    Name {
        ident: &'t Ident,
        is_projected: bool,
    },
}

/// Works on tokens and not on syntax, to reach into macro calls and const expressions too.
fn replace(tokens: TokenStream, with: &mut dyn FnMut(Word) -> Option<TokenStream>) -> TokenStream {
    let trees = Vec::from_iter(tokens);
    let is = |tree: &TokenTree, mark| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == mark);
    let is_separator = |trees: &[TokenTree]| {
        matches!(trees, [TokenTree::Punct(first), second, ..]
            if first.as_char() == ':' && first.spacing() == Spacing::Joint && is(second, ':'))
    };
    let mut output: Vec<TokenTree> = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        let (before, after) = (&trees[at.saturating_sub(2)..at], &trees[at + 1..]);
        let replacement = match tree {
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), replace(group.stream(), with));
                inner.set_span(group.span());
                Some(inner.into_token_stream())
            }
            TokenTree::Ident(name) if before.last().is_some_and(|mark| is(mark, '\'')) => {
                with(Word::Lifetime(name)).inspect(|_| drop(output.pop()))
            }
            TokenTree::Ident(ident) if !is_separator(before) => {
                let is_cast = matches!(after.first(), Some(TokenTree::Ident(next)) if next == "as");
                with(Word::Name { ident, is_projected: is_cast || is_separator(after) })
            }
            _ => None,
        };
        output.extend(replacement.unwrap_or_else(|| tree.clone().into()));
    }
    output.into_iter().collect()
}
