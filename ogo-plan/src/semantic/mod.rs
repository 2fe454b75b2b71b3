//! From a syntax tree to a plan: names are resolved, shorthands spelled out, and mistakes found.
//!
//! Analysis goes on after a mistake, with a stand-in of unknown type for what was at fault, so that it finds every
//! independent mistake and none that follows from another.

mod aggregate;
mod build;
mod call;
mod clause;
mod create;
mod expression;
mod iteration;
mod label;
mod operator;
mod pattern;
mod projection;
mod scope;
mod subquery;
mod suggest;
mod types;
mod write;

use crate::GraphKind;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{Argument, ArgumentInfo, Column, Plan, Step, Variable, VariableInfo};
use crate::span::Span;
use crate::syntax::ast::{self, ParameterKey};
use clause::Role;
use scope::{Binding, Scope};
use types::Type;

/// Checks a query that was parsed from `source`, and gives its plan, whose patterns are not planned yet.
///
/// ```
/// use ogo_plan::{semantic::analyse, syntax::parse};
///
/// let source = "MATCH (node) RETURN ndoe";
/// let mistakes = analyse(&parse(source).unwrap(), source).unwrap_err();
/// assert_eq!(mistakes[0].help.as_deref(), Some("did you mean `node`?"));
/// ```
///
/// # Errors
///
/// Every independent mistake, clause by clause. There is at least one.
pub fn analyse(query: &ast::Query, source: &str) -> Result<Plan, Vec<Diagnostic>> {
    analyse_for(GraphKind::Objects, query, source)
}

pub(crate) fn analyse_for(graph: GraphKind, query: &ast::Query, source: &str) -> Result<Plan, Vec<Diagnostic>> {
    let mut analyser = Analyser { source, graph, ..Analyser::default() };
    let mut rows = analyser.query(query, Role::Whole);
    if !query.unions.is_empty() && rows.pipeline.iter().any(Step::writes) {
        rows.pipeline.push(write::barrier());
    }
    if !analyser.diagnostics.is_empty() {
        return Err(analyser.diagnostics);
    }
    let columns = rows
        .columns
        .into_iter()
        .map(|column| Column { value: build::read(column.variable, column.name.span), name: column.name.text });
    Ok(Plan {
        pipeline: rows.pipeline,
        columns: columns.collect(),
        variables: analyser.variables,
        arguments: analyser.arguments,
    })
}

#[derive(Default)]
struct Analyser<'q> {
    source: &'q str,
    graph: GraphKind,
    variables: Vec<VariableInfo>,
    /// Indexed like `variables`.
    types: Vec<Type>,
    arguments: Vec<ArgumentInfo>,
    diagnostics: Vec<Diagnostic>,
    scope: Scope<'q>,
    /// Each name resolved so far, from which a projection learns what its items depend on.
    reads: Vec<Binding>,
    /// How many variables each `*` so far has stood for, in all.
    starred: usize,
}

impl Analyser<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn error(&mut self, kind: ErrorKind, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::new(kind, span, message));
    }

    fn unsupported(&mut self, span: Span, construct: &str) {
        self.error(ErrorKind::Unsupported, span, format!("{construct} is not supported"));
    }

    /// Makes a variable, without bringing it into scope.
    fn variable(&mut self, name: Option<&ast::Name>, ty: Type, span: Span) -> Variable {
        let span = name.map_or(span, |name| name.span);
        self.variables.push(VariableInfo { name: name.map(|name| name.text.clone()), kind: ty.kind(), span });
        self.types.push(ty);
        Variable(self.variables.len() - 1)
    }

    fn type_of(&self, variable: Variable) -> Type {
        self.types[variable.0]
    }

    fn argument(&mut self, parameter: &ast::Parameter) -> Argument {
        if let Some(index) = self.arguments.iter().position(|argument| argument.key == parameter.key) {
            return Argument(index);
        }
        if parameter.key == ParameterKey::Position(0) {
            let mistake = Diagnostic::new(ErrorKind::InvalidParameterUse, parameter.span, "there is no argument 0");
            self.report(mistake.with_help("arguments are numbered from 1, and `$1` is the root"));
        }
        self.arguments.push(ArgumentInfo { key: parameter.key.clone(), span: parameter.span, is_node: false });
        Argument(self.arguments.len() - 1)
    }
}
