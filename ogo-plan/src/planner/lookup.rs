//! The predicates that can find a node of a store with no scan.

use std::collections::BTreeSet;

use crate::plan::{ComparisonOperator, Expr, ExprKind, Name, Pattern, PredicateOperator, Variable, Visit};

/// A predicate, read as a way to bind a node.
pub(super) struct Lookup<'a> {
    pub(super) node: Variable,
    /// Its position among the pattern's predicates.
    pub(super) predicate: usize,
    pub(super) way: Way<'a>,
    /// The variables of the pattern that must be bound first.
    pub(super) needs: BTreeSet<Variable>,
}

#[derive(Clone, Copy)]
pub(super) enum Way<'a> {
    /// `n.id = value`
    Property(&'a Name, &'a Expr),
    /// `n IN list`, where the list holds nothing but nodes of the graph and nulls.
    Among(&'a Expr),
}

/// Every lookup of a node that the pattern binds, in the order written.
pub(super) fn all<'a>(pattern: &'a Pattern, holds_nodes: impl Fn(&Expr) -> bool) -> Vec<Lookup<'a>> {
    let own: BTreeSet<_> = pattern.binds().into_iter().collect();
    let mut lookups = Vec::new();
    let mut may_be_guarded = false;
    for (position, predicate) in pattern.predicates.iter().enumerate() {
        let among = among(predicate).filter(|(_, list)| holds_nodes(list)).map(|(node, list)| (node, Way::Among(list)));
        let equal = equalities(predicate).map(|(node, name, value)| (node, Way::Property(name, value)));
        for (node, way @ (Way::Property(_, value) | Way::Among(value))) in among.into_iter().chain(equal) {
            let needs = &value.reads() & &own;
            let must_stay = value.is_volatile() || (may_be_guarded && value.can_fail());
            if is_open_node(pattern, node) && !needs.contains(&node) && !must_stay {
                lookups.push(Lookup { node, predicate: position, way, needs });
            }
        }
        may_be_guarded |= equalities(predicate).next().is_none() && !predicate.reads().is_disjoint(&own);
    }
    lookups
}

/// Whether it is a node of the pattern that neither an earlier clause nor an argument gives.
pub(super) fn is_open_node(pattern: &Pattern, variable: Variable) -> bool {
    pattern.nodes.iter().any(|node| node.variable == variable && !node.bound && node.objects.is_empty())
}

/// Each way to read a predicate as `variable.name = value`.
pub(super) fn equalities(predicate: &Expr) -> impl Iterator<Item = (Variable, &Name, &Expr)> {
    let sides = match &predicate.kind {
        ExprKind::Compare(ComparisonOperator::Equal, left, right) => Some([(left, right), (right, left)]),
        _ => None,
    };
    sides.into_iter().flatten().filter_map(|(property, value)| match &property.kind {
        ExprKind::Property(base, name) => Some((base.as_variable()?, name, &**value)),
        _ => None,
    })
}

fn among(predicate: &Expr) -> Option<(Variable, &Expr)> {
    let ExprKind::Predicate(PredicateOperator::In, node, list) = &predicate.kind else { return None };
    Some((node.as_variable()?, list))
}

/// Makes `WHERE n:A` a label of the node, so that its index is used.
pub(super) fn absorb_labels(Pattern { nodes, predicates, .. }: &mut Pattern) {
    predicates.retain(|predicate| {
        let ExprKind::HasLabel(tested, label) = &predicate.kind else { return true };
        let node = nodes.iter_mut().find(|node| !node.bound && tested.as_variable() == Some(node.variable));
        node.map(|node| node.labels.push(label.clone())).is_none()
    });
}
