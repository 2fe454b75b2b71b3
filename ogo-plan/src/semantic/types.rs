//! What the text alone tells of a value's type. Only a certain mismatch is an error here; rustc finds the rest.

use std::fmt;

use super::Analyser;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{Expr, ExprKind, Literal, VariableKind};
use crate::span::Span;
use crate::syntax::ast;

/// The outermost form of a value. Each includes null.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Any,
    Null,
    Boolean,
    Integer,
    Float,
    Text,
    List,
    Map,
    Node,
    Relationship,
    Path,
}

pub(super) const NUMBER: &[Form] = &[Form::Integer, Form::Float];
pub(super) const HAS_PROPERTIES: &[Form] = &[Form::Node, Form::Relationship, Form::Map];

impl Form {
    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Null, form) | (form, Self::Null) => form,
            _ if self == other => self,
            _ => Self::Any,
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Any => "a value",
            Self::Null => "null",
            Self::Boolean => "a boolean",
            Self::Integer => "an integer",
            Self::Float => "a float",
            Self::Text => "text",
            Self::List => "a list",
            Self::Map => "a map",
            Self::Node => "a node",
            Self::Relationship => "a relationship",
            Self::Path => "a path",
        })
    }
}

/// A form, and that of the items if it is a list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Type {
    pub form: Form,
    items: Form,
}

impl From<Form> for Type {
    fn from(form: Form) -> Self {
        Self { form, items: if form == Form::Null { Form::Null } else { Form::Any } }
    }
}

impl Type {
    pub fn list_of(items: Form) -> Self {
        Self { form: Form::List, items }
    }

    pub fn of_literal(literal: &Literal) -> Self {
        Self::from(match literal {
            Literal::Null => Form::Null,
            Literal::Boolean(_) => Form::Boolean,
            Literal::Integer(_) => Form::Integer,
            Literal::Float(_) => Form::Float,
            Literal::String(_) => Form::Text,
        })
    }

    /// The narrowest type that includes all of these.
    pub fn join(types: impl IntoIterator<Item = Self>) -> Self {
        let join = |a: Self, b: Self| Self { form: a.form.join(b.form), items: a.items.join(b.items) };
        types.into_iter().fold(Form::Null.into(), join)
    }

    pub fn item(self) -> Self {
        self.items.into()
    }

    pub fn may_be(self, forms: &[Form]) -> bool {
        matches!(self.form, Form::Any | Form::Null) || forms.contains(&self.form)
    }

    pub fn kind(self) -> VariableKind {
        match self.form {
            Form::Node => VariableKind::Node,
            Form::Relationship => VariableKind::Relationship,
            Form::Path => VariableKind::Path,
            _ => VariableKind::Value,
        }
    }
}

/// A lowered expression and its type.
#[derive(Clone)]
pub(super) struct Typed {
    pub expr: Expr,
    pub ty: Type,
}

impl Typed {
    pub fn new(kind: ExprKind, ty: impl Into<Type>, span: Span) -> Self {
        Self { expr: Expr { kind, span }, ty: ty.into() }
    }

    /// Stands for an expression whose mistake has been reported.
    pub fn mistaken(span: Span) -> Self {
        Self::new(ExprKind::Literal(Literal::Null), Form::Any, span)
    }

    pub fn boxed(self) -> Box<Expr> {
        Box::new(self.expr)
    }

    /// The error to report if the value cannot be of one of the forms that `user` needs.
    pub fn mismatch(&self, forms: &[Form], user: impl fmt::Display) -> Option<Diagnostic> {
        (!self.ty.may_be(forms)).then(|| {
            let message = format!("{user} needs {}, but this is {}", alternatives(forms), self.ty.form);
            Diagnostic::new(ErrorKind::InvalidArgumentType, self.expr.span, message)
        })
    }
}

fn alternatives(forms: &[Form]) -> String {
    match forms {
        NUMBER => "a number".into(),
        [] => String::new(),
        [only] => only.to_string(),
        [first, last] => format!("{first} or {last}"),
        [first, rest @ ..] => format!("{first}, {}", alternatives(rest)),
    }
}

impl<'q> Analyser<'q> {
    /// Lowers an expression that must be of one of these forms.
    pub(super) fn expect(&mut self, expr: &'q ast::Expr, forms: &[Form], user: impl fmt::Display) -> Typed {
        let value = self.expression(expr);
        self.require(value, forms, user)
    }

    pub(super) fn require(&mut self, value: Typed, forms: &[Form], user: impl fmt::Display) -> Typed {
        let Some(mismatch) = value.mismatch(forms, user) else { return value };
        self.report(mismatch);
        Typed::mistaken(value.expr.span)
    }
}
