//! When a method is checked, as far as its signature tells.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{
    GenericArgument, ImplItemFn, ItemImpl, Lifetime, PathArguments, ReceiverKind, ReturnType, Signature, Type,
    Visibility,
};

/// When the invariants are checked.
#[derive(Clone, Copy)]
pub enum Timing {
    /// Before a method whose result may still borrow `self` afterwards.
    Entry,
    /// After a method.
    Exit(Receiver),
    /// Before a method whose result has references, and also after it since they are all `'static`.
    EntryAndExit(Receiver),
    /// After a function that may return a new value.
    Construction,
}

/// How a method takes `self`.
#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    /// `&mut self`
    Mutable,
    /// `self: Pin<&mut Self>`
    Pinned,
}

/// `None` for a method that is not checked. A `const fn` never is, since it cannot run a query.
pub fn timing(block: &ItemImpl, method: &ImplItemFn) -> Option<Timing> {
    let signature = &method.sig;
    let is_public = match &method.vis {
        Visibility::Public(_) => true,
        Visibility::Restricted(scope) => !scope.path.is_ident("self"),
        Visibility::Inherited => block.trait_.is_some(),
    };
    let output = match &signature.output {
        ReturnType::Default => None,
        ReturnType::Type(_, output) => Some(bare(output)),
    };
    if !is_public || signature.constness.is_some() || matches!(output, Some(Type::Never(_))) {
        return None;
    }
    let mut borrows = Borrows::default();
    borrows.visit_return_type(&signature.output);
    let Some(receiver) = signature.receiver() else {
        return may_be_new(output?).then_some(Timing::Construction);
    };
    let (receiver, lifetime) = match &receiver.kind {
        ReceiverKind::Reference(_, lifetime, Some(_)) => (Receiver::Mutable, lifetime.as_ref()),
        ReceiverKind::Typed(_, written) => mutable_borrow(written)?,
        _ => return None,
    };
    let is_drop = block.trait_.as_ref().is_some_and(|(path, _)| last_name(path).is_some_and(|name| name == "Drop"));
    let lends_self = lifetime.is_some_and(|lifetime| outlasts_call(lifetime, signature));
    Some(match borrows {
        _ if is_drop || lends_self => Timing::Entry,
        Borrows { has_impl: true, .. } | Borrows { has_short: true, .. } => Timing::Entry,
        Borrows { has_static: true, .. } => Timing::EntryAndExit(receiver),
        _ => Timing::Exit(receiver),
    })
}

fn bare(written: &Type) -> &Type {
    match written {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => written,
    }
}

fn last_name(path: &syn::Path) -> Option<&Ident> {
    path.segments.last().map(|segment| &segment.ident)
}

pub fn type_arguments(path: &syn::Path) -> impl Iterator<Item = &Type> {
    let arguments = path.segments.last().and_then(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(list) => Some(&list.args),
        _ => None,
    });
    arguments.into_iter().flatten().filter_map(|argument| match argument {
        GenericArgument::Type(argument) => Some(argument),
        _ => None,
    })
}

/// Whether `output` could be the type or hold it, as any alias could. rustc tells whether it does.
fn may_be_new(output: &Type) -> bool {
    matches!(output, Type::Path(_) | Type::Macro(_))
}

fn mutable_borrow(receiver: &Type) -> Option<(Receiver, Option<&Lifetime>)> {
    match bare(receiver) {
        Type::Reference(reference) => reference.mutability.map(|_| (Receiver::Mutable, reference.lifetime.as_ref())),
        Type::Path(pin) if last_name(&pin.path)? == "Pin" => {
            Some((Receiver::Pinned, mutable_borrow(type_arguments(&pin.path).next()?)?.1))
        }
        _ => None,
    }
}

/// Whether the lifetime of `&'a mut self` is tied to anything else, which could then keep the borrow.
fn outlasts_call(lifetime: &Lifetime, signature: &Signature) -> bool {
    fn mentions(tokens: TokenStream, name: &Ident) -> usize {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let at = |position: usize| match &tokens[position..] {
            [TokenTree::Group(group), ..] => mentions(group.stream(), name),
            [TokenTree::Punct(tick), TokenTree::Ident(it), ..] => usize::from(tick.as_char() == '\'' && it == name),
            _ => 0,
        };
        (0..tokens.len()).map(at).sum()
    }
    let is_own = signature.generics.lifetimes().any(|parameter| parameter.lifetime == *lifetime);
    lifetime.ident != "_" && (!is_own || mentions(signature.to_token_stream(), &lifetime.ident) > 2)
}

/// What in a type could borrow.
#[derive(Default)]
struct Borrows {
    has_impl: bool,
    has_short: bool,
    has_static: bool,
}

impl Visit<'_> for Borrows {
    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        *(if lifetime.ident == "static" { &mut self.has_static } else { &mut self.has_short }) = true;
    }

    fn visit_type(&mut self, written: &Type) {
        match written {
            Type::ImplTrait(_) => self.has_impl = true,
            Type::Reference(reference) => self.has_short |= reference.lifetime.is_none(),
            // What it expands to is out of sight.
            Type::Macro(_) => self.has_short = true,
            _ => {}
        }
        visit::visit_type(self, written);
    }
}
