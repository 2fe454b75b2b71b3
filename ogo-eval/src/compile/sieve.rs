//! A filter on a field of the object that a scan or a hop binds. Tested there too, it drops rows before they are made.

use std::cmp::Ordering::{Equal, Greater, Less};

use ogo_plan::plan::{
    ArithmeticOperator, Direction, Expand, Expr, ExprKind, Head, Literal, PredicateOperator, Step, Variable, Visit,
};
use ogo_runtime::context::{Context, Halt};
use ogo_runtime::graph::{AnyNode, Following};
use ogo_runtime::schema::name_hash;
use ogo_runtime::value::{Small, Text, Val};

use super::objects::hashes;
use super::shortcut::{Orders, Shortcut, integer_result};
use super::{Compiler, Constant, Input};
use crate::machine::{Machine, Slot};

/// Longer text takes more than a step to search, and is left to the filter, which meters it.
const LONGEST_TEXT: usize = 256;

/// A test of a field against something that does not depend on the object.
pub struct Sieve {
    /// For `EXISTS`: the fields that hold the objects to test, of which one must pass.
    hop: Option<Vec<u64>>,
    field: u64,
    test: Test,
}

enum Test {
    Compare { operation: Operation, accepted: Orders, bound: Shortcut },
    Search(Search, Slot),
}

/// The `% 2` of `n.key % 2`.
type Operation = Option<(ArithmeticOperator, i64)>;

/// What is asked of text.
#[derive(Clone, Copy)]
enum Search {
    Order(Orders),
    Start,
    End,
    Anywhere,
}

impl Search {
    #[inline(never)]
    fn may_hold(self, text: &str, bound: &str) -> bool {
        match self {
            Self::Order(accepted) => accepted.include(text.cmp(bound)),
            Self::Start => text.starts_with(bound),
            Self::End => text.ends_with(bound),
            Self::Anywhere => text.len() > LONGEST_TEXT || text.contains(bound),
        }
    }
}

/// The field of `node` that `expr` reads, and what it does to it.
fn subject(expr: &Expr, node: Variable) -> Option<(u64, Operation)> {
    match &expr.kind {
        ExprKind::Property(base, name) if matches!(base.kind, ExprKind::Variable(base) if base == node) => {
            Some((name_hash(&name.text), None))
        }
        ExprKind::Arithmetic(first, rest) => {
            let [(operator, Expr { kind: ExprKind::Literal(Literal::Integer(operand)), .. })] = rest[..] else {
                return None;
            };
            let (field, None) = subject(first, node)? else { return None };
            Some((field, Some((operator, operand))))
        }
        _ => None,
    }
}

impl Sieve {
    /// The test, for as long as only the object changes.
    #[inline(always)]
    pub fn mesh<'s, 'q>(&'s self, machine: &Machine<'q>) -> Option<Mesh<'s, 'q>> {
        let text = |slot| match *machine.slot(slot) {
            Val::Text(Text::Borrowed(bound)) if bound.get().len() <= LONGEST_TEXT => Some(bound.get()),
            _ => None,
        };
        let wire = match self.test {
            Test::Compare { operation, accepted, ref bound } => match (bound.get(machine), bound, operation) {
                (Small::Integer(bound), _, None) => Wire::Integer(Interval::of(accepted, bound)),
                (Small::Integer(bound), _, Some((operator, right))) => {
                    Wire::Result(operator, right, Interval::of(accepted, bound))
                }
                (_, &Shortcut::Slot(slot), None) if accepted == Orders::EQUAL => Wire::Equal(text(slot)?),
                (_, &Shortcut::Slot(slot), None) => Wire::Text(Search::Order(accepted), text(slot)?),
                _ => return None,
            },
            Test::Search(search, slot) => Wire::Text(search, text(slot)?),
        };
        Some(Mesh { hop: self.hop.as_deref(), field: self.field, wire })
    }
}

/// A [`Sieve`] whose bound is known.
#[derive(Clone, Copy)]
pub struct Mesh<'s, 'q> {
    hop: Option<&'s [u64]>,
    field: u64,
    wire: Wire<'q>,
}

#[derive(Clone, Copy)]
enum Wire<'q> {
    Integer(Interval),
    Result(ArithmeticOperator, i64, Interval),
    Equal(&'q str),
    Text(Search, &'q str),
}

/// The integers that pass a comparison. They may wrap round from the greatest to the least.
#[derive(Clone, Copy)]
struct Interval {
    first: i64,
    last: i64,
}

impl Interval {
    /// Where no integer passes, as for `< i64::MIN`, it has them all, and the filter decides.
    #[inline(always)]
    fn of(accepted: Orders, bound: i64) -> Self {
        let [below, at, above] = [Less, Equal, Greater].map(|order| accepted.include(order));
        let (before, after) = (bound.wrapping_sub(1), bound.wrapping_add(1));
        let (first, last) = match (below, at, above) {
            (true, false, true) => (after, before),
            (true, ..) => (i64::MIN, if at { bound } else { before }),
            (.., true) => (if at { bound } else { after }, i64::MAX),
            _ => (bound, bound),
        };
        Self { first, last }
    }

    #[inline(always)]
    fn lacks(self, value: i64) -> bool {
        value.wrapping_sub(self.first).cast_unsigned() > self.last.wrapping_sub(self.first).cast_unsigned()
    }
}

impl<'q> Mesh<'_, 'q> {
    /// Whether the filter is sure to drop the object.
    #[inline(always)]
    pub fn drops(&self, machine: &Machine<'q>, node: AnyNode<'q>) -> bool {
        match self.hop {
            None => self.fails(machine.cx, node),
            Some(names) => self.all_fail(machine, node, names),
        }
    }

    /// An error is left for the filter, which meets it again.
    #[inline(never)]
    fn all_fail(&self, machine: &Machine<'q>, node: AnyNode<'q>, names: &[u64]) -> bool {
        let mut test = |end| if self.fails(machine.cx, end) { machine.meter.spend(1) } else { Err(Halt) };
        node.ends(&Following::new(machine.cx, names), &mut test).is_ok()
    }

    #[inline(always)]
    fn fails(&self, cx: &'q Context, node: AnyNode<'q>) -> bool {
        let mut text = None;
        match (node.small_field_or_text(cx, self.field, &mut text), &self.wire) {
            (Small::Integer(value), Wire::Integer(passing)) => passing.lacks(value),
            (Small::Integer(value), &Wire::Result(operator, right, passing)) => {
                integer_result(operator, value, right).is_some_and(|result| passing.lacks(result))
            }
            (Small::Other, &Wire::Equal(bound)) => text.is_some_and(|text| text != bound),
            (Small::Other, &Wire::Text(search, bound)) => text.is_some_and(|text| !search.may_hold(text, bound)),
            (other, _) => matches!(other, Small::Null),
        }
    }
}

impl Compiler {
    /// The sieve for `node`, which `step` binds, if the steps after it start with a filter that can be one.
    pub(super) fn sieve(&mut self, node: Variable, step: &Step, later: &[Step]) -> Option<Sieve> {
        let (predicate, mut changing) = (first_filter(node, later)?, step.binds());
        let ExprKind::Exists(steps) = &predicate.kind else { return self.field_sieve(node, predicate, &changing) };
        let [Step::Expand(Expand { from, hop, relationship: None, to: Head::Bind(end) }), later @ ..] = &steps[..]
        else {
            return None;
        };
        (*from == node && hop.direction == Direction::Outgoing).then_some(())?;
        changing.extend([*end]);
        let sieve = self.field_sieve(*end, first_filter(*end, later)?, &changing)?;
        Some(Sieve { hop: Some(hashes(&hop.names)), ..sieve })
    }

    fn field_sieve(&mut self, node: Variable, predicate: &Expr, changing: &[Variable]) -> Option<Sieve> {
        let is_steady = |bound: &Expr| bound.reads().iter().all(|read| !changing.contains(read));
        let (field, test) = match &predicate.kind {
            ExprKind::Compare(operator, left, right) => {
                let accepted = Orders::of(*operator);
                let ((field, operation), bound, accepted) =
                    [(left, right, accepted), (right, left, accepted.mirrored())]
                        .into_iter()
                        .filter(|(_, bound, _)| is_steady(bound))
                        .find_map(|(read, bound, accepted)| Some((subject(read, node)?, bound, accepted)))?;
                let bound = self.slot_for(bound).map(Shortcut::Slot).or_else(|| self.shortcut(bound))?;
                (field, Test::Compare { operation, accepted, bound })
            }
            ExprKind::Predicate(operator, read, bound) if is_steady(bound) => {
                let search = match operator {
                    PredicateOperator::StartsWith => Search::Start,
                    PredicateOperator::EndsWith => Search::End,
                    PredicateOperator::Contains => Search::Anywhere,
                    PredicateOperator::In | PredicateOperator::Matches => return None,
                };
                let (field, None) = subject(read, node)? else { return None };
                (field, Test::Search(search, self.slot_for(bound)?))
            }
            _ => return None,
        };
        Some(Sieve { hop: None, field, test })
    }

    /// Where a variable, a parameter or literal text is kept.
    fn slot_for(&mut self, expr: &Expr) -> Option<Slot> {
        match &expr.kind {
            ExprKind::Literal(text @ Literal::String(_)) => {
                Some(self.input(Input::Constant(Constant::Literal(text.clone()))))
            }
            _ => self.slot_of(expr),
        }
    }
}

/// The test that `steps` start with, past those of the labels of `node`.
fn first_filter(node: Variable, steps: &[Step]) -> Option<&Expr> {
    let is_label = |step: &&Step| matches!(step, Step::Narrow { node: narrowed, .. } if *narrowed == node);
    if let Step::Filter(predicate) = steps.iter().find(|step| !is_label(step))? { Some(predicate) } else { None }
}
