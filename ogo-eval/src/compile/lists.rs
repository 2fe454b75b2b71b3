//! Expressions over lists, maps, paths and subqueries.

use ogo_plan::plan::{Each, Expr, ExprKind, Literal, MapSource, Name, Pipeline, Variable};
use ogo_plan::span::Span;
use ogo_runtime::context::Outcome;
use ogo_runtime::schema::No;
use ogo_runtime::term::{self, Range, Term};
use ogo_runtime::value::{Val, functions, operators};

use super::expression::{Expression, computed};
use super::{Compiled, Compiler, Constant, HARMLESS_NESTING};
use crate::machine::Row;

/// A list that is only iterated over, so that a range need not be built.
pub enum Items {
    Range(Box<Bounds>),
    List(Expression),
}

/// The arguments of `range`.
pub struct Bounds([Expression; 3], Span);

impl Bounds {
    pub fn range(&self, row: Row<'_, '_>) -> Outcome<Term<Range, No>> {
        let Self([first, last, step], span) = self;
        let term = |bound: &Expression| bound.value(row).map(Term::dynamic);
        row.blaming(*span, term::functions::range_3(row.cx, term(first)?, term(last)?, term(step)?))
    }
}

/// Evaluates `$body` with `$list` as the term of some [`Items`], whose type differs between the two kinds.
macro_rules! with_items {
    ($items:expr, $row:expr, |$list:ident| $body:expr) => {
        match &$items {
            $crate::compile::lists::Items::Range(bounds) => {
                let $list = bounds.range($row)?.nullable();
                $body
            }
            $crate::compile::lists::Items::List(list) => {
                let $list = ogo_runtime::term::Term::dynamic(list.value($row)?);
                $body
            }
        }
    };
}

pub(super) use with_items;

fn constant(expr: &Expr) -> Option<Constant> {
    match &expr.kind {
        ExprKind::Literal(literal) => Some(Constant::Literal(literal.clone())),
        ExprKind::List(items) => items.iter().map(constant).collect::<Option<_>>().map(Constant::List),
        _ => None,
    }
}

impl Compiler {
    pub(super) fn items(&mut self, list: &Expr) -> Compiled<Items> {
        match &list.kind {
            ExprKind::Function(function, arguments) if function.name() == "range" => {
                Ok(Items::Range(Box::new(self.bounds(arguments, list.span)?)))
            }
            _ => self.expression(list).map(Items::List),
        }
    }

    pub(super) fn bounds(&mut self, arguments: &[Expr], span: Span) -> Compiled<Bounds> {
        let mut argument = |position| match arguments.get(position) {
            Some(argument) => self.expression(argument),
            None => Ok(self.constant(Constant::Literal(Literal::Integer(1)))),
        };
        Ok(Bounds([argument(0)?, argument(1)?, argument(2)?], span))
    }

    pub(super) fn list(&mut self, items: &[Expr], span: Span) -> Compiled<Expression> {
        if let Some(constants) = items.iter().map(constant).collect() {
            return Ok(self.constant(Constant::List(constants)));
        }
        self.nesting += 1;
        let items = self.expressions(items)?;
        computed(span, move |row| {
            row.meter.made(row.meter.step_of(|| items.iter().map(|item| item.value(row)).collect())?)
        })
    }

    pub(super) fn map(
        &mut self,
        source: Option<MapSource>,
        entries: &[(Name, Expr)],
        span: Span,
    ) -> Compiled<Expression> {
        self.nesting += 1;
        let mut fields = Vec::new();
        for (key, value) in entries {
            fields.push((self.constant(Constant::Literal(Literal::String(key.text.clone()))), self.expression(value)?));
        }
        computed(span, move |row| {
            let mut all = Vec::with_capacity(fields.len());
            if let Some(MapSource { variable, all_properties }) = source {
                let source = row.slot(variable.into()).clone();
                if let Val::Null = source {
                    return Ok(Val::Null);
                }
                if all_properties && let Val::Map(properties) = functions::properties(row.cx, source)? {
                    all.extend_from_slice(&properties);
                }
            }
            row.meter.step_of(|| {
                for (key, value) in &fields {
                    if let Val::Text(key) = key.value(row)? {
                        all.push((key, value.value(row)?));
                    }
                }
                Ok(())
            })?;
            row.meter.made(operators::map(all))
        })
    }

    pub(super) fn index(&mut self, base: &Expr, index: &Expr, span: Span) -> Compiled<Expression> {
        let (base, index) = (self.expression(base)?, self.expression(index)?);
        computed(span, move |row| match base.value(row)? {
            base @ (Val::List(_) | Val::Map(_)) => operators::index(row.cx, base, index.read(row)?),
            base => row.meter.made(operators::index(row.cx, base, index.read(row)?)?),
        })
    }

    pub(super) fn slice(
        &mut self,
        base: &Expr,
        from: Option<&Expr>,
        to: Option<&Expr>,
        span: Span,
    ) -> Compiled<Expression> {
        let (base, from, to) = (self.expression(base)?, self.optional_expression(from)?, self.optional_expression(to)?);
        computed(span, move |row| {
            let bound = |bound: &Option<Expression>| bound.as_ref().map(|bound| bound.value(row)).transpose();
            row.meter.made(operators::slice(row.cx, base.value(row)?, bound(&from)?, bound(&to)?)?)
        })
    }

    pub(super) fn comprehension(
        &mut self,
        over: &Each,
        predicate: Option<&Expr>,
        projection: &Expr,
        span: Span,
    ) -> Compiled<Expression> {
        self.nesting += 1;
        let (variable, items, projection) = (over.variable, self.items(&over.list)?, self.expression(projection)?);
        let predicate = predicate.map(|predicate| self.test(predicate)).transpose()?;
        computed(span, move |row| {
            let mut account = row.meter.account();
            let mut project = |item| {
                row.set(variable, item);
                let value = row.meter.step_of(|| {
                    let is_kept = predicate.as_ref().map_or(Ok(true), |predicate| predicate(row).map(Term::holds))?;
                    is_kept.then(|| projection.value(row)).transpose()
                })?;
                account.add(0, &value).map(|()| value.map(Term::dynamic))
            };
            let list = with_items!(items, row, |list| {
                term::comprehension(row.cx, list, |item| project(item.into_val(row.cx)?))
            });
            drop(account);
            row.meter.made(row.clearing(variable, list)?.into_val(row.cx)?)
        })
    }

    pub(super) fn reduce(
        &mut self,
        accumulator: Variable,
        initial: &Expr,
        over: &Each,
        step: &Expr,
        span: Span,
    ) -> Compiled<Expression> {
        let (variable, initial, items) = (over.variable, self.expression(initial)?, self.items(&over.list)?);
        let (nesting, step) = (self.nesting, self.expression(step)?);
        if self.nesting > nesting {
            self.nesting += HARMLESS_NESTING;
        }
        computed(span, move |row| {
            let initial = initial.value(row)?;
            let result = with_items!(items, row, |list| term::reduce(row.cx, initial, list, |so_far, item| {
                row.set(variable, item.into_val(row.cx)?);
                row.meter.step_of(|| {
                    row.set(accumulator, row.meter.made(so_far.into_val(row.cx)?)?);
                    step.value(row)
                })
            }));
            row.meter.made(row.clearing(accumulator, row.clearing(variable, result))?.into_val(row.cx)?)
        })
    }

    pub(super) fn count(&mut self, steps: &Pipeline, span: Span) -> Compiled<Expression> {
        let steps = self.pipeline(steps)?;
        computed(span, move |row| {
            let mut count = 0_i64;
            row.each(&steps, |_| {
                count += 1;
                Ok(())
            })?;
            Ok(count.into())
        })
    }

    pub(super) fn collect(&mut self, steps: &Pipeline, value: &Expr, span: Span) -> Compiled<Expression> {
        self.nesting += 1;
        let (steps, value) = (self.pipeline(steps)?, self.expression(value)?);
        computed(span, move |row| {
            let (mut items, mut account) = (Vec::new(), row.meter.account());
            row.each(&steps, |row| {
                items.push(value.value(row)?);
                account.add(0, items.last())
            })?;
            drop(account);
            row.meter.made(items.into())
        })
    }
}

pub(super) fn path(start: Variable, segments: Vec<Variable>, span: Span) -> Compiled<Expression> {
    computed(span, move |row| {
        let (start, segments) = (row.slot(start.into()).clone(), row.save(&segments).into_vec());
        if segments.iter().chain([&start]).any(|part| matches!(part, Val::Null)) {
            return Ok(Val::Null);
        }
        row.meter.made(term::path(row.cx, start, segments)?.into_val(row.cx)?)
    })
}
