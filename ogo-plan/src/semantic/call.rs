//! Calls of functions and methods.

use std::ops::RangeInclusive;

use super::aggregate::Aggregates;
use super::suggest::did_you_mean;
use super::types::{Form, HAS_PROPERTIES, NUMBER, Type, Typed};
use super::{Analyser, build};
use crate::GraphKind;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{AggregateFunction, ExprKind, Feature, Function, Name};
use crate::span::Span;
use crate::syntax::ast;

/// Functions of space, and the namespace of more.
const SPATIAL: &str = "point distance";
/// Functions that other implementations of Cypher have.
const FOREIGN: &str = "elementId valueType normalize";

/// Names from other languages, each with the function that does the same.
const SYNONYMS: &[(&str, &str)] = &[
    ("toUpperCase upper uppercase to_uppercase", "toUpper"),
    ("toLowerCase lower lowercase to_lowercase", "toLower"),
    ("len char_length character_length", "size"),
    ("toInt int", "toInteger"),
    ("str", "toString"),
    ("substr", "substring"),
    ("btrim", "trim"),
    ("first", "head"),
    ("rels", "relationships"),
    ("ceiling", "ceil"),
    ("ln", "log"),
    ("average mean", "avg"),
    ("ifNull nvl", "coalesce"),
];

fn among(names: &str, name: &str) -> bool {
    names.split(' ').any(|candidate| candidate.eq_ignore_ascii_case(name))
}

impl<'q> Analyser<'q> {
    /// A call of anything but an aggregate.
    pub(super) fn call(&mut self, call: &'q ast::Call, span: Span) -> Typed {
        let name = &call.name.text;
        let function = Function::named(name);
        if call.distinct && (function.is_some() || call.receiver.is_some() || among("coalesce exists", name)) {
            let message = format!("`DISTINCT` belongs in an aggregate, which `{name}` is not");
            self.error(ErrorKind::InvalidAggregation, span, message);
        }
        if let Some(receiver) = &call.receiver {
            return self.method(receiver, call, span);
        }
        if let Some(function) = function {
            return self.function(function, &call.arguments, span);
        }
        if name.eq_ignore_ascii_case("exists") {
            return self.exists(&call.arguments, span);
        }
        if name.eq_ignore_ascii_case("coalesce") {
            self.check_arity("coalesce", 1..=usize::MAX, call.arguments.len(), span);
            let (operands, ty) = self.alternatives(&call.arguments);
            return Typed::new(ExprKind::Coalesce(operands), ty, span);
        }
        self.missing_function(&call.name);
        self.alternatives(&call.arguments);
        Typed::mistaken(span)
    }

    fn method(&mut self, receiver: &'q ast::Expr, call: &'q ast::Call, span: Span) -> Typed {
        if let ast::ExprKind::Variable(namespace) = &receiver.kind {
            let dotted = Name {
                text: format!("{}.{}", namespace.text, call.name.text),
                span: namespace.span.to(call.name.span),
            };
            let variable = self.scope.lookup(&namespace.text);
            // `date.truncate('day', date)` calls the function, though a node named `date` keeps its methods.
            let is_object =
                variable.is_some_and(|it| self.graph == GraphKind::Objects && self.type_of(it).form == Form::Node);
            if let Some(function) = Function::named(&dotted.text).filter(|_| !is_object) {
                return self.function(function, &call.arguments, span);
            }
            if variable.is_none() && self.scope.why_hidden(&namespace.text).is_none() && is_namespace(&namespace.text) {
                self.missing_function(&dotted);
                self.alternatives(&call.arguments);
                return Typed::mistaken(span);
            }
        }
        let receiver = self.expression(receiver).boxed();
        let (arguments, _) = self.alternatives(&call.arguments);
        Typed::new(ExprKind::Method { receiver, name: call.name.clone(), arguments }, Form::Any, span)
    }

    fn function(&mut self, function: Function, arguments: &'q [ast::Expr], span: Span) -> Typed {
        let name = function.name();
        if let ("size", [ast::Expr { kind: ast::ExprKind::Pattern(path), .. }]) = (name, arguments)
            && self.scope.in_where
        {
            return self.pattern_count(path, span);
        }
        if function.feature() == Some(Feature::Random) && matches!(self.scope.aggregates, Aggregates::Nested) {
            let message = format!("an aggregate cannot be taken of `{name}`, whose value changes");
            let mistake = Diagnostic::new(ErrorKind::NonConstantExpression, span, message);
            self.report(mistake.with_help("compute it in an earlier `WITH`"));
        }
        let mut values: Vec<_> = arguments.iter().map(|argument| self.expression(argument)).collect();
        if !self.check_arity(name, function.arity(), values.len(), span) {
            return Typed::mistaken(span);
        }
        for (value, forms) in values.iter_mut().zip(parameters(name)) {
            if let Some(mismatch) = value.mismatch(forms, format_args!("`{name}`")) {
                self.report(Diagnostic { help: better_function(name, value.ty.form), ..mismatch });
                value.ty = Form::Any.into();
            }
        }
        let ty = result(name, values.first().map_or(Form::Any.into(), |first| first.ty));
        Typed::new(ExprKind::Function(function, values.into_iter().map(|value| value.expr).collect()), ty, span)
    }

    fn exists(&mut self, arguments: &'q [ast::Expr], span: Span) -> Typed {
        let [argument] = arguments else {
            self.check_arity("exists", 1..=1, arguments.len(), span);
            return Typed::mistaken(span);
        };
        match &argument.kind {
            ast::ExprKind::Pattern(path) => self.pattern_exists(path, span),
            ast::ExprKind::Property { .. } | ast::ExprKind::Index { .. } => {
                let is_null = build::is_null(self.expression(argument).expr, span);
                Typed { expr: build::not(is_null, span), ty: Form::Boolean.into() }
            }
            _ => {
                let message = "`exists` needs a property or a pattern";
                let mistake = Diagnostic::new(ErrorKind::InvalidArgumentType, argument.span, message);
                self.report(mistake.with_help("test any other value with `IS NOT NULL`"));
                Typed::mistaken(span)
            }
        }
    }

    pub(super) fn check_arity(&mut self, name: &str, arity: RangeInclusive<usize>, given: usize, span: Span) -> bool {
        if arity.contains(&given) {
            return true;
        }
        let expected = match arity.into_inner() {
            (0, 0) => "no arguments".into(),
            (1, 1) => "1 argument".into(),
            (1, usize::MAX) => "at least 1 argument".into(),
            (fewest, most) if fewest == most => format!("{most} arguments"),
            (fewest, most) => format!("{fewest} to {most} arguments"),
        };
        self.error(
            ErrorKind::InvalidNumberOfArguments,
            span,
            format!("`{name}` takes {expected}, but is given {given}"),
        );
        false
    }

    fn missing_function(&mut self, name: &Name) {
        let text = &name.text;
        if among(FOREIGN, text) {
            self.unsupported(name.span, &format!("the function `{text}`"));
        } else if text.split('.').next().is_some_and(|family| among(SPATIAL, family)) {
            self.unsupported(name.span, &format!("the spatial function `{text}`"));
        } else {
            let mistake =
                Diagnostic::new(ErrorKind::UnknownFunction, name.span, format!("there is no function `{text}`"));
            self.report(Diagnostic { help: similar_function(text), ..mistake });
        }
    }
}

fn is_namespace(name: &str) -> bool {
    among(SPATIAL, name) || Function::named(name).is_some_and(|it| it.feature() == Some(Feature::Temporal))
}

fn similar_function(name: &str) -> Option<String> {
    if let Some((_, function)) = SYNONYMS.iter().find(|(synonyms, _)| among(synonyms, name)) {
        return Some(format!("did you mean `{function}`?"));
    }
    let aggregates = AggregateFunction::ALL.into_iter().map(AggregateFunction::name);
    let names: Vec<_> = aggregates.chain(Function::all().map(Function::name)).chain(["coalesce", "exists"]).collect();
    did_you_mean(name, names.into_iter())
}

fn better_function(name: &str, given: Form) -> Option<String> {
    let better = match (name, given) {
        ("size", Form::Path) => "length",
        ("length", Form::List | Form::Text) => "size",
        ("type", Form::Node) => "labels",
        ("labels", Form::Relationship) => "type",
        _ => return None,
    };
    Some(format!("did you mean `{better}`?"))
}

/// What each argument may be. openCypher checks those of `range` and the conversions only when the query runs.
fn parameters(function: &str) -> &'static [&'static [Form]] {
    const TEXT: &[Form] = &[Form::Text];
    const INTEGER: &[Form] = &[Form::Integer];
    match function {
        "abs" | "ceil" | "floor" | "round" | "sign" | "sqrt" | "exp" | "log" | "log10" | "sin" | "cos" | "tan"
        | "cot" | "asin" | "acos" | "atan" | "atan2" | "degrees" | "radians" | "haversin" | "isNaN" => {
            &[NUMBER, NUMBER]
        }
        "toLower" | "toUpper" | "trim" | "lTrim" | "rTrim" | "split" | "replace" => &[TEXT, TEXT, TEXT],
        "left" | "right" | "substring" => &[TEXT, INTEGER, INTEGER],
        "size" | "reverse" => &[&[Form::List, Form::Text]],
        "isEmpty" => &[&[Form::List, Form::Text, Form::Map]],
        "head" | "last" | "tail" | "toBooleanList" | "toIntegerList" | "toFloatList" | "toStringList" => {
            &[&[Form::List]]
        }
        "datetime.fromepoch" | "datetime.fromepochmillis" => &[INTEGER, INTEGER],
        "id" => &[&[Form::Node, Form::Relationship]],
        "labels" => &[&[Form::Node]],
        "type" | "startNode" | "endNode" => &[&[Form::Relationship]],
        "keys" | "properties" => &[HAS_PROPERTIES],
        "length" | "nodes" | "relationships" => &[&[Form::Path]],
        _ => &[],
    }
}

fn result(function: &str, first: Type) -> Type {
    match function {
        "abs" | "reverse" | "tail" | "nullIf" => first,
        "head" | "last" => first.item(),
        "size" | "length" | "id" | "sign" | "timestamp" | "toInteger" | "toIntegerOrNull" => Form::Integer.into(),
        "e" | "pi" | "rand" | "sqrt" | "exp" | "log" | "log10" | "toFloat" | "toFloatOrNull" => Form::Float.into(),
        "isNaN" | "isEmpty" | "toBoolean" | "toBooleanOrNull" => Form::Boolean.into(),
        "toString" | "toStringOrNull" | "toLower" | "toUpper" | "trim" | "lTrim" | "rTrim" | "left" | "right"
        | "substring" | "replace" | "type" | "randomUUID" => Form::Text.into(),
        "startNode" | "endNode" => Form::Node.into(),
        "properties" => Form::Map.into(),
        "labels" | "keys" | "split" | "toStringList" => Type::list_of(Form::Text),
        "range" | "toIntegerList" => Type::list_of(Form::Integer),
        "toFloatList" => Type::list_of(Form::Float),
        "toBooleanList" => Type::list_of(Form::Boolean),
        "nodes" => Type::list_of(Form::Node),
        "relationships" => Type::list_of(Form::Relationship),
        _ => Form::Any.into(),
    }
}
