//! Mistakes that only rustc can find, worded so that it prints the query's line and a caret.

use std::collections::BTreeSet;

use ogo_plan::diagnostic::{Diagnostic, ErrorKind, excerpt};
use ogo_plan::plan::Variable;
use ogo_plan::span::Span;
use proc_macro2::{Literal, TokenStream};

use super::Emitter;

/// Each check with a message of its own costs a trait, so a query with thousands of them shares one for the rest.
const MOST_WORDED: usize = 100;

#[derive(Default)]
pub struct Checks {
    worded: usize,
    shared: Option<proc_macro2::Ident>,
    complaints: Vec<String>,
    read: BTreeSet<(Variable, String)>,
    is_repeat: bool,
}

/// What rustc says if a check fails. `{A}` and `{B}` in the message stand for the verdict's types.
pub struct Wording {
    pub message: String,
    pub help: Option<&'static str>,
}

impl<M: Into<String>> From<M> for Wording {
    fn from(message: M) -> Self {
        Self { message: message.into(), help: None }
    }
}

/// Text that is not taken as a format.
pub fn literally(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

impl Emitter<'_> {
    /// A statement that fails `cargo check` unless `verdict` holds.
    pub(super) fn require(&mut self, verdict: &TokenStream, span: Span, wording: impl Into<Wording>) -> TokenStream {
        if self.invocation.dynamic.is_some() || self.checks.is_repeat {
            return TokenStream::new();
        }
        self.checks.worded += 1;
        let check = match self.checks.shared.clone() {
            _ if self.checks.worded <= MOST_WORDED => self.check(&self.on_unimplemented(span, &wording.into())),
            Some(shared) => shared,
            None => {
                let message = "a field or an operator in this query does not fit `{A}`";
                let shared = self.check(&emit!(self => #[diagnostic::on_unimplemented(message = #message)]));
                self.checks.shared.insert(shared).clone()
            }
        };
        emit!(self => #check(#verdict);)
    }

    /// Writes the code of operands a second time, without their checks, so that a mistake is reported once.
    pub(super) fn again<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let was_repeat = std::mem::replace(&mut self.checks.is_repeat, true);
        let code = self.tested(write);
        self.checks.is_repeat = was_repeat;
        code
    }

    /// Whether this is the first time that the property is read of the variable.
    pub(super) fn is_first_read(&mut self, variable: Variable, name: &str) -> bool {
        self.checks.read.insert((variable, name.to_owned()))
    }

    fn check(&mut self, attribute: &TokenStream) -> proc_macro2::Ident {
        let (check, valid) = (self.fresh("check"), self.fresh("Valid"));
        self.items.push(emit!(self =>
            #attribute
            trait #valid<A: ?::core::marker::Sized, B> {}
            #[diagnostic::do_not_recommend]
            impl<A: ?::core::marker::Sized, B> #valid<A, B> for __ogo::schema::Yes {}
            #[inline(always)]
            fn #check<A: ?::core::marker::Sized, B>(_: __ogo::term::Verdict<A, B, impl #valid<A, B>>) {}
        ));
        check
    }

    /// The attribute that words the error for a trait that is not implemented.
    pub(super) fn on_unimplemented(&self, span: Span, wording: &Wording) -> TokenStream {
        let text = &self.invocation.text;
        let excerpt = text.place(span) + &excerpt(&text.source, span);
        let help = wording.help.map_or(String::new(), |help| format!("\nhelp: {help}"));
        let message = format!("{}\n{}", wording.message, literally(&(excerpt + &help)));
        emit!(self => #[diagnostic::on_unimplemented(message = #message, label = "in this query")])
    }

    /// The generic arguments that give a check at `cargo build` its message.
    pub(super) fn complaint(&mut self, span: Span, message: String, help: &str) -> TokenStream {
        let mistake = Diagnostic::new(ErrorKind::UndefinedVariable, span, message).with_help(help);
        self.checks.complaints.push(self.invocation.text.describe(&mistake));
        let position = Literal::usize_unsuffixed(self.checks.complaints.len() - 1);
        emit!(self => __Query, #position)
    }

    pub(super) fn complaints(&self) -> Option<TokenStream> {
        let complaints = &self.checks.complaints;
        (!complaints.is_empty()).then(|| {
            emit!(self =>
                struct __Query;
                impl __ogo::graph::Complaints for __Query {
                    const COMPLAINTS: &'static [&'static ::core::primitive::str] = &[#(#complaints),*];
                }
            )
        })
    }
}
