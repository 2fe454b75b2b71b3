//! Arithmetic and comparisons on small values, which stay in registers.
//!
//! A shortcut has no effect and raises no error. Where it has no answer, the whole expression is evaluated as usual.

use std::cmp::Ordering;

use ogo_plan::plan::{ArithmeticOperator, ComparisonOperator, Expr, ExprKind, Literal};
use ogo_runtime::dynamic::NameId;
use ogo_runtime::schema::name_hash;
use ogo_runtime::value::Small;

use super::Compiler;
use crate::machine::{Machine, Slot};

/// A shortcut has at most this many operands, so that it takes no longer than a step.
const MOST_OPERANDS: usize = 8;

pub enum Shortcut {
    /// A field of an object, by the hash of its name.
    Field(Slot, u64),
    Constant(Small),
    Slot(Slot),
    Property(Slot, NameId),
    Arithmetic(Box<Arithmetic>),
}

impl Shortcut {
    #[inline(always)]
    pub fn get(&self, machine: &Machine<'_>) -> Small {
        match *self {
            Self::Field(slot, name) => {
                machine.node_in(slot).map_or(Small::Other, |node| node.small_field(machine.cx, name))
            }
            Self::Constant(constant) => constant,
            Self::Slot(slot) => Small::of(&machine.slot(slot)),
            Self::Property(slot, key) => property(machine, slot, key),
            Self::Arithmetic(ref arithmetic) => arithmetic.get(machine),
        }
    }
}

#[inline(never)]
fn property(machine: &Machine<'_>, slot: Slot, key: NameId) -> Small {
    machine.node_in(slot).map_or(Small::Other, |node| machine.graph.small_property(node, key))
}

pub struct Arithmetic(Shortcut, ArithmeticOperator, Shortcut);

impl Arithmetic {
    #[inline(never)]
    fn get(&self, machine: &Machine<'_>) -> Small {
        let Small::Integer(left) = self.0.get(machine) else { return Small::Other };
        let Small::Integer(right) = self.2.get(machine) else { return Small::Other };
        integer_result(self.1, left, right).map_or(Small::Other, Small::Integer)
    }
}

#[inline(always)]
pub fn integer_result(operator: ArithmeticOperator, left: i64, right: i64) -> Option<i64> {
    match operator {
        ArithmeticOperator::Add => left.checked_add(right),
        ArithmeticOperator::Subtract => left.checked_sub(right),
        ArithmeticOperator::Multiply => left.checked_mul(right),
        ArithmeticOperator::Divide => left.checked_div(right),
        ArithmeticOperator::Remainder => left.checked_rem(right),
        ArithmeticOperator::Concatenate | ArithmeticOperator::Power => None,
    }
}

/// A comparison of two numbers.
pub struct Comparison {
    left: Shortcut,
    right: Shortcut,
    accepted: Orders,
}

/// A bit each for less, equal and greater.
#[derive(Clone, Copy, PartialEq)]
pub struct Orders(u8);

impl Orders {
    pub const EQUAL: Self = Self(0b010);

    pub fn of(operator: ComparisonOperator) -> Self {
        Self(match operator {
            ComparisonOperator::Less => 0b001,
            ComparisonOperator::Equal => 0b010,
            ComparisonOperator::Greater => 0b100,
            ComparisonOperator::LessOrEqual => 0b011,
            ComparisonOperator::GreaterOrEqual => 0b110,
            ComparisonOperator::NotEqual => 0b101,
        })
    }

    /// With the operands changed round.
    pub fn mirrored(self) -> Self {
        Self(self.0.reverse_bits() >> 5)
    }

    #[inline(always)]
    pub fn include(self, order: Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 != 0
    }
}

impl Comparison {
    #[inline(always)]
    pub fn decide(&self, machine: &Machine<'_>) -> Option<bool> {
        // The right is most often a parameter, which tells at once if it is text that is compared.
        let right = self.right.get(machine);
        let order = match right {
            Small::Integer(integer) => match self.left.get(machine) {
                Small::Integer(left) => left.cmp(&integer),
                left => mixed_order(left, right)?,
            },
            Small::Float(_) => mixed_order(self.left.get(machine), right)?,
            _ => return None,
        };
        Some(self.accepted.include(order))
    }
}

#[inline(never)]
fn mixed_order(left: Small, right: Small) -> Option<Ordering> {
    left.number()?.compare(right.number()?)
}

impl Compiler {
    pub(super) fn comparison_shortcut(&mut self, expr: &Expr) -> Option<Comparison> {
        let ExprKind::Compare(operator, left, right) = &expr.kind else { return None };
        Some(Comparison { left: self.shortcut(left)?, right: self.shortcut(right)?, accepted: Orders::of(*operator) })
    }

    pub(super) fn shortcut(&mut self, expr: &Expr) -> Option<Shortcut> {
        self.shortcut_within(expr, &mut { MOST_OPERANDS })
    }

    fn shortcut_within(&mut self, expr: &Expr, operands: &mut usize) -> Option<Shortcut> {
        if let ExprKind::Arithmetic(first, rest) = &expr.kind {
            return rest.iter().try_fold(self.shortcut_within(first, operands)?, |left, (operator, right)| {
                Some(Shortcut::Arithmetic(Box::new(Arithmetic(
                    left,
                    *operator,
                    self.shortcut_within(right, operands)?,
                ))))
            });
        }
        *operands = operands.checked_sub(1)?;
        Some(match &expr.kind {
            ExprKind::Literal(Literal::Integer(integer)) => Shortcut::Constant(Small::Integer(*integer)),
            ExprKind::Literal(Literal::Float(float)) => Shortcut::Constant(Small::Float(float.to_bits())),
            ExprKind::Property(base, name) if self.is_for_objects => {
                Shortcut::Field(self.slot_of(base)?, name_hash(&name.text))
            }
            ExprKind::Property(base, name) => Shortcut::Property(self.slot_of(base)?, self.name(name)),
            _ => Shortcut::Slot(self.slot_of(expr)?),
        })
    }

    pub(super) fn slot_of(&self, expr: &Expr) -> Option<Slot> {
        match expr.kind {
            ExprKind::Variable(variable) => Some(variable.into()),
            ExprKind::Argument(argument) => Some(self.parameter(argument)),
            _ => None,
        }
    }
}
