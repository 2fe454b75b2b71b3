//! Expressions that give values.

use std::cell::Ref;
use std::ops::Deref;

use ogo_plan::plan::{ArithmeticOperator, Expr, ExprKind, Name, UnaryOperator, Variable};
use ogo_plan::span::Span;
use ogo_runtime::context::{Flow, Outcome};
use ogo_runtime::dynamic::NameId;
use ogo_runtime::schema::name_hash;
use ogo_runtime::value::{Small, Val, operators};

use super::functions::{Binary, Unary};
use super::shortcut::Shortcut;
use super::{Compiled, Compiler, Constant, Input, take_next, unsupported};
use crate::machine::{Row, Slot};

/// This many operators cost as much as one step.
const OPERATORS_IN_A_STEP: usize = 8;

type Compute = dyn for<'q> Fn(Row<'_, 'q>) -> Outcome<Val<'q>> + Send + Sync;

/// The commonest kinds are evaluated without a call.
pub enum Expression {
    Slot(Slot),
    Property(Slot, NameId, Span),
    /// The same among objects, with the hash of the name.
    Field(Slot, u64, NameId, Span),
    /// Arithmetic, and all of it for where the shortcut has no answer.
    Arithmetic(Shortcut, Box<Expression>),
    Computed(Box<Compute>),
}

/// A value, which is not copied if it is in a slot.
pub enum Operand<'r, 'q> {
    Lent(Ref<'r, Val<'q>>),
    Own(Val<'q>),
}

impl<'q> Deref for Operand<'_, 'q> {
    type Target = Val<'q>;

    #[inline]
    fn deref(&self) -> &Val<'q> {
        match self {
            Self::Lent(value) => value,
            Self::Own(value) => value,
        }
    }
}

impl Expression {
    #[inline]
    pub fn value<'q>(&self, row: Row<'_, 'q>) -> Outcome<Val<'q>> {
        match self {
            Self::Slot(slot) => Ok(row.slot(*slot).clone()),
            Self::Computed(compute) => compute(row),
            _ => self.small(row).or_else(|| self.in_full(row)),
        }
    }

    /// The value, if it is small and can be had with no effect. If not, [`Self::in_full`] gives it.
    #[inline(always)]
    pub fn small(&self, row: Row<'_, '_>) -> Small {
        match *self {
            Self::Field(slot, name, ..) => {
                row.node_in(slot).map_or(Small::Other, |node| node.small_field(row.cx, name))
            }
            Self::Slot(slot) => Small::of(&row.slot(slot)),
            Self::Arithmetic(ref shortcut, _) => shortcut.get(&row),
            Self::Property(..) | Self::Computed(_) => Small::Other,
        }
    }

    #[inline(never)]
    pub fn in_full<'q>(&self, row: Row<'_, 'q>) -> Outcome<Val<'q>> {
        match *self {
            Self::Field(slot, name, _, span) if let Some(node) = row.node_in(slot) => {
                let mut value = Val::Null;
                row.blaming(span, node.property_into(row.cx, name, &mut value).and_then(|()| row.meter.made(value)))
            }
            Self::Property(slot, key, span) | Self::Field(slot, _, key, span) => {
                row.blaming(span, property(row, &row.slot(slot), key))
            }
            Self::Arithmetic(_, ref whole) => whole.value(row),
            Self::Slot(_) | Self::Computed(_) => self.value(row),
        }
    }

    /// As [`Self::read`], in place of a null. A value that is moved just after it is made stalls the processor.
    #[inline(always)]
    pub fn read_into<'q>(&self, row: Row<'_, 'q>, place: &mut Val<'q>) -> Flow {
        match (self.small(row), self) {
            (Small::Integer(integer), _) => Val::from(integer).overwrite(place),
            (_, &Self::Field(slot, name, _, span)) if let Some(node) = row.node_in(slot) => {
                row.blaming(span, node.property_into(row.cx, name, place).and_then(|()| row.meter.fits(place)))?;
            }
            _ => {
                *place = self.in_full(row)?;
                row.meter.read(place)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn get<'r, 'q>(&self, row: Row<'r, 'q>) -> Outcome<Operand<'r, 'q>> {
        match self {
            Self::Slot(slot) => Ok(Operand::Lent(row.machine().slot(*slot))),
            _ => self.value(row).map(Operand::Own),
        }
    }

    /// The value, for an operation whose time depends on its size.
    #[inline]
    pub fn read<'q>(&self, row: Row<'_, 'q>) -> Outcome<Val<'q>> {
        let value = self.value(row)?;
        row.meter.read(&value).map(|()| value)
    }
}

#[inline]
fn property<'q>(row: Row<'_, 'q>, base: &Val<'q>, key: NameId) -> Outcome<Val<'q>> {
    let value = row.graph.property(base, key)?;
    if let Val::Map(_) = base { Ok(value) } else { row.meter.made(value) }
}

/// An expression whose errors are placed at `span`.
pub fn computed(
    span: Span,
    compute: impl for<'q> Fn(Row<'_, 'q>) -> Outcome<Val<'q>> + Send + Sync + 'static,
) -> Compiled<Expression> {
    Ok(Expression::Computed(Box::new(move |row| row.blaming(span, compute(row)))))
}

impl Compiler {
    pub(super) fn expression(&mut self, expr: &Expr) -> Compiled<Expression> {
        let expression = self.operator(expr)?;
        if !self.completes_a_step() {
            return Ok(expression);
        }
        computed(expr.span, move |row| row.meter.spend(1).and_then(|()| expression.value(row)))
    }

    /// Counts an operator. A huge expression must not pass for one step.
    pub(super) fn completes_a_step(&mut self) -> bool {
        self.uncounted = (self.uncounted + 1) % OPERATORS_IN_A_STEP;
        self.uncounted == 0
    }

    pub(super) fn expressions<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Compiled<Vec<Expression>> {
        exprs.into_iter().map(|expr| self.expression(expr)).collect()
    }

    pub(super) fn optional_expression(&mut self, expr: Option<&Expr>) -> Compiled<Option<Expression>> {
        expr.map(|expr| self.expression(expr)).transpose()
    }

    fn operator(&mut self, expr: &Expr) -> Compiled<Expression> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Literal(literal) => Ok(self.constant(Constant::Literal(literal.clone()))),
            ExprKind::Variable(variable) => Ok(Expression::Slot((*variable).into())),
            ExprKind::Argument(argument) => Ok(Expression::Slot(self.parameter(*argument))),
            ExprKind::List(items) => self.list(items, span),
            ExprKind::Map { source, entries } => self.map(*source, entries, span),
            ExprKind::Unary(UnaryOperator::Minus, operand) => self.sign(operators::negate, operand, span),
            ExprKind::Unary(UnaryOperator::Plus, operand) => self.sign(operators::plus, operand, span),
            ExprKind::Arithmetic(first, rest) => match (self.arithmetic(first, rest, span)?, self.shortcut(expr)) {
                (whole, Some(shortcut)) => Ok(Expression::Arithmetic(shortcut, Box::new(whole))),
                (whole, None) => Ok(whole),
            },
            ExprKind::Property(base, name) => self.property(base, name, span),
            ExprKind::Index(base, index) => self.index(base, index, span),
            ExprKind::Slice { base, from, to } => self.slice(base, from.as_deref(), to.as_deref(), span),
            ExprKind::Function(function, arguments) => self.function(*function, arguments, span),
            ExprKind::Coalesce(operands) => self.coalesce(operands, span),
            ExprKind::Method { name, .. } => {
                Err(unsupported(name.span, "a query that is prepared at run time cannot call a Rust method"))
            }
            ExprKind::Case { branches, otherwise } => self.case(branches, otherwise, span),
            ExprKind::Let { variable, value, body } => self.named(*variable, value, body, span),
            ExprKind::Comprehension { over, predicate, projection } => {
                self.comprehension(over, predicate.as_deref(), projection, span)
            }
            ExprKind::Reduce { accumulator, initial, over, step } => {
                self.reduce(*accumulator, initial, over, step, span)
            }
            ExprKind::Path { start, segments } => super::lists::path(*start, segments.clone(), span),
            ExprKind::Count(steps) => self.count(steps, span),
            ExprKind::Collect(steps, value) => self.collect(steps, value, span),
            ExprKind::Once(value) => self.once(value, span),
            ExprKind::Unary(UnaryOperator::Not, _)
            | ExprKind::Logical(..)
            | ExprKind::Compare(..)
            | ExprKind::Predicate(..)
            | ExprKind::IsNull(_)
            | ExprKind::HasLabel(..)
            | ExprKind::Quantified(..)
            | ExprKind::Exists(_) => {
                let test = self.test(expr)?;
                computed(span, move |row| test(row)?.into_val(row.cx))
            }
        }
    }

    pub(super) fn constant(&mut self, constant: Constant) -> Expression {
        Expression::Slot(self.input(Input::Constant(constant)))
    }

    fn sign(&mut self, apply: Unary, operand: &Expr, span: Span) -> Compiled<Expression> {
        let operand = self.expression(operand)?;
        computed(span, move |row| apply(row.cx, operand.value(row)?))
    }

    fn arithmetic(&mut self, first: &Expr, rest: &[(ArithmeticOperator, Expr)], span: Span) -> Compiled<Expression> {
        let first = self.expression(first)?;
        let rest = rest.iter().map(|(operator, right)| Ok((arithmetic_operator(*operator), self.expression(right)?)));
        let rest = rest.collect::<Compiled<Vec<_>>>()?;
        computed(span, move |row| {
            let mut result = first.value(row)?;
            for (apply, right) in &rest {
                result = apply(row.cx, result, right.value(row)?)?;
                row.meter.fits(&result)?;
            }
            row.meter.made(result)
        })
    }

    fn property(&mut self, base: &Expr, name: &Name, span: Span) -> Compiled<Expression> {
        match (self.expression(base)?, self.name(name)) {
            (Expression::Slot(slot), key) if self.is_for_objects => {
                Ok(Expression::Field(slot, name_hash(&name.text), key, span))
            }
            (Expression::Slot(slot), key) => Ok(Expression::Property(slot, key, span)),
            (base, key) => computed(span, move |row| property(row, &base.value(row)?, key)),
        }
    }

    fn coalesce(&mut self, operands: &[Expr], span: Span) -> Compiled<Expression> {
        let operands = self.expressions(operands)?;
        computed(span, move |row| {
            let mut values = operands.iter().map(|operand| operand.value(row));
            values.find(|value| !matches!(value, Ok(Val::Null))).unwrap_or(Ok(Val::Null))
        })
    }

    fn case(&mut self, branches: &[(Expr, Expr)], otherwise: &Expr, span: Span) -> Compiled<Expression> {
        let branches = branches.iter().map(|(condition, value)| Ok((self.test(condition)?, self.expression(value)?)));
        let (branches, otherwise) = (branches.collect::<Compiled<Vec<_>>>()?, self.expression(otherwise)?);
        computed(span, move |row| {
            for (condition, value) in &branches {
                if condition(row)?.holds() {
                    return value.value(row);
                }
            }
            otherwise.value(row)
        })
    }

    fn named(&mut self, variable: Variable, value: &Expr, body: &Expr, span: Span) -> Compiled<Expression> {
        let (value, body) = (self.expression(value)?, self.expression(body)?);
        computed(span, move |row| {
            row.set(variable, value.value(row)?);
            row.clearing(variable, body.value(row))
        })
    }

    fn once(&mut self, value: &Expr, span: Span) -> Compiled<Expression> {
        let (value, position) = (self.expression(value)?, take_next(&mut self.sizes.computed_once));
        computed(span, move |row| {
            let kept = &row.computed_once[position];
            if let Some(value) = kept.get() {
                return Ok(value.clone());
            }
            let value = row.meter.step_of(|| value.value(row))?;
            row.meter.keep_copy(&value)?;
            Ok(kept.get_or_init(|| value).clone())
        })
    }
}

fn arithmetic_operator(operator: ArithmeticOperator) -> Binary {
    match operator {
        ArithmeticOperator::Add => operators::add,
        ArithmeticOperator::Concatenate => operators::concatenate,
        ArithmeticOperator::Subtract => operators::subtract,
        ArithmeticOperator::Multiply => operators::multiply,
        ArithmeticOperator::Divide => operators::divide,
        ArithmeticOperator::Remainder => operators::remainder,
        ArithmeticOperator::Power => operators::power,
    }
}
