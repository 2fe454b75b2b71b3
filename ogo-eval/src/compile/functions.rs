//! Calls of functions, and `=~`.

use ogo_plan::plan::{Expr, Feature, Function};
use ogo_plan::span::Span;
use ogo_runtime::context::{Context, Outcome};
use ogo_runtime::term::{Operand, Peek};
use ogo_runtime::value::{Val, functions as f};

use super::expression::{Expression, computed};
use super::{Compiled, Compiler, unsupported};
use crate::meter::VALUE_SIZE;

type Nullary = for<'q> fn(&'q Context) -> Outcome<Val<'q>>;
pub type Unary = for<'q> fn(&'q Context, Val<'q>) -> Outcome<Val<'q>>;
pub type Binary = for<'q> fn(&'q Context, Val<'q>, Val<'q>) -> Outcome<Val<'q>>;
type Ternary = for<'q> fn(&'q Context, Val<'q>, Val<'q>, Val<'q>) -> Outcome<Val<'q>>;

/// Each function under its name in the runtime, which is that in Cypher but for case and underscores.
macro_rules! table {
    ($($name:ident)* $(; $($spelling:literal $renamed:ident)*)?) => {
        &[$((stringify!($name), f::$name),)* $($(($spelling, f::$renamed),)*)?]
    };
}

const NULLARY: &[(&str, Nullary)] = table!(e pi rand random_uuid timestamp);

/// Those that take no longer for a long list, and build nothing.
const PEEKING: &[(&str, Unary)] = table!(size is_empty head last length);

const UNARY: &[(&str, Unary)] = table!(
    abs ceil floor round sign sqrt exp log log10 sin cos tan cot asin acos atan degrees radians haversin is_nan
    to_boolean to_integer to_float to_string to_boolean_or_null to_integer_or_null to_float_or_null to_string_or_null
    to_boolean_list to_integer_list to_float_list to_string_list
    to_lower to_upper trim l_trim r_trim reverse tail id labels keys properties start_node end_node nodes relationships;
    "type" type_of
);

const BINARY: &[(&str, Binary)] = table!(atan2 left right null_if; "substring" substring_2);

const TERNARY: &[(&str, Ternary)] = table!(; "substring" substring_3);

fn find<F: Copy>(table: &[(&str, F)], function: Function) -> Option<F> {
    let spells = |name: &str| {
        let letters = name.bytes().filter(|&letter| letter != b'_');
        letters.eq(function.name().bytes().map(|letter| letter.to_ascii_lowercase()))
    };
    table.iter().find(|(name, _)| spells(name)).map(|&(_, found)| found)
}

fn lacks_feature(span: Span, name: &str, feature: &str) -> Compiled<Expression> {
    Err(unsupported(span, format!("`{name}` needs the feature `{feature}` of ogo")))
}

impl Compiler {
    pub(super) fn function(&mut self, function: Function, arguments: &[Expr], span: Span) -> Compiled<Expression> {
        let unknown = || unsupported(span, format!("`{}` is not supported at run time", function.name()));
        match (function.name(), arguments) {
            #[cfg(feature = "temporal")]
            _ if function.feature() == Some(Feature::Temporal) => self.temporal(function, arguments, span),
            (name, _) if function.feature() == Some(Feature::Temporal) => lacks_feature(span, name, "temporal"),
            ("range", _) => self.range(arguments, span),
            ("split", [text, separator]) => self.split(text, separator, span),
            ("replace", [text, old, new]) => self.replace([text, old, new], span),
            (_, []) => {
                let apply = find(NULLARY, function).ok_or_else(unknown)?;
                computed(span, move |row| apply(row.cx))
            }
            (_, [a]) => {
                if let Some(apply) = find(PEEKING, function) {
                    return self.peek(apply, a, span);
                }
                let (apply, a) = (find(UNARY, function).ok_or_else(unknown)?, self.expression(a)?);
                computed(span, move |row| row.meter.made(apply(row.cx, a.read(row)?)?))
            }
            (_, [a, b]) => {
                let (apply, a, b) =
                    (find(BINARY, function).ok_or_else(unknown)?, self.expression(a)?, self.expression(b)?);
                computed(span, move |row| row.meter.made(apply(row.cx, a.read(row)?, b.read(row)?)?))
            }
            (_, [a, b, c]) => {
                let apply = find(TERNARY, function).ok_or_else(unknown)?;
                let (a, b, c) = (self.expression(a)?, self.expression(b)?, self.expression(c)?);
                computed(span, move |row| row.meter.made(apply(row.cx, a.read(row)?, b.value(row)?, c.value(row)?)?))
            }
            _ => Err(unknown()),
        }
    }

    fn peek(&mut self, apply: Unary, argument: &Expr, span: Span) -> Compiled<Expression> {
        let argument = self.expression(argument)?;
        computed(span, move |row| {
            let value = argument.value(row)?;
            if let Val::Text(_) = value {
                row.meter.read(&value)?;
            }
            apply(row.cx, value)
        })
    }

    fn range(&mut self, arguments: &[Expr], span: Span) -> Compiled<Expression> {
        let bounds = self.bounds(arguments, span)?;
        computed(span, move |row| {
            let range = bounds.range(row)?;
            if let Some(Peek::List(length)) = range.0.as_ref().map(Operand::peek) {
                row.meter.permit(length.saturating_mul(VALUE_SIZE))?;
            }
            row.meter.made(range.into_val(row.cx)?)
        })
    }

    fn split(&mut self, text: &Expr, separator: &Expr, span: Span) -> Compiled<Expression> {
        let (text, separator) = (self.expression(text)?, self.expression(separator)?);
        computed(span, move |row| {
            let (text, separator) = (text.read(row)?, separator.read(row)?);
            if row.meter.weighs() {
                row.meter.permit(occurrences(&text, &separator).saturating_mul(VALUE_SIZE))?;
            }
            row.meter.made(f::split(row.cx, text, separator)?)
        })
    }

    fn replace(&mut self, [text, old, new]: [&Expr; 3], span: Span) -> Compiled<Expression> {
        let (text, old, new) = (self.expression(text)?, self.expression(old)?, self.expression(new)?);
        computed(span, move |row| {
            let (text, old, new) = (text.read(row)?, old.read(row)?, new.value(row)?);
            if let (true, Val::Text(new)) = (row.meter.weighs(), &new) {
                row.meter.permit(occurrences(&text, &old).saturating_mul(new.len()))?;
            }
            row.meter.made(f::replace(row.cx, text, old, new)?)
        })
    }

    #[cfg(not(feature = "regex"))]
    pub(super) fn matches(&mut self, _: &Expr, _: &Expr, span: Span) -> Compiled<Expression> {
        lacks_feature(span, "=~", "regex")
    }

    #[cfg(feature = "regex")]
    pub(super) fn matches(&mut self, text: &Expr, pattern: &Expr, span: Span) -> Compiled<Expression> {
        /// What the largest pattern that a limited run accepts may take to compile, and keep.
        const COMPILING_STEPS: u64 = 20_000;
        const COMPILED_BYTES: usize = 1 << 18;

        let (text, pattern) = (self.expression(text)?, self.expression(pattern)?);
        computed(span, move |row| {
            let (text, pattern) = (text.value(row)?, pattern.read(row)?);
            if let (true, Val::Text(text), Val::Text(pattern)) = (row.meter.weighs(), &text, &pattern) {
                row.meter.spend(text.len() as u64)?;
                if !row.patterns.has_compiled(pattern) {
                    row.meter.spend(COMPILING_STEPS + 100 * pattern.len() as u64)?;
                    row.meter.keep_bytes(COMPILED_BYTES)?;
                }
            }
            row.patterns.matches(row.cx, text, pattern)
        })
    }
}

fn occurrences(text: &Val<'_>, part: &Val<'_>) -> usize {
    if let (Val::Text(text), Val::Text(part)) = (text, part) { text.matches(&**part).count() } else { 0 }
}
