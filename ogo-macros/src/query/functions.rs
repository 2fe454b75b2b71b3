//! Calls of functions, and `=~`.

use ogo_plan::plan::{Expr, Function};
use proc_macro2::{Ident, TokenStream};

use super::Emitter;

impl Emitter<'_> {
    pub(super) fn function(&mut self, function: Function, arguments: &[Expr]) -> TokenStream {
        let mut terms = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            terms.push(match parameter_class(function, position) {
                Some((like, what)) => {
                    self.operand_like(argument, like, format!("`{}` takes {what} here, not `{{A}}`", function.name()))
                }
                None => self.expression(argument),
            });
        }
        let name = Ident::new(&runtime_name(function, arguments.len()), self.span);
        emit!(self => __ogo::term::functions::#name(__cx, #(#terms),*)?)
    }

    pub(super) fn matches(&mut self, text: &Expr, pattern: &Expr) -> TokenStream {
        self.reject(text.span.to(pattern.span), "`=~` is not supported yet")
    }
}

/// The constant in `term` that an argument of a function must be like, and its description.
fn parameter_class(function: Function, position: usize) -> Option<(&'static str, &'static str)> {
    const NUMERIC: &str = "abs ceil floor round sign sqrt exp log log10 sin cos tan cot asin acos atan atan2 degrees radians \
                           haversin isNaN range";
    let is_in = |names: &str| names.split(' ').any(|name| name == function.name());
    if is_in("toLower toUpper trim lTrim rTrim split replace") || (is_in("left right substring") && position == 0) {
        Some(("TEXT", "text"))
    } else if is_in(NUMERIC) || is_in("left right substring") {
        Some(("NUMBER", "a number"))
    } else {
        is_in("head last tail").then_some(("LIST", "a list"))
    }
}

fn runtime_name(function: Function, arguments: usize) -> String {
    let mut name = String::new();
    for letter in function.name().replace("NaN", "Nan").chars() {
        name.extend(letter.is_ascii_uppercase().then_some('_'));
        name.push(letter.to_ascii_lowercase());
    }
    match function.arity() {
        _ if name == "type" => "type_of".into(),
        arity if arity.start() == arity.end() => name,
        _ => format!("{name}_{arguments}"),
    }
}
