//! `#[ogo_invariant(…)]` on a struct or an enum.

use ogo_plan::GraphKind;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, DeriveInput, LitStr, Path, Token, WherePredicate, parse_quote};

use super::check::{Check, Expectation, Title};
use super::{Errors, arguments_of, is_ours, parse_crate};
use crate::names;
use crate::query::{Invocation, Text};

/// One attribute.
struct Statement {
    expectation: Expectation,
    query: LitStr,
    name: Option<LitStr>,
    bound: Vec<WherePredicate>,
    facade: Option<Path>,
}

/// The first attribute takes the later ones off the item, since all of them make one `impl`.
pub fn expand(arguments: TokenStream, mut item: DeriveInput, errors: &mut Errors) -> TokenStream {
    let mut statements = Vec::from_iter(errors.keep(Statement::parse(arguments, Span::call_site())));
    let later: Vec<_> = item.attrs.extract_if(.., |attribute| states_invariant(attribute)).collect();
    // rustc never sees these attributes, and would call their imports unused.
    let aliases = later.iter().map(Attribute::path).filter(|path| !is_ours(path));
    for attribute in &later {
        let span = attribute.bracket_token.span.join();
        statements.extend(errors.keep(arguments_of(attribute).and_then(|tokens| Statement::parse(tokens, span))));
    }
    reject_repeated_names(&statements, errors);
    let facade = statements.iter().find_map(|statement| statement.facade.clone()).or_else(|| facade_of_derive(&item));
    let facade = facade.map_or_else(names::facade, ToTokens::into_token_stream);
    let checks = statements.iter().filter_map(|statement| errors.keep(statement.check(&item, &facade)));
    let checks: Vec<_> = checks.collect();

    let mut generics = item.generics.clone();
    generics.make_where_clause().predicates.extend(statements.iter().flat_map(|statement| statement.bound.clone()));
    let (parameters, arguments, bounds) = generics.split_for_impl();
    item.attrs.extend(documentation(&statements));
    let own_bounds = &item.generics.where_clause;
    let (name, checking) = (&item.ident, Ident::new("__checking", Span::mixed_site()));
    quote!(
        #item

        #[automatically_derived]
        impl #parameters #facade::__private::write::StatesInvariants for #name #arguments #own_bounds {
            type Subject = Self;
        }

        #[automatically_derived]
        impl #parameters #facade::Invariant for #name #arguments #bounds {
            fn check_invariants(&self) -> ::core::result::Result<(), #facade::Violation> {
                #(#[allow(unused_imports)] use #aliases as _;)*
                let #checking = #facade::__private::check::Checking::start();
                #(#checks?;)*
                #facade::__private::Ok(())
            }
        }
    )
}

/// The attribute is known by its name, or by its arguments if it was imported under another.
fn states_invariant(attribute: &Attribute) -> bool {
    is_ours(attribute.path())
        || arguments_of(attribute).and_then(|tokens| Statement::parse(tokens, Span::call_site())).is_ok()
}

/// The path in `#[ogo(crate = …)]`.
fn facade_of_derive(item: &DeriveInput) -> Option<Path> {
    let find = |input: ParseStream<'_>| {
        while !(input.peek(Token![crate]) && input.peek2(Token![=])) {
            input.parse::<TokenTree>()?;
        }
        let (_, _, path) = (input.parse::<Token![crate]>()?, input.parse::<Token![=]>()?, parse_crate(input)?);
        input.parse::<TokenStream>().map(|_| path)
    };
    item.attrs.iter().filter(|it| it.path().is_ident("ogo")).find_map(|attribute| attribute.parse_args_with(find).ok())
}

fn reject_repeated_names(statements: &[Statement], errors: &mut Errors) {
    let mut seen = std::collections::BTreeSet::new();
    for name in statements.iter().filter_map(|statement| statement.name.as_ref()) {
        if !seen.insert(name.value()) {
            errors.add(syn::Error::new(name.span(), format!("two invariants are named `{}`", name.value())));
        }
    }
}

fn documentation(statements: &[Statement]) -> Vec<Attribute> {
    let mut lines = vec![String::new(), "# Invariants".to_owned()];
    for statement in statements {
        let (name, query) = (statement.name.as_ref(), statement.query.value());
        let meaning = match statement.expectation {
            Expectation::Holds => "Always true:",
            Expectation::Never => "Never matches:",
        };
        let fence = "`".repeat(3.max(1 + query.split(|letter| letter != '`').map(str::len).max().unwrap_or(0)));
        let title = name.map_or(String::new(), |name| format!("`{}`. ", name.value()));
        lines.extend([String::new(), title + meaning, String::new(), format!("{fence}text")]);
        lines.extend(query.trim().lines().map(|line| line.trim().to_owned()).chain([fence]));
    }
    lines.iter().map(|line| format!(" {line}")).map(|line| parse_quote!(#[doc = #line])).collect()
}

impl Statement {
    fn parse(arguments: TokenStream, whole: Span) -> syn::Result<Self> {
        let (mut claim, mut name, mut bound, mut facade) = (None, None, None, None);
        let parser = syn::meta::parser(|meta| {
            let key = meta.path.to_token_stream().to_string();
            let is_repeated = match key.as_str() {
                "holds" | "never" if claim.is_some() => {
                    return Err(meta.error("an invariant has one query: give each an attribute of its own"));
                }
                "holds" => claim.replace((Expectation::Holds, query(meta.value()?)?)).is_some(),
                "never" => claim.replace((Expectation::Never, query(meta.value()?)?)).is_some(),
                "name" => name.replace(meta.value()?.parse::<LitStr>()?).is_some(),
                "bound" => bound.replace(predicates(&meta.value()?.parse()?)?).is_some(),
                "crate" => facade.replace(parse_crate(meta.value()?)?).is_some(),
                "always" => return Err(meta.error("`always` goes on the `impl` whose methods are checked")),
                _ => {
                    let known = "on a type, `ogo_invariant` takes `holds`, `never`, `name`, `bound` and `crate`";
                    return Err(meta.error(format!("unknown key `{key}`: {known}")));
                }
            };
            if is_repeated { Err(meta.error(format!("`{key}` is given twice"))) } else { Ok(()) }
        });
        parser.parse2(arguments)?;
        let missing = || syn::Error::new(whole, "an invariant needs a query: `holds = \"…\"` or `never = \"…\"`");
        let (expectation, query) = claim.ok_or_else(missing)?;
        Ok(Self { expectation, query, name, bound: bound.unwrap_or_default(), facade })
    }

    fn check(&self, item: &DeriveInput, facade: &TokenStream) -> syn::Result<TokenStream> {
        let text = Text::new(&self.query);
        let check = Check::plan(self.expectation, &text, GraphKind::Objects)?;
        let root = Ident::new("self", Span::call_site().located_at(item.ident.span()));
        let mut invocation =
            (|input: ParseStream<'_>| Invocation::parse(facade.clone(), text, input)).parse2(quote!(, *#root))?;
        invocation.is_in_generic_type = item.generics.type_params().next().is_some();
        let title = Title { owner: Some(item.ident.unraw().to_string()), name: self.name.as_ref().map(LitStr::value) };
        check.emit(&invocation, &title)
    }
}

fn query(input: ParseStream<'_>) -> syn::Result<LitStr> {
    input.parse().map_err(|error| syn::Error::new(error.span(), "expected the query as a string literal"))
}

fn predicates(bound: &LitStr) -> syn::Result<Vec<WherePredicate>> {
    Ok(bound.parse_with(Punctuated::<WherePredicate, Token![,]>::parse_terminated)?.into_iter().collect())
}
