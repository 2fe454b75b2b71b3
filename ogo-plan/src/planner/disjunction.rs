//! Splits a pattern of a store at an `OR`, where that gives each part a node to seek and the whole has none.
//!
//! `MATCH (a)-->(b) WHERE a.id = 1 OR b.id = 2` would follow every relationship. As a union, one branch starts at `a`
//! and one at `b`. Each branch leaves out the rows that an earlier one gives, so the bag is the same.

use std::collections::BTreeSet;

use super::Variables;
use super::expression::conjuncts;
use super::lookup::{self, equalities, is_open_node};
use crate::plan::{Branch, Expr, ExprKind, Literal, LogicalOperator, Pattern, Step, UnaryOperator, Variable, Visit};

/// Each branch is a copy of the pattern's code.
const MAX_BRANCHES: usize = 4;

/// The union that stands for the pattern, if it should be split.
pub(super) fn split(pattern: &Pattern, variables: &mut Variables) -> Option<Step> {
    let has_start = pattern.nodes.iter().any(|node| !is_open_node(pattern, node.variable))
        || lookup::all(pattern, |_| false).iter().any(|lookup| lookup.needs.is_empty());
    if has_start || pattern.relationships.is_empty() || pattern.relationships.iter().any(|it| it.shortest.is_some()) {
        return None;
    }
    let outputs = pattern.binds();
    let own: BTreeSet<_> = outputs.iter().copied().collect();
    let mut predicates = pattern.predicates.iter().enumerate();
    let (position, cases) =
        predicates.find_map(|(at, predicate)| Some((at, seekable_cases(predicate, pattern, &own)?)))?;
    let branch = |case: usize| {
        let mut copy = pattern.clone();
        copy.predicates.splice(
            position..=position,
            cases[case..=case].iter().cloned().chain(cases[..case].iter().map(is_not_true)),
        );
        let values = outputs.iter().map(|&output| Expr::variable(output, variables.span(output))).collect();
        variables.redeclared(Branch { body: vec![Step::Match(copy)], values })
    };
    Some(Step::Union { branches: (0..cases.len()).map(branch).collect(), outputs })
}

/// The operands of an `OR`, if each pins some node to a value that is known before the pattern is matched.
fn seekable_cases<'a>(predicate: &'a Expr, pattern: &Pattern, own: &BTreeSet<Variable>) -> Option<&'a [Expr]> {
    let ExprKind::Logical(LogicalOperator::Or, cases) = &predicate.kind else { return None };
    let pins = |test: &Expr| {
        equalities(test).any(|(node, _, value)| is_open_node(pattern, node) && value.reads().is_disjoint(own))
    };
    let is_seekable = |case: &Expr| conjuncts(vec![case.clone()]).iter().any(pins);
    (cases.len() <= MAX_BRANCHES && !predicate.can_fail() && cases.iter().all(is_seekable)).then_some(cases)
}

fn is_not_true(predicate: &Expr) -> Expr {
    let expr = |kind| Expr { kind, span: predicate.span };
    let is_true = ExprKind::Coalesce(vec![predicate.clone(), expr(ExprKind::Literal(Literal::Boolean(false)))]);
    expr(ExprKind::Unary(UnaryOperator::Not, Box::new(expr(is_true))))
}
