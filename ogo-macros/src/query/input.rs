//! The tokens that a query macro is given.

use std::path::PathBuf;

use ogo_plan::diagnostic::{Diagnostic, excerpt};
use ogo_plan::plan::Plan;
use ogo_plan::{Options, Rule};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Expr, Ident, LitStr, Token};

use super::dynamic::Access;

/// `"text", root, second, name = value`
pub struct Invocation {
    /// The path of the `ogo` crate.
    pub facade: TokenStream,
    pub text: Text,
    pub positional: Vec<Expr>,
    pub named: Vec<(Ident, Expr)>,
    /// Whether the query stands in a generic type's invariant, where its parameters have no bounds for ogo.
    pub is_in_generic_type: bool,
    /// Set if the root is `dyn`.
    pub dynamic: Option<Access>,
}

/// The text of a query.
pub struct Text {
    pub source: String,
    /// The literal that holds the text, or the name of its file.
    pub span: Span,
    pub file: Option<QueryFile>,
}

pub struct QueryFile {
    written: String,
    pub path: PathBuf,
}

impl Invocation {
    /// Reads the arguments that follow the text. It stops before a `;`.
    pub fn parse(facade: TokenStream, text: Text, input: ParseStream<'_>) -> syn::Result<Self> {
        let mut invocation =
            Self { facade, text, positional: Vec::new(), named: Vec::new(), is_in_generic_type: false, dynamic: None };
        while !input.is_empty() && !input.peek(Token![;]) {
            input.parse::<Token![,]>()?;
            if !input.is_empty() {
                invocation.parse_argument(input)?;
            }
        }
        Ok(invocation)
    }

    fn parse_dynamic_root(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        if !self.positional.is_empty() || !self.named.is_empty() {
            return Err(input.error("only the root can be `dyn`"));
        }
        input.parse::<Token![dyn]>()?;
        let root = input.parse()?;
        let writes = matches!(&root, Expr::Reference(reference) if reference.mutability.is_some());
        self.dynamic = Some(if writes { Access::Write } else { Access::Read });
        self.positional.push(root);
        Ok(())
    }

    fn parse_argument(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        if input.peek(Token![dyn]) {
            return self.parse_dynamic_root(input);
        }
        if input.peek(Ident::peek_any) && input.peek2(Token![=]) && !input.peek2(Token![==]) {
            let name = input.call(Ident::parse_any)?;
            input.parse::<Token![=]>()?;
            if self.named.iter().any(|(earlier, _)| earlier.unraw() == name.unraw()) {
                return Err(syn::Error::new(name.span(), format!("the argument `{name}` is given twice")));
            }
            self.named.push((name, input.parse()?));
        } else if self.named.is_empty() {
            self.positional.push(input.parse()?);
        } else {
            return Err(input.error("arguments with no name must come before those with one"));
        }
        Ok(())
    }
}

/// The `$crate` that each macro of the facade puts first.
pub fn parse_facade(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    input.parse::<TokenTree>().map(TokenTree::into_token_stream)
}

/// `[reach, top_k]`: the planner's rules to leave out.
pub fn parse_rules(input: ParseStream<'_>) -> syn::Result<Vec<Rule>> {
    let names;
    syn::bracketed!(names in input);
    let rule = |name: Ident| Rule::named(&name.to_string()).ok_or_else(|| syn::Error::new(name.span(), "no such rule"));
    names.parse_terminated(Ident::parse_any, Token![,])?.into_iter().map(rule).collect()
}

impl Text {
    pub fn new(literal: &LitStr) -> Self {
        Self { source: literal.value(), span: literal.span(), file: None }
    }

    /// A string literal that holds the query.
    pub fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let help = "expected the query as a string literal: it is compiled while the crate builds";
        input.parse().map(|literal| Self::new(&literal)).map_err(|error| syn::Error::new(error.span(), help))
    }

    /// A string literal that names the query's file, relative to the package.
    pub fn parse_file(input: ParseStream<'_>) -> syn::Result<Self> {
        let help = "expected the path of the query's file as a string literal";
        let literal: LitStr = input.parse().map_err(|error| syn::Error::new(error.span(), help))?;
        let (written, span) = (literal.value(), literal.span());
        let path = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&written);
        let failure = |why: String| syn::Error::new(span, format!("cannot read the query in `{written}`: {why}"));
        let bytes =
            std::fs::read(&path).map_err(|error| failure(format!("{error}; the path is relative to the package")))?;
        let source = decode(&bytes).map_err(failure)?;
        Ok(Self { source, span, file: Some(QueryFile { written, path }) })
    }

    pub fn compile(&self, options: &Options) -> syn::Result<Plan> {
        ogo_plan::compile(&self.source, options).map_err(|mut mistakes| {
            mistakes.sort_by_key(|mistake| mistake.span.start);
            let mut errors = mistakes.iter().map(|mistake| self.error(mistake));
            let first = errors.next().unwrap_or_else(|| syn::Error::new(self.span, "the query is not valid"));
            errors.fold(first, |mut all, error| {
                all.combine(error);
                all
            })
        })
    }

    /// A line that says where `span` is, if the query is in a file.
    pub fn place(&self, span: ogo_plan::span::Span) -> String {
        let at = span.location(&self.source);
        self.file.as_ref().map_or(String::new(), |file| format!("in {}:{}:{}\n", file.written, at.line, at.column))
    }

    /// The mistake with its line of the query.
    pub fn describe(&self, mistake: &Diagnostic) -> String {
        let help = mistake.help.as_ref().map_or(String::new(), |help| format!("\nhelp: {help}"));
        format!("{}\n{}{}{help}", mistake.message, self.place(mistake.span), excerpt(&self.source, mistake.span))
    }

    pub fn error(&self, mistake: &Diagnostic) -> syn::Error {
        syn::Error::new(self.span, self.describe(mistake))
    }
}

/// UTF-8, or UTF-16 with a byte-order mark.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = rest.as_chunks::<2>();
        let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
        text.ok().filter(|_| odd.is_empty()).ok_or_else(|| "it is not valid UTF-16".to_owned())
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
            let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
            format!("line {line} is not valid UTF-8")
        }),
    }
}
