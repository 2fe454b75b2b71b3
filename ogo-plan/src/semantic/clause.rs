//! Queries, unions and the clauses that are not projections.

use super::pattern::NewNames;
use super::projection::Naming;
use super::scope::{Binding, Hidden};
use super::types::{Form, Type};
use super::write::add_clause;
use super::{Analyser, build};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{Branch, Pipeline, Step, Variable};
use crate::span::Span;
use crate::syntax::ast::{self, ClauseKind, Imports, Name, PathElement};

/// Where a query stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Whole,
    /// In `EXISTS`, `COUNT` or `COLLECT`.
    Expression,
    /// In `CALL (…) { … }`.
    Call,
    /// In `CALL { … }`, where only a leading `WITH` sees the outer variables.
    CallImportingByWith,
}

/// A lowered query.
#[derive(Default)]
pub(super) struct Rows {
    pub pipeline: Pipeline,
    pub columns: Vec<Binding>,
}

impl Rows {
    fn column(&self, name: &Name) -> Option<&Binding> {
        self.columns.iter().find(|column| column.name == *name)
    }

    /// A branch that gives these columns, in this order.
    fn into_branch(self, names: &[Name]) -> Branch {
        let columns = names.iter().filter_map(|name| self.column(name));
        let values = columns.map(|column| build::read(column.variable, column.name.span)).collect();
        Branch { body: self.pipeline, values }
    }

    fn names(&self) -> Vec<Name> {
        self.columns.iter().map(|column| column.name.clone()).collect()
    }
}

impl<'q> Analyser<'q> {
    /// Leaves the scope as it was.
    pub(super) fn query(&mut self, query: &'q ast::Query, role: Role) -> Rows {
        let first = self.scoped(|this| this.single_query(&query.first, role));
        let Some(first_union) = query.unions.first() else { return first };
        if let Some(other) = query.unions.iter().find(|union| union.all != first_union.all) {
            self.error(ErrorKind::InvalidClauseComposition, other.span, "`UNION` and `UNION ALL` cannot be mixed");
        }
        let names = first.names();
        let mut parts = vec![first];
        for union in &query.unions {
            let part = self.scoped(|this| this.single_query(&union.query, role));
            self.check_same_columns(&names, &part, union.span);
            parts.push(part);
        }
        let mut rows = self.unite(parts, &names);
        if !first_union.all {
            rows.pipeline.push(Step::Distinct(rows.columns.iter().map(|column| column.variable).collect()));
        }
        rows
    }

    fn check_same_columns(&mut self, names: &[Name], part: &Rows, span: Span) {
        if names.len() == part.columns.len() && names.iter().all(|name| part.column(name).is_some()) {
            return;
        }
        let list = |names: &[Name]| match names {
            [] => "nothing".into(),
            _ => names.iter().map(|name| format!("`{}`", name.text)).collect::<Vec<_>>().join(", "),
        };
        let message = format!("one part of this union returns {}, and another {}", list(names), list(&part.names()));
        let mistake = Diagnostic::new(ErrorKind::DifferentColumnsInUnion, span, message);
        self.report(mistake.with_help("give the columns the same names with `AS`"));
    }

    /// One [`Step::Union`] of the parts.
    fn unite(&mut self, parts: Vec<Rows>, names: &[Name]) -> Rows {
        let mut columns = Vec::new();
        for name in names {
            let types = parts.iter().filter_map(|part| part.column(name)).map(|column| self.type_of(column.variable));
            let ty = Type::join(types);
            columns.push(Binding::new(name, self.variable(Some(name), ty, name.span)));
        }
        let branches = parts.into_iter().map(|part| part.into_branch(names)).collect();
        let outputs = columns.iter().map(|column| column.variable).collect();
        Rows { pipeline: vec![Step::Union { branches, outputs }], columns }
    }

    fn single_query(&mut self, query: &'q ast::SingleQuery, role: Role) -> Rows {
        let starts_with_with = matches!(query.clauses.first(), Some(ast::Clause { kind: ClauseKind::With { .. }, .. }));
        if role == Role::CallImportingByWith && !starts_with_with {
            self.scope.hide_all(Hidden::NotImported);
        }
        let mut rows = Rows::default();
        for clause in &query.clauses {
            self.clause(clause, role, &mut rows);
        }
        rows
    }

    pub(super) fn clause(&mut self, clause: &'q ast::Clause, role: Role, rows: &mut Rows) {
        self.check_may_write(clause);
        let pipeline = &mut rows.pipeline;
        match &clause.kind {
            ClauseKind::Match(matching) => pipeline.push(self.match_clause(matching)),
            ClauseKind::Unwind { list, variable } => {
                let list = self.expression(list);
                pipeline.push(Step::Unwind(self.declare(variable, list.ty.item()), list.expr));
            }
            ClauseKind::With { projection, predicate } => {
                let columns = self.projection(projection, predicate.as_ref(), Naming::Variables, pipeline);
                self.scope.hide_own(|_| Hidden::Dropped);
                self.scope.bindings.extend(columns);
            }
            ClauseKind::Return(projection) => {
                if projection.star && self.scope.bindings.is_empty() {
                    self.error(ErrorKind::NoVariablesInScope, clause.span, "`RETURN *` has no variables to return");
                }
                let is_call = matches!(role, Role::Call | Role::CallImportingByWith);
                let naming = if is_call { Naming::Variables } else { Naming::Columns };
                rows.columns = self.projection(projection, None, naming, pipeline);
            }
            ClauseKind::CallSubquery(call) => add_clause(self.call_subquery(call, clause.span), pipeline),
            ClauseKind::CallProcedure(call) => self.call_procedure(call, clause.span),
            ClauseKind::Create(paths) => add_clause(self.create(paths, pipeline), pipeline),
            ClauseKind::Merge { pattern, actions } => add_clause(self.merge(pattern, actions, pipeline), pipeline),
            ClauseKind::Set(items) => add_clause(self.set(items), pipeline),
            ClauseKind::Remove(items) => add_clause(self.remove(items), pipeline),
            ClauseKind::Delete { detach, targets } => add_clause(self.delete(targets, *detach), pipeline),
            ClauseKind::Foreach { variable, list, body } => add_clause(self.foreach(variable, list, body), pipeline),
        }
    }

    fn match_clause(&mut self, clause: &'q ast::Match) -> Step {
        let pattern = self.pattern(&clause.patterns, clause.predicate.as_ref(), NewNames::Allowed);
        if !clause.optional {
            return Step::Match(pattern);
        }
        let nodes = pattern.nodes.iter().filter(|node| !node.bound).map(|node| node.variable);
        let relationships = pattern.relationships.iter().map(|relationship| relationship.variable);
        let outputs = nodes.chain(relationships).chain(pattern.paths.iter().map(|&(path, _)| path)).collect();
        Step::Optional { body: vec![Step::Match(pattern)], outputs }
    }

    fn call_subquery(&mut self, call: &'q ast::SubqueryCall, span: Span) -> Pipeline {
        let earlier_mistakes = self.diagnostics.len();
        let inner = self.scoped(|this| {
            let role = this.import(&call.imports);
            this.query(&call.query, role)
        });
        if inner.columns.is_empty() && inner.pipeline.iter().any(Step::writes) {
            return vec![Step::Effect(inner.pipeline)];
        }
        if inner.columns.is_empty() && self.diagnostics.len() == earlier_mistakes {
            self.error(
                ErrorKind::InvalidClauseComposition,
                span,
                "a `CALL` subquery that only reads must return columns",
            );
        }
        let names = inner.names();
        let is_one_union = !call.query.unions.is_empty() && inner.pipeline.len() == 1;
        let rows = if is_one_union { inner } else { self.unite(vec![inner], &names) };
        for column in &rows.columns {
            self.check_free(&column.name);
            self.scope.bind(&column.name, column.variable);
        }
        if !call.optional {
            return rows.pipeline;
        }
        let outputs: Vec<Variable> = rows.columns.iter().map(|column| column.variable).collect();
        vec![Step::Optional { body: rows.pipeline, outputs }]
    }

    /// Turns the scope into that of a `CALL` subquery.
    fn import(&mut self, imports: &Imports) -> Role {
        match imports {
            Imports::LeadingWith => {
                self.scope.imported = 0;
                return Role::CallImportingByWith;
            }
            Imports::All => {}
            Imports::Variables(names) => {
                let found = names.iter().filter_map(|name| Some(Binding::new(name, self.resolve(name)?))).collect();
                self.scope.hide_all(Hidden::NotImported);
                self.scope.bindings = found;
            }
        }
        self.scope.imported = self.scope.bindings.len();
        Role::Call
    }

    fn call_procedure(&mut self, call: &ast::ProcedureCall, span: Span) {
        self.error(ErrorKind::ProcedureNotFound, span, "`CALL` of a procedure is not supported");
        if let Some(ast::Yield::Items { items, .. }) = &call.yields {
            for item in items {
                self.assume_declared(Some(item.alias.as_ref().unwrap_or(&item.field)));
            }
        }
    }

    fn check_may_write(&mut self, clause: &ast::Clause) {
        let keyword = match clause.kind {
            ClauseKind::Create(_) => "CREATE",
            ClauseKind::Merge { .. } => "MERGE",
            ClauseKind::Set(_) => "SET",
            ClauseKind::Remove(_) => "REMOVE",
            ClauseKind::Delete { .. } => "DELETE",
            ClauseKind::Foreach { .. } => "FOREACH",
            _ => return,
        };
        if self.scope.in_expression {
            let message = format!("`{keyword}` cannot stand inside an expression");
            self.error(ErrorKind::InvalidClauseComposition, clause.span, message);
        }
    }

    /// Declares the names of a path that is rejected, so that their uses are not mistakes as well.
    pub(super) fn assume_path_declared(&mut self, path: &ast::PathPattern) {
        self.assume_declared(path.variable.as_ref());
        for element in &path.elements {
            match element {
                PathElement::Node(node) => self.assume_declared(node.variable.as_ref()),
                PathElement::Relationship(relationship) => self.assume_declared(relationship.variable.as_ref()),
                PathElement::Group(group) => self.assume_path_declared(&group.path),
            }
        }
    }

    fn assume_declared(&mut self, name: Option<&Name>) {
        if let Some(name) = name.filter(|name| self.scope.lookup(&name.text).is_none()) {
            self.shadow(name, Form::Any.into());
        }
    }
}
