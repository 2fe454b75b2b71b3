//! `assert_holds!` and `assert_never!`.

use ogo_plan::GraphKind;
use ogo_plan::plan::Plan;
use ogo_plan::syntax::ast::ParameterKey;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, LitStr, Token};

use super::check::{Check, Expectation, Title};
use crate::query::{Invocation, Text, parse_facade};

/// What the facade's macros hand on: `$crate`, `holds` or `never`, and their input.
pub fn expand(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let facade = parse_facade(input)?;
    let expectation = if input.parse::<Ident>()? == "holds" { Expectation::Holds } else { Expectation::Never };
    let text = Text::parse(input)?;
    let graph = if input.peek2(Token![dyn]) { GraphKind::Store } else { GraphKind::Objects };
    let check = Check::plan(expectation, &text, graph)?;
    let arguments = arguments_before_message(input, positions_used(&check.plan))?;
    let invocation = (|input: ParseStream<'_>| Invocation::parse(facade, text, input)).parse2(arguments)?;
    if let (GraphKind::Store, Some(Expr::Reference(root))) = (graph, invocation.positional.first())
        && root.mutability.is_some()
    {
        return Err(syn::Error::new_spanned(root, "an assertion only reads: pass the root without `&mut`"));
    }
    let (facade, span) = (&invocation.facade, Span::mixed_site().located_at(invocation.text.span));
    let message = match input.parse::<TokenStream>()? {
        message if message.is_empty() => quote!(#facade::__private::None),
        message => quote!(#facade::__private::Some(::core::format_args!(#message))),
    };
    let outcome = check.emit(&invocation, &Title::default())?;
    Ok(quote_spanned!(span=> {
        let __checked = #outcome;
        if let ::core::result::Result::Err(__violation) = __checked {
            #facade::__private::check::fail(&__violation, #message);
        }
    }))
}

fn positions_used(plan: &Plan) -> usize {
    let positions = plan.arguments.iter().map(|argument| match argument.key {
        ParameterKey::Position(position) => position as usize,
        ParameterKey::Name(_) => 0,
    });
    positions.max().unwrap_or(0)
}

/// The query's arguments, each after a comma. The message follows a `;`, or is the first string literal for which the
/// query has no use.
fn arguments_before_message(input: ParseStream<'_>, mut positions_left: usize) -> syn::Result<TokenStream> {
    let mut arguments = TokenStream::new();
    while !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
        let comma = input.parse::<Token![,]>()?;
        if input.is_empty() || (positions_left == 0 && starts_message(input)) {
            break;
        }
        comma.to_tokens(&mut arguments);
        if input.peek(Ident::peek_any) && input.peek2(Token![=]) && !input.peek2(Token![==]) {
            input.call(Ident::parse_any)?.to_tokens(&mut arguments);
            input.parse::<Token![=]>()?.to_tokens(&mut arguments);
            positions_left = 0;
        }
        input.parse::<Option<Token![dyn]>>()?.to_tokens(&mut arguments);
        input.parse::<Expr>()?.to_tokens(&mut arguments);
        positions_left = positions_left.saturating_sub(1);
    }
    Ok(arguments)
}

fn starts_message(input: ParseStream<'_>) -> bool {
    let is_concat = |call: syn::Macro| call.path.segments.last().is_some_and(|last| last.ident == "concat");
    input.peek(LitStr) || input.fork().parse().is_ok_and(is_concat)
}
