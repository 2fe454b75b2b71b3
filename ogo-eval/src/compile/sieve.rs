//! A filter on a field of the object that a scan or a hop binds. Tested there too, it drops rows before they are made.

use ogo_plan::plan::{ArithmeticOperator, Expr, ExprKind, Literal, Step, Variable, Visit};
use ogo_runtime::context::Context;
use ogo_runtime::graph::AnyNode;
use ogo_runtime::schema::name_hash;
use ogo_runtime::value::Small;

use super::Compiler;
use super::shortcut::{Orders, Shortcut, integer_result};
use crate::machine::Machine;

/// A comparison with something that does not depend on the object.
pub struct Sieve {
    subject: Subject,
    bound: Shortcut,
    accepted: Orders,
}

/// `n.key`, or `n.key % 2`.
#[derive(Clone, Copy)]
struct Subject {
    field: u64,
    operation: Option<(ArithmeticOperator, i64)>,
}

impl Subject {
    fn of(expr: &Expr, node: Variable) -> Option<Self> {
        match &expr.kind {
            ExprKind::Property(base, name) if matches!(base.kind, ExprKind::Variable(base) if base == node) => {
                Some(Self { field: name_hash(&name.text), operation: None })
            }
            ExprKind::Arithmetic(first, rest) => {
                let [(operator, Expr { kind: ExprKind::Literal(Literal::Integer(operand)), .. })] = rest[..] else {
                    return None;
                };
                let plain = Self::of(first, node).filter(|first| first.operation.is_none())?;
                Some(Self { operation: Some((operator, operand)), ..plain })
            }
            _ => None,
        }
    }
}

impl Sieve {
    /// The test, for as long as only the object changes.
    #[inline(always)]
    pub fn mesh(&self, machine: &Machine<'_>) -> Option<Mesh> {
        let Small::Integer(bound) = self.bound.get(machine) else { return None };
        Some(Mesh { subject: self.subject, bound, accepted: self.accepted })
    }
}

/// A [`Sieve`] whose bound is known.
#[derive(Clone, Copy)]
pub struct Mesh {
    subject: Subject,
    bound: i64,
    accepted: Orders,
}

impl Mesh {
    /// Whether the filter is sure to drop the object.
    #[inline(always)]
    pub fn drops<'q>(&self, cx: &'q Context, node: AnyNode<'q>) -> bool {
        let value = match (node.small_field(cx, self.subject.field), self.subject.operation) {
            (Small::Integer(value), None) => Some(value),
            (Small::Integer(value), Some((operator, operand))) => integer_result(operator, value, operand),
            (other, _) => return matches!(other, Small::Null),
        };
        value.is_some_and(|value| !self.accepted.include(value.cmp(&self.bound)))
    }
}

impl Compiler {
    /// The sieve for `node`, which `step` binds, if the steps after it start with a filter that can be one.
    pub(super) fn sieve(&mut self, node: Variable, step: &Step, later: &[Step]) -> Option<Sieve> {
        let is_label = |step: &&Step| matches!(step, Step::Narrow { node: narrowed, .. } if *narrowed == node);
        let Step::Filter(predicate) = later.iter().find(|step| !is_label(step))? else { return None };
        let ExprKind::Compare(operator, left, right) = &predicate.kind else { return None };
        let (accepted, bound_here) = (Orders::of(*operator), step.binds());
        let mut sieve = |subject: &Expr, bound: &Expr, accepted| {
            let is_steady = bound.reads().iter().all(|read| !bound_here.contains(read));
            let subject = Subject::of(subject, node).filter(|_| is_steady)?;
            Some(Sieve { subject, bound: self.shortcut(bound)?, accepted })
        };
        sieve(left, right, accepted).or_else(|| sieve(right, left, accepted.mirrored()))
    }
}
