//! What a name means at a place in the query.

use std::rc::Rc;

use super::aggregate::Aggregates;
use super::suggest::did_you_mean;
use super::types::{Form, Type, Typed};
use super::{Analyser, build};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::Variable;
use crate::span::Span;
use crate::syntax::ast::{self, Name};

#[derive(Clone, Default)]
pub(super) struct Scope<'q> {
    /// Later ones shadow earlier ones.
    pub bindings: Vec<Binding>,
    /// How many of the first bindings belong to an enclosing query. No projection drops those.
    pub imported: usize,
    /// Names that the author may expect to be in scope, and why they are not.
    pub hidden: Vec<(Binding, Hidden)>,
    /// Expressions that a projection has computed already.
    pub projected: Rc<[Projected<'q>]>,
    pub aggregates: Aggregates<'q>,
    pub in_where: bool,
    /// Whether this is in a subquery that is an expression, where nothing may write.
    pub in_expression: bool,
}

#[derive(Clone)]
pub(super) struct Binding {
    pub name: Name,
    pub variable: Variable,
}

impl Binding {
    pub fn new(name: &Name, variable: Variable) -> Self {
        Self { name: name.clone(), variable }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hidden {
    /// A projection did not pass it on.
    Dropped,
    /// It is outside a `CALL` subquery that does not import it.
    NotImported,
    /// It differs between the rows of a group.
    Ungrouped,
    /// It would be read by `SKIP` or `LIMIT`.
    NotConstant,
}

#[derive(Clone)]
pub(super) struct Projected<'q> {
    pub expr: &'q ast::Expr,
    pub variable: Variable,
    /// The variables that it depends on. Where one of them is shadowed, the same text means something else.
    pub reads: Vec<Binding>,
}

impl Scope<'_> {
    pub fn lookup(&self, name: &str) -> Option<Variable> {
        self.bindings.iter().rfind(|binding| binding.name.text == name).map(|binding| binding.variable)
    }

    pub fn why_hidden(&self, name: &str) -> Option<Hidden> {
        self.hidden.iter().rfind(|(binding, _)| binding.name.text == name).map(|&(_, why)| why)
    }

    pub fn bind(&mut self, name: &Name, variable: Variable) {
        self.bindings.push(Binding::new(name, variable));
    }

    /// Takes this query's own variables out of scope.
    pub fn hide_own(&mut self, why: impl Fn(Variable) -> Hidden) {
        for binding in self.bindings.drain(self.imported..) {
            self.hidden.retain(|(earlier, _)| earlier.name != binding.name);
            let why = why(binding.variable);
            self.hidden.push((binding, why));
        }
    }

    /// Takes every variable out of scope, those of enclosing queries too.
    pub fn hide_all(&mut self, why: Hidden) {
        self.imported = 0;
        self.projected = Rc::default();
        self.hide_own(|_| why);
    }
}

impl<'q> Analyser<'q> {
    /// Runs `analyse`, then undoes whatever it did to the scope.
    pub(super) fn scoped<T>(&mut self, analyse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        let result = analyse(self);
        self.scope = outer;
        result
    }

    /// Brings a new variable into scope, shadowing any other of that name.
    pub(super) fn shadow(&mut self, name: &Name, ty: Type) -> Variable {
        let variable = self.variable(Some(name), ty, name.span);
        self.scope.bind(name, variable);
        variable
    }

    /// Brings a new variable into scope, under a name that must be free.
    pub(super) fn declare(&mut self, name: &Name, ty: Type) -> Variable {
        let ty = if self.check_free(name) { ty } else { Form::Any.into() };
        self.shadow(name, ty)
    }

    pub(super) fn check_free(&mut self, name: &Name) -> bool {
        let free = self.scope.lookup(&name.text).is_none();
        if !free {
            let message = format!("the variable `{}` is already defined", name.text);
            let mistake = Diagnostic::new(ErrorKind::VariableAlreadyBound, name.span, message);
            self.report(mistake.with_help("use another name"));
        }
        free
    }

    /// The variable of this name, or `None` once its absence is reported.
    pub(super) fn resolve(&mut self, name: &Name) -> Option<Variable> {
        let variable = self.scope.lookup(&name.text);
        self.reads.extend(variable.map(|variable| Binding::new(name, variable)));
        if variable.is_none() {
            self.report_missing(name);
        }
        variable
    }

    pub(super) fn read_name(&mut self, name: &Name, span: Span) -> Typed {
        self.resolve(name).map_or_else(|| Typed::mistaken(span), |variable| self.read(variable, span))
    }

    pub(super) fn read(&self, variable: Variable, span: Span) -> Typed {
        Typed { expr: build::read(variable, span), ty: self.type_of(variable) }
    }

    /// The expressions whose values are already held in variables, and whose text still means the same.
    pub(super) fn already_projected(
        &self,
        wanted: impl Fn(&ast::Expr) -> bool,
    ) -> impl Iterator<Item = &Projected<'q>> {
        let shadowed = |read: &Binding| self.scope.lookup(&read.name.text).is_some_and(|now| now != read.variable);
        self.scope
            .projected
            .iter()
            .filter(move |projected| wanted(projected.expr) && !projected.reads.iter().any(shadowed))
    }

    fn report_missing(&mut self, name: &Name) {
        let text = &name.text;
        let undefined = (ErrorKind::UndefinedVariable, format!("the variable `{text}` is not defined"));
        let ((kind, message), help) = match self.scope.why_hidden(text) {
            None => {
                let names = self.scope.bindings.iter().map(|binding| binding.name.text.as_str());
                (undefined, did_you_mean(text, names))
            }
            Some(Hidden::Dropped) => {
                (undefined, Some(format!("`{text}` is out of scope, as a `WITH` or `RETURN` does not pass it on")))
            }
            Some(Hidden::NotImported) => (undefined, Some(format!("import it: `CALL ({text}) {{ … }}`"))),
            Some(Hidden::Ungrouped) => (
                (
                    ErrorKind::AmbiguousAggregationExpression,
                    format!("`{text}` stands beside an aggregate, but is not a grouping key"),
                ),
                Some("make this value a column of its own, or move it inside the aggregate".into()),
            ),
            Some(Hidden::NotConstant) => (
                (ErrorKind::NonConstantExpression, format!("`SKIP` and `LIMIT` cannot read the variable `{text}`")),
                Some("use a number or an argument".into()),
            ),
        };
        // One missing declaration is one mistake, however often the name is used.
        if !self.diagnostics.iter().any(|earlier| earlier.message == message) {
            self.report(Diagnostic { help, ..Diagnostic::new(kind, name.span, message) });
        }
    }
}
