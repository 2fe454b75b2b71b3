//! `#[ogo_invariant]` on an `impl`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::{Attribute, ImplItem, ImplItemFn, ItemImpl, Meta, Stmt, parse_quote};

use super::body::{self, Body};
use super::local_trait::local_trait;
use super::signature::{Receiver, Timing, timing};
use super::{Errors, is_ours, parse_crate};
use crate::derive::with_any_lifetimes;
use crate::names;

/// How many of `Option`, `Result` and `Box` may stand around a new value.
const MOST_WRAPPERS: usize = 6;

/// An `impl` whose methods are being given checks.
struct Checked {
    /// Without its items.
    block: ItemImpl,
    facade: TokenStream,
    /// The `cfg` predicate under which checks run.
    condition: TokenStream,
}

pub fn expand(arguments: TokenStream, mut block: ItemImpl, errors: &mut Errors) -> TokenStream {
    let items = std::mem::take(&mut block.items);
    let mut checked = Checked { block, facade: names::facade(), condition: quote!(debug_assertions) };
    let is_understood = errors.keep(checked.configure(arguments)).is_some();
    let (mut emitted, mut has_checks) = (Vec::new(), false);
    for item in items {
        let mut method = match item {
            ImplItem::Fn(method) => method,
            mut other => {
                if let ImplItem::Macro(call) = &mut other
                    && take_exemptions(&mut call.attrs, errors).is_some()
                {
                    let problem = "the methods that a macro makes here cannot be checked: have the macro make a whole \
                                   `impl` with `#[ogo_invariant]`, or mark this call `#[ogo_invariant(skip)]`";
                    errors.add(syn::Error::new_spanned(&call.mac.path, problem));
                }
                emitted.push(other);
                continue;
            }
        };
        let exemptions = take_exemptions(&mut method.attrs, errors);
        match (timing(&checked.block, &method), exemptions) {
            (Some(timing), Some(exemptions)) if is_understood => {
                emitted.extend(checked.method(method, timing, &exemptions).into_iter().map(ImplItem::Fn));
                has_checks = true;
            }
            _ => emitted.push(ImplItem::Fn(method)),
        }
    }
    let requirement = (is_understood && !has_checks).then(|| checked.require_invariants());
    let block = ItemImpl { items: emitted, ..checked.block };
    quote!(#block #requirement)
}

/// Takes `#[ogo_invariant(skip)]` off a method. `None` if it is exempt, else the `cfg` predicates under which it is.
fn take_exemptions(attributes: &mut Vec<Attribute>, errors: &mut Errors) -> Option<Vec<TokenStream>> {
    let mut is_skip = |meta: &Meta| {
        let is_ours = is_ours(meta.path());
        if is_ours && !meta.require_list().is_ok_and(|list| list.parse_args::<Ident>().is_ok_and(|key| key == "skip")) {
            errors.add(syn::Error::new_spanned(meta, "on a method, the only form is `#[ogo_invariant(skip)]`"));
        }
        is_ours
    };
    let (mut is_exempt, mut conditions) = (false, Vec::new());
    attributes.retain_mut(|attribute| {
        if let Some((condition, mut attributes)) = body::conditional(&attribute.meta)
            && attributes.extract_if(.., |meta| is_skip(meta)).count() > 0
        {
            attribute.meta = body::under_condition(&condition, &attributes);
            conditions.push(condition);
        }
        let is_skip = is_skip(&attribute.meta);
        is_exempt |= is_skip;
        !is_skip
    });
    (!is_exempt).then_some(conditions)
}

impl Checked {
    fn configure(&mut self, arguments: TokenStream) -> syn::Result<()> {
        let parser = syn::meta::parser(|meta| {
            match meta.path.to_token_stream().to_string().as_str() {
                "always" => self.condition = quote!(all()),
                "crate" => self.facade = parse_crate(meta.value()?)?.into_token_stream(),
                "skip" => return Err(meta.error("`skip` goes on a method")),
                key @ ("holds" | "never" | "name" | "bound") => {
                    return Err(meta.error(format!("`{key}` goes on the definition of the type, not on an `impl`")));
                }
                key => {
                    let known = "on an `impl`, `ogo_invariant` takes `always` and `crate`";
                    return Err(meta.error(format!("unknown key `{key}`: {known}")));
                }
            }
            Ok(())
        });
        parser.parse2(arguments)
    }

    /// The methods that take the place of one.
    fn method(&self, mut method: ImplItemFn, timing: Timing, exemptions: &[TokenStream]) -> Vec<ImplItemFn> {
        let (result, written) = (Ident::new("__result", Span::mixed_site()), method.clone());
        let checked_type = match timing {
            Timing::Construction => self.new_type(),
            _ => self.own_type(),
        };
        let check = |subject| self.check(&checked_type, &subject, written.sig.ident.span(), exemptions);
        let own = written.sig.receiver().map(|receiver| receiver.self_token);
        let check_self = check(quote!(::core::option::Option::Some(&*#own)));
        let (before, after, receiver): (_, _, Option<Receiver>) = match timing {
            Timing::Entry => {
                method.block.stmts.insert(0, Stmt::Expr(syn::Expr::Verbatim(check_self), None));
                return vec![method];
            }
            Timing::Exit(receiver) => (None, check_self, Some(receiver)),
            Timing::EntryAndExit(receiver) => (Some(check_self.clone()), check_self, Some(receiver)),
            Timing::Construction => (None, check(self.new_value(&checked_type, &result)), None),
        };
        let Body { sibling, items, call } = body::extract(&self.block, &mut method, receiver);
        let statements = quote!(#items #before let #result = #call; #after #result);
        method.block.stmts = vec![Stmt::Expr(syn::Expr::Verbatim(statements), None)];
        method.attrs.push(parse_quote!(#[allow(clippy::used_underscore_binding, clippy::used_underscore_items)]));
        let documented = body::has_patterns(&written.sig).then(|| {
            method.attrs.push(body::only_if(&quote!(not(doc))));
            ImplItemFn { attrs: [vec![body::only_if(&quote!(doc))], written.attrs].concat(), ..written }
        });
        [Some(method), documented, sibling].into_iter().flatten().collect()
    }

    /// `Self`. With one span for all methods, rustc says only once that the type has no invariants.
    fn own_type(&self) -> TokenStream {
        Ident::new("Self", self.block.self_ty.span()).into_token_stream()
    }

    /// What a constructor makes. It may have other lifetimes than `Self`.
    fn new_type(&self) -> TokenStream {
        let written = self.block.self_ty.to_token_stream();
        // A `for<'a>` in a function pointer or a trait object must keep its names.
        let text = written.to_string();
        if text.contains('\'') && !text.contains("for <") && !text.contains("for<") {
            with_any_lifetimes(written)
        } else {
            self.own_type()
        }
    }

    /// A statement that checks an `Option<&own>`, and panics at `place`.
    fn check(&self, own: &TokenStream, subject: &TokenStream, place: Span, exemptions: &[TokenStream]) -> TokenStream {
        let Self { facade, condition, .. } = self;
        let enforce = quote_spanned!(place=> __enforce::<#own>(__value));
        let (function, value) = (Ident::new("__enforce", place), Ident::new("__value", place));
        quote!(if ::core::cfg!(all(#condition #(, not(#exemptions))*)) {
            use #facade::__private::check::enforce as #function;
            if let ::core::option::Option::Some(#value) = #subject {
                #enforce;
            }
        })
    }

    /// The `Option<&own>` in the result of a constructor.
    fn new_value(&self, own: &TokenStream, result: &Ident) -> TokenStream {
        let facade = &self.facade;
        let returned = quote!(#facade::__private::check::returned::<#own, _>(&#result));
        let peeled = (0..MOST_WRAPPERS).fold(returned, |outer, _| quote!((&&#outer).peel()));
        quote!({
            use #facade::__private::check::{Constructed as _, Peel as _};
            (&&#peeled).constructed()
        })
    }

    /// An item that fails the build if the type has no invariants, for an `impl` in which no check would.
    fn require_invariants(&self) -> TokenStream {
        let check = self.check(&self.own_type(), &quote!(::core::option::Option::Some(self)), Span::call_site(), &[]);
        let items = local_trait(&self.block, &parse_quote!(fn __check(&self) { #check }));
        quote!(#[allow(dead_code)] const _: () = { #items };)
    }
}
