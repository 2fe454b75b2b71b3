//! Calls of the user's methods.

use ogo_plan::plan::{Expr, ExprKind, Name};
use proc_macro2::{Ident, TokenStream};

use super::Emitter;
use super::arguments::rust_name;
use super::checks::{Wording, literally};

/// Where the result of a call goes.
#[derive(Clone, Copy, PartialEq)]
enum Destination {
    /// Into the result as it is, so it may borrow from the graph.
    Column,
    Operand,
}

impl Emitter<'_> {
    pub(super) fn method(&mut self, receiver: &Expr, name: &Name, arguments: &[Expr]) -> TokenStream {
        let call = self.call(receiver, name, arguments, Destination::Operand);
        let load = self.load(&emit!(self => (&&&__ogo::probe::type_of(&__returned)).classify()(__cx, __returned)));
        emit!(self => ({ let __returned = #call; #load }))
    }

    pub(super) fn method_column(&mut self, receiver: &Expr, name: &Name, arguments: &[Expr]) -> TokenStream {
        self.call(receiver, name, arguments, Destination::Column)
    }

    /// A term of what the method returns. It is null if the receiver or an argument is.
    fn call(&mut self, receiver: &Expr, name: &Name, arguments: &[Expr], destination: Destination) -> TokenStream {
        let Some(method) = rust_name(&name.text, self.invocation.text.span) else {
            return self.reject(name.span, "this is no name of a Rust method");
        };
        let (object, names): (_, Vec<_>) =
            (self.fresh("object"), arguments.iter().map(|_| self.fresh("given")).collect());
        let passed = emit!(self => #(__ogo::term::Pass::pass(&#names, __cx)?),*);
        let borrowed = match destination {
            Destination::Operand => emit!(self => #object.get()),
            Destination::Column => {
                let (text, call) = (&name.text, emit!(self => #object.get().#method(#passed)));
                emit!(self => (&&__ogo::probe::returned_by(|| __ogo::Ok(#call))).lend().borrow(__exit, #object, #text)?)
            }
        };
        let mut call = emit!(self =>
            let __returned = #borrowed.#method(#passed);
            __ogo::Ok((&&__ogo::probe::type_of(&__returned)).flatten()(__returned))
        );
        for (argument, name) in arguments.iter().zip(&names).rev() {
            let argument = self.method_argument(argument);
            call = emit!(self => __ogo::term::with_value(#argument, |#name| { #call }));
        }
        let (open, receiver) = (self.receiver_check(name), self.expression(receiver));
        emit!(self => __ogo::term::with_value(#receiver, |__receiver| { let #object = #open(__cx, __receiver)?; #call })?)
    }

    fn method_argument(&mut self, argument: &Expr) -> TokenStream {
        match argument.kind {
            ExprKind::Argument(argument) => {
                let at = self.transient_argument(argument);
                emit!(self => (&&__ogo::probe::Probe(#at)).raw())
            }
            _ => self.tested(|emitter| emitter.expression(argument)),
        }
    }

    /// A function from an operand to the object whose method is called, with a clear error for an open variable.
    fn receiver_check(&mut self, name: &Name) -> Ident {
        let (open, typed) = (self.fresh("open"), self.fresh("Typed"));
        let message = format!("`{}` can be called only on a typed variable or an opaque field", literally(&name.text));
        let help = Some("give the variable a label, or reach it by named hops from a typed one");
        let attribute = self.on_unimplemented(name.span, &Wording { message, help });
        self.items.push(emit!(self =>
            #attribute
            trait #typed<'q>: __ogo::term::Receiver<'q> {}
            #[diagnostic::do_not_recommend]
            impl<'q, R: __ogo::term::Receiver<'q>> #typed<'q> for R {}
            #[inline(always)]
            fn #open<'q, R: #typed<'q>>(
                cx: &__ogo::context::Context,
                receiver: R,
            ) -> __ogo::context::Outcome<__ogo::memory::Ref<'q, R::Target>> {
                receiver.receiver(cx)
            }
        ));
        open
    }
}
