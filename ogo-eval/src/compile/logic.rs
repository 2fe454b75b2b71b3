//! Expressions that are true, false or null.

use std::cmp::Ordering;

use ogo_plan::plan::{
    ComparisonOperator, Each, Expr, ExprKind, Label, LogicalOperator, Pipeline, PredicateOperator, Quantifier,
    UnaryOperator,
};
use ogo_plan::span::Span;
use ogo_runtime::context::{Context, Outcome, until_stopped};
use ogo_runtime::schema::Yes;
use ogo_runtime::term::{self, Term};
use ogo_runtime::value::{Val, compare, operators};

use super::expression::Expression;
use super::functions::Binary;
use super::lists::with_items;
use super::{Compiled, Compiler, take_next};
use crate::machine::Row;

type Truth = Term<bool, Yes>;

pub type Test = Box<dyn Fn(Row<'_, '_>) -> Outcome<Truth> + Send + Sync>;

/// A test whose errors are placed at `span`.
fn test(span: Span, test: impl Fn(Row<'_, '_>) -> Outcome<Truth> + Send + Sync + 'static) -> Compiled<Test> {
    Ok(Box::new(move |row| row.blaming(span, test(row))))
}

#[inline]
fn truth(value: Option<bool>) -> Truth {
    value.map_or(Term::NULL, |value| Term::sure(value).nullable())
}

impl Compiler {
    pub(super) fn test(&mut self, expr: &Expr) -> Compiled<Test> {
        let inner = self.logical_operator(expr)?;
        if !self.completes_a_step() {
            return Ok(inner);
        }
        test(expr.span, move |row| row.meter.spend(1).and_then(|()| inner(row)))
    }

    fn logical_operator(&mut self, expr: &Expr) -> Compiled<Test> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Logical(LogicalOperator::And, operands) => self.until_decided::<false>(operands, span),
            ExprKind::Logical(LogicalOperator::Or, operands) => self.until_decided::<true>(operands, span),
            ExprKind::Logical(LogicalOperator::Xor, operands) => {
                let operands = self.tests(operands)?;
                test(span, move |row| {
                    operands.iter().try_fold(truth(Some(false)), |so_far, next| Ok(term::xor(so_far, next(row)?)))
                })
            }
            ExprKind::Unary(UnaryOperator::Not, operand) => {
                let operand = self.test(operand)?;
                test(span, move |row| operand(row).map(term::not))
            }
            ExprKind::Compare(operator, left, right) => {
                let whole = self.comparison(*operator, [left, right], span)?;
                let Some(shortcut) = self.comparison_shortcut(expr) else { return Ok(whole) };
                Ok(Box::new(move |row| {
                    shortcut.decide(&row).map_or_else(|| whole(row), |holds| Ok(truth(Some(holds))))
                }))
            }
            ExprKind::Predicate(operator, left, right) => self.predicate(*operator, [left, right], span),
            ExprKind::IsNull(operand) => {
                let operand = self.expression(operand)?;
                test(span, move |row| Ok(truth(Some(matches!(*operand.get(row)?, Val::Null)))))
            }
            ExprKind::HasLabel(operand, label) => self.has_label(operand, label, span),
            ExprKind::Quantified(quantifier, over, predicate) => self.quantified(*quantifier, over, predicate, span),
            ExprKind::Exists(steps) => self.exists(steps, span),
            _ => {
                let value = self.expression(expr)?;
                test(span, move |row| term::truth(row.cx, Term::dynamic(value.value(row)?)))
            }
        }
    }

    fn tests(&mut self, exprs: &[Expr]) -> Compiled<Vec<Test>> {
        exprs.iter().map(|expr| self.test(expr)).collect()
    }

    /// `AND`, which false decides, or `OR`, which true does.
    fn until_decided<const DECISIVE: bool>(&mut self, operands: &[Expr], span: Span) -> Compiled<Test> {
        let operands = self.tests(operands)?;
        test(span, move |row| {
            let mut so_far = truth(Some(!DECISIVE));
            for operand in &operands {
                so_far = term::unless_decided::<DECISIVE, _, _>(so_far, Some(operand(row)?));
                if so_far.is(DECISIVE) {
                    break;
                }
            }
            Ok(so_far)
        })
    }

    pub(super) fn comparison(
        &mut self,
        operator: ComparisonOperator,
        operands: [&Expr; 2],
        span: Span,
    ) -> Compiled<Test> {
        match operator {
            ComparisonOperator::Equal => self.compare_by(operands, span, compare::equals),
            ComparisonOperator::NotEqual => {
                self.compare_by(operands, span, |cx, a, b| Ok(compare::equals(cx, a, b)?.map(|equal| !equal)))
            }
            ComparisonOperator::Less => self.order_by(operands, span, Ordering::is_lt),
            ComparisonOperator::LessOrEqual => self.order_by(operands, span, Ordering::is_le),
            ComparisonOperator::Greater => self.order_by(operands, span, Ordering::is_gt),
            ComparisonOperator::GreaterOrEqual => self.order_by(operands, span, Ordering::is_ge),
        }
    }

    fn order_by(
        &mut self,
        operands: [&Expr; 2],
        span: Span,
        accept: impl Fn(Ordering) -> bool + Send + Sync + 'static,
    ) -> Compiled<Test> {
        self.compare_by(operands, span, move |cx, a, b| {
            Ok(compare::compare(cx, a, b)?.map(|ordering| ordering.is_some_and(&accept)))
        })
    }

    fn compare_by(
        &mut self,
        [left, right]: [&Expr; 2],
        span: Span,
        judge: impl Fn(&Context, &Val<'_>, &Val<'_>) -> Outcome<Option<bool>> + Send + Sync + 'static,
    ) -> Compiled<Test> {
        let (left, right) = (self.expression(left)?, self.expression(right)?);
        test(span, move |row| {
            let (left, right) = (left.get(row)?, right.get(row)?);
            // A comparison ends with the smaller operand, so the size of either bounds it.
            row.meter.read(&right)?;
            judge(row.cx, &left, &right).map(truth)
        })
    }

    fn predicate(&mut self, operator: PredicateOperator, [left, right]: [&Expr; 2], span: Span) -> Compiled<Test> {
        let apply: Binary = match operator {
            PredicateOperator::In => return self.is_in(left, right, span),
            PredicateOperator::StartsWith => operators::starts_with,
            PredicateOperator::EndsWith => operators::ends_with,
            PredicateOperator::Contains => operators::contains,
            PredicateOperator::Matches => {
                let matches = self.matches(left, right, span)?;
                return test(span, move |row| term::truth(row.cx, Term::dynamic(matches.value(row)?)));
            }
        };
        let (left, right) = (self.expression(left)?, self.expression(right)?);
        test(span, move |row| term::truth(row.cx, Term::dynamic(apply(row.cx, left.read(row)?, right.read(row)?)?)))
    }

    fn is_in(&mut self, item: &Expr, list: &Expr, span: Span) -> Compiled<Test> {
        let (item, list) = (self.expression(item)?, self.expression(list)?);
        // A list that is made for each row would only be kept alive for nothing.
        let position = matches!(list, Expression::Slot(_)).then(|| take_next(&mut self.sizes.memberships));
        test(span, move |row| {
            let (item, list) = (item.value(row)?, list.value(row)?);
            if let Some(position) = position
                && let Some(answer) = row.memberships[position].borrow_mut().look_up(row.cx, &item, &list)?
            {
                return row.meter.read(&item).map(|()| truth(answer));
            }
            row.meter.read(&list)?;
            term::truth(row.cx, Term::dynamic(operators::is_in(row.cx, item, list)?))
        })
    }

    fn has_label(&mut self, operand: &Expr, label: &Label, span: Span) -> Compiled<Test> {
        let (operand, label) = (self.expression(operand)?, self.label(label)?);
        test(span, move |row| row.graph.test_label(Term::dynamic(operand.value(row)?), label))
    }

    fn quantified(&mut self, quantifier: Quantifier, over: &Each, predicate: &Expr, span: Span) -> Compiled<Test> {
        let quantifier = match quantifier {
            Quantifier::All => term::Quantifier::All,
            Quantifier::Any => term::Quantifier::Any,
            Quantifier::None => term::Quantifier::None,
            Quantifier::Single => term::Quantifier::Single,
        };
        let (variable, items, predicate) = (over.variable, self.items(&over.list)?, self.test(predicate)?);
        test(span, move |row| {
            let verdict = with_items!(items, row, |list| term::quantified(row.cx, quantifier, list, |item| {
                row.set(variable, item.into_val(row.cx)?);
                row.meter.step_of(|| predicate(row))
            }));
            row.clearing(variable, verdict)
        })
    }

    fn exists(&mut self, steps: &Pipeline, span: Span) -> Compiled<Test> {
        let steps = self.pipeline(steps)?;
        test(span, move |row| until_stopped(|stop| row.through(&steps, &mut |_| stop.now())).map(Some).map(truth))
    }
}
