//! Calls of functions, and `=~`.

use ogo_plan::plan::{Expr, ExprKind, Feature, Function};
use ogo_plan::span::Span;
use proc_macro2::{Ident, TokenStream};

use super::Emitter;

impl Emitter<'_> {
    pub(super) fn function(&mut self, function: Function, arguments: &[Expr], span: Span) -> TokenStream {
        match function.feature() {
            Some(Feature::Temporal) if cfg!(feature = "temporal") => self.temporal(function, arguments, span),
            Some(Feature::Temporal) => self.lacks_feature(span, function.name(), "temporal"),
            Some(_) if !cfg!(feature = "std") => self.lacks_feature(span, function.name(), "std"),
            _ => self.typed_call(function, arguments),
        }
    }

    fn lacks_feature(&mut self, span: Span, name: &str, feature: &str) -> TokenStream {
        self.reject(span, format!("`{name}` needs the feature `{feature}` of ogo; enable it in Cargo.toml"))
    }

    fn typed_call(&mut self, function: Function, arguments: &[Expr]) -> TokenStream {
        if let ("size", [Expr { kind: ExprKind::Property(base, name), .. }]) = (function.name(), arguments)
            && self.reads_typed_fields()
        {
            return self.size_of_property(base, name);
        }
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
        if !cfg!(feature = "regex") {
            return self.lacks_feature(text.span.to(pattern.span), "=~", "regex");
        }
        let [text, pattern] =
            [text, pattern].map(|operand| self.operand_like(operand, "TEXT", "`=~` takes text, not `{A}`"));
        let patterns = self.state(&emit!(self => value::Patterns));
        emit!(self => __ogo::term::functions::matches(__cx, &#patterns, #text, #pattern)?)
    }

    fn temporal(&mut self, function: Function, arguments: &[Expr], span: Span) -> TokenStream {
        let values: Vec<_> = arguments.iter().map(|argument| self.dynamic(argument)).collect();
        let optional = |position: usize| match values.get(position) {
            Some(value) => emit!(self => __ogo::Some(#value)),
            None => emit!(self => __ogo::None),
        };
        let module = emit!(self => __ogo::value::temporal);
        let (family, member) = function.name().split_once('.').unwrap_or((function.name(), ""));
        let call = match (point_kind(family).map(|kind| Ident::new(kind, self.span)), member, &values[..]) {
            (Some(kind), "", [source]) => emit!(self => point(__cx, #module::Kind::#kind, #source)),
            (Some(kind), "" | "statement" | "transaction" | "realtime", _) => {
                let clock = if member == "realtime" { emit!(self => Realtime) } else { emit!(self => Statement) };
                let zone = optional(0);
                emit!(self => now(__cx, #module::Kind::#kind, #module::Clock::#clock, #zone))
            }
            (Some(kind), "truncate", [unit, value, ..]) => {
                let changes = optional(2);
                emit!(self => truncate(__cx, #module::Kind::#kind, #unit, #value, #changes))
            }
            (Some(_), "fromepoch", _) => emit!(self => from_epoch(__cx, #(#values),*)),
            (Some(_), "fromepochmillis", _) => emit!(self => from_epoch_millis(__cx, #(#values),*)),
            (None, "", _) => emit!(self => duration(__cx, #(#values),*)),
            (None, _, [from, to]) => {
                let measure = Ident::new(&(member[..1].to_ascii_uppercase() + &member[1..]), self.span);
                emit!(self => between(__cx, #module::Measure::#measure, #from, #to))
            }
            _ => return self.reject(span, format!("`{}` is not supported", function.name())),
        };
        emit!(self => __ogo::term::Term::dynamic(#module::#call?))
    }
}

/// The variant of the runtime's `Kind` that a family of functions gives.
fn point_kind(family: &str) -> Option<&'static str> {
    ["Date", "LocalTime", "Time", "LocalDateTime", "DateTime"]
        .into_iter()
        .find(|kind| kind.eq_ignore_ascii_case(family))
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
        is_in("head last tail toBooleanList toIntegerList toFloatList toStringList").then_some(("LIST", "a list"))
    }
}

fn runtime_name(function: Function, arguments: usize) -> String {
    let mut name = String::new();
    for letter in function.name().replace("NaN", "Nan").replace("UUID", "Uuid").chars() {
        name.extend(letter.is_ascii_uppercase().then_some('_'));
        name.push(letter.to_ascii_lowercase());
    }
    match function.arity() {
        _ if name == "type" => "type_of".into(),
        arity if arity.start() == arity.end() => name,
        _ => format!("{name}_{arguments}"),
    }
}
