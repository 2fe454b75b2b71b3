//! `WITH` and `RETURN`.

use std::collections::HashSet;

use super::aggregate::{AggregateCall, Aggregates, find_aggregates};
use super::scope::{Binding, Hidden, Projected};
use super::types::{Form, Typed};
use super::{Analyser, build};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{Aggregation, Expr, ExprKind, Literal, Pipeline, Sort, SortKey, Step, Variable};
use crate::syntax::ast::{self, Name};

/// A short text can repeat `WITH *` until it stands for millions of variables.
const MOST_STARRED: usize = 20_000;

/// What the items of a projection become.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    /// Variables, so an expression needs an alias.
    Variables,
    /// Columns, which the text of an expression can name.
    Columns,
}

/// An item of a projection, with `*` spelled out.
struct Item<'q> {
    name: Name,
    /// `None` for a variable that `*` stands for.
    expr: Option<&'q ast::Expr>,
    aggregates: Vec<AggregateCall<'q>>,
}

impl Item<'_> {
    /// The variable that it is, if it is nothing more.
    fn bare_variable(&self) -> Option<&Name> {
        self.expr.map_or(Some(&self.name), as_variable)
    }
}

/// What a projection leaves for its `ORDER BY` and `WHERE`.
#[derive(Default)]
struct Computed<'q> {
    columns: Vec<Binding>,
    /// The items that are bare variables, under the names that they had before.
    passed_on: Vec<Binding>,
    projected: Vec<Projected<'q>>,
    /// What the grouping keys depend on.
    key_reads: HashSet<Variable>,
    aggregates: Aggregates<'q>,
}

impl<'q> Analyser<'q> {
    /// Appends the steps of a projection, and gives its columns. Leaves the scope as it was.
    pub(super) fn projection(
        &mut self,
        projection: &'q ast::Projection,
        predicate: Option<&'q ast::Expr>,
        naming: Naming,
        pipeline: &mut Pipeline,
    ) -> Vec<Binding> {
        self.count_starred(projection);
        let items = self.items(projection);
        let groups = items.iter().any(|item| !item.aggregates.is_empty());
        let computed = if groups { self.group(&items, pipeline) } else { self.compute(&items, pipeline) };
        if projection.distinct {
            let mut seen = HashSet::new();
            let variables = computed.columns.iter().map(|column| column.variable);
            pipeline.push(Step::Distinct(variables.filter(|&variable| seen.insert(variable)).collect()));
        }
        let merges_rows = groups || projection.distinct;
        let keys: Vec<_> = projection.order_by.iter().map(|key| self.sort_key(key, &computed, merges_rows)).collect();
        if !keys.is_empty() {
            pipeline.push(Step::Sort(Sort { keys, keep: Vec::new(), outputs: Vec::new() }));
        }
        pipeline.extend(projection.skip.as_ref().map(|count| Step::Skip(self.row_count(count, "`SKIP`"))));
        pipeline.extend(projection.limit.as_ref().map(|count| Step::Limit(self.row_count(count, "`LIMIT`"))));
        if let Some(predicate) = predicate {
            let mut conjuncts = Vec::new();
            self.scoped(|this| {
                this.enter_modifier(predicate, &computed, merges_rows);
                build::split_conjuncts(this.where_predicate(predicate), &mut conjuncts);
            });
            pipeline.extend(conjuncts.into_iter().map(Step::Filter));
        }
        self.check_names(projection, &items, naming);
        computed.columns
    }

    fn count_starred(&mut self, projection: &ast::Projection) {
        self.starred += if projection.star { self.scope.bindings.len() } else { 0 };
        if projection.star && self.starred > MOST_STARRED {
            let message = format!("each `*` together stands for more than {MOST_STARRED} variables");
            self.error(ErrorKind::TooComplex, projection.span, message);
        }
    }

    fn items(&self, projection: &'q ast::Projection) -> Vec<Item<'q>> {
        let written = projection.items.iter().map(|item| {
            let text = || Name { text: item.expr.span.text(self.source).into(), span: item.expr.span };
            let name = item.alias.as_ref().or(as_variable(&item.expr)).cloned().unwrap_or_else(text);
            Item { name, expr: Some(&item.expr), aggregates: find_aggregates(&item.expr) }
        });
        let written: Vec<_> = written.collect();
        if !projection.star || self.starred > MOST_STARRED {
            return written;
        }
        let own = self.scope.bindings[self.scope.imported..].iter().map(|binding| &binding.name);
        let mut names: Vec<_> = own.filter(|name| written.iter().all(|item| item.name != **name)).collect();
        names.sort_by_key(|name| &name.text);
        names.dedup();
        let starred = names.into_iter().map(|name| Item { name: name.clone(), expr: None, aggregates: Vec::new() });
        starred.chain(written).collect()
    }

    fn check_names(&mut self, projection: &ast::Projection, items: &[Item], naming: Naming) {
        let mut seen = HashSet::new();
        for Item { name, .. } in items.iter().filter(|item| !seen.insert(&item.name.text)) {
            let message = format!("two columns are named `{}`", name.text);
            let mistake = Diagnostic::new(ErrorKind::ColumnNameConflict, name.span, message);
            self.report(mistake.with_help("rename one with `AS`"));
        }
        for item in &projection.items {
            if naming == Naming::Variables && item.alias.is_none() && as_variable(&item.expr).is_none() {
                let mistake = Diagnostic::new(ErrorKind::NoExpressionAlias, item.span, "this expression needs a name");
                self.report(mistake.with_help("add `AS name`"));
            }
        }
    }

    /// A projection without aggregates.
    fn compute(&mut self, items: &[Item<'q>], pipeline: &mut Pipeline) -> Computed<'q> {
        let mut computed = Computed::default();
        for item in items {
            let (value, reads) = self.item_value(item);
            let is_volatile = value.expr.is_volatile();
            let variable = self.hold(&item.name, value, pipeline);
            if !is_volatile {
                computed.record(item, variable, reads);
            }
            computed.columns.push(Binding::new(&item.name, variable));
        }
        computed
    }

    /// A projection with aggregates: the other items are its keys.
    fn group(&mut self, items: &[Item<'q>], pipeline: &mut Pipeline) -> Computed<'q> {
        let mut computed = Computed::default();
        let mut keys = Vec::new();
        let mut key_of_item = Vec::new();
        for item in items {
            key_of_item.push(item.aggregates.is_empty().then(|| {
                let (value, reads) = self.item_value(item);
                let variable = self.variable(Some(&item.name), value.ty, item.name.span);
                computed.key_reads.extend(reads.iter().map(|read| read.variable));
                if !value.expr.is_volatile() {
                    computed.record(item, variable, reads);
                }
                keys.push((variable, value.expr));
                variable
            }));
        }
        let (aggregates, available) = self.aggregates(items.iter().flat_map(|item| &item.aggregates));
        pipeline.push(Step::Aggregate(Aggregation { keys, aggregates, enough: None, steady_steps: 0 }));
        computed.aggregates = available;
        self.scoped(|this| {
            this.scope.hide_own(|_| Hidden::Ungrouped);
            this.reveal(&computed);
            for (item, key) in items.iter().zip(key_of_item) {
                let variable = key.unwrap_or_else(|| {
                    let (value, _) = this.item_value(item);
                    this.hold(&item.name, value, pipeline)
                });
                computed.columns.push(Binding::new(&item.name, variable));
            }
        });
        computed
    }

    /// The value of an item, and the variables in scope that it depends on.
    fn item_value(&mut self, item: &Item<'q>) -> (Typed, Vec<Binding>) {
        let (earlier_reads, earlier_variables) = (self.reads.len(), self.variables.len());
        let value = match item.expr {
            Some(expr) => self.expression(expr),
            None => self.read_name(&item.name, item.name.span),
        };
        let reads = self.reads[earlier_reads..].iter().filter(|read| read.variable.0 < earlier_variables);
        (value, reads.cloned().collect())
    }

    /// A variable that holds the value: the value itself, if it is one.
    fn hold(&mut self, name: &Name, value: Typed, pipeline: &mut Pipeline) -> Variable {
        if let ExprKind::Variable(variable) = value.expr.kind {
            self.variables[variable.0].name.get_or_insert_with(|| name.text.clone());
            return variable;
        }
        let variable = self.variable(Some(name), value.ty, name.span);
        pipeline.push(Step::Let(variable, value.expr));
        variable
    }

    /// Lets expressions use what the projection has computed.
    fn reveal(&mut self, computed: &Computed<'q>) {
        let mut projected = computed.projected.clone();
        // A key that is a bare variable is the same value in a new slot, and so shadows nothing.
        for read in projected.iter_mut().flat_map(|projected| &mut projected.reads) {
            if let Some(passed) = computed.passed_on.iter().rfind(|passed| passed.name == read.name) {
                read.variable = passed.variable;
            }
        }
        self.scope.projected = projected.into_iter().chain(self.scope.projected.iter().cloned()).collect();
        self.scope.bindings.extend(computed.passed_on.iter().cloned());
        self.scope.aggregates = computed.aggregates.clone();
    }

    /// Enters the scope of an `ORDER BY` key or of the `WHERE` of a `WITH`: the columns, over the earlier variables
    /// unless rows have been merged.
    fn enter_modifier(&mut self, expr: &ast::Expr, computed: &Computed<'q>, merges_rows: bool) {
        if merges_rows {
            let aggregates = !find_aggregates(expr).is_empty();
            let in_key = |variable| aggregates && computed.key_reads.contains(&variable);
            self.scope.hide_own(|variable| if in_key(variable) { Hidden::Ungrouped } else { Hidden::Dropped });
        }
        self.reveal(computed);
        self.scope.bindings.extend(computed.columns.iter().cloned());
    }

    fn sort_key(&mut self, key: &'q ast::SortItem, computed: &Computed<'q>, merges_rows: bool) -> SortKey {
        self.scoped(|this| {
            this.enter_modifier(&key.expr, computed, merges_rows);
            SortKey { value: this.expression(&key.expr).expr, descending: key.descending }
        })
    }

    fn row_count(&mut self, count: &'q ast::Expr, clause: &str) -> Expr {
        let count = self.scoped(|this| {
            this.scope.hide_all(Hidden::NotConstant);
            this.expect(count, &[Form::Integer], clause)
        });
        let span = count.expr.span;
        if count.ty.form == Form::Null {
            self.error(ErrorKind::InvalidArgumentType, span, format!("{clause} needs an integer, but this is null"));
        } else if matches!(count.expr.kind, ExprKind::Literal(Literal::Integer(..0))) {
            self.error(ErrorKind::NegativeIntegerArgument, span, format!("the count of {clause} cannot be negative"));
        }
        count.expr
    }
}

impl<'q> Computed<'q> {
    fn record(&mut self, item: &Item<'q>, variable: Variable, reads: Vec<Binding>) {
        if let Some(name) = item.bare_variable() {
            self.passed_on.push(Binding::new(name, variable));
        } else if let Some(expr) = item.expr.filter(|expr| !is_constant(expr)) {
            self.projected.push(Projected { expr, variable, reads });
        }
    }
}

fn as_variable(expr: &ast::Expr) -> Option<&Name> {
    match &expr.kind {
        ast::ExprKind::Variable(name) => Some(name),
        _ => None,
    }
}

fn is_constant(expr: &ast::Expr) -> bool {
    matches!(expr.kind, ast::ExprKind::Literal(_) | ast::ExprKind::Parameter(_))
}
