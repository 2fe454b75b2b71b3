//! Moves predicates on the relationships of a walk into the walk.
//!
//! A trail search is only pruned by this. For a shortest path it is a matter of meaning: the answer is the shortest of
//! the paths that pass, which a filter after the search would not find.

use std::collections::BTreeMap;
use std::mem;

use super::Variables;
use super::expression::Relationships;
use crate::plan::{ComparisonOperator, Condition, Expr, ExprKind, LogicalOperator, Pattern, PatternRelationship};
use crate::plan::{Each, Quantifier, UnaryOperator, Variable, VariableKind, Visit};

/// Folds what it can, and leaves the other predicates.
pub(super) fn fold_into_walks(pattern: &mut Pattern, variables: &mut Variables) {
    let walks = Walks::of(pattern);
    for predicate in mem::take(&mut pattern.predicates) {
        let relationships = &mut pattern.relationships;
        if let Some(rest) = walks.fold_nodes(&predicate, relationships, variables) {
            pattern.predicates.push(rest);
        } else if walks
            .fold_quantifier(&predicate, relationships)
            .or_else(|| walks.fold_length(&predicate, relationships))
            .is_none()
        {
            pattern.predicates.push(predicate);
        }
    }
}

struct Walks {
    /// The position of each walk among the pattern's relationships, under each of its names.
    named: BTreeMap<Relationships, usize>,
    /// The lists and paths that hold a shortest path.
    shortest: Vec<Variable>,
}

impl Walks {
    fn of(pattern: &Pattern) -> Self {
        let mut walks = Self { named: BTreeMap::new(), shortest: Vec::new() };
        for (index, walk) in pattern.relationships.iter().enumerate().filter(|(_, walk)| walk.length.is_some()) {
            walks.named.insert(Relationships::List(walk.variable), index);
            walks.shortest.extend(walk.shortest.map(|_| walk.variable));
        }
        for (variable, path) in &pattern.paths {
            let ExprKind::Path { segments, .. } = &path.kind else { continue };
            if let [only] = segments[..]
                && let Some(&index) = walks.named.get(&Relationships::List(only))
            {
                walks.named.insert(Relationships::OfPath(*variable), index);
            }
            if segments.iter().any(|segment| walks.shortest.contains(segment)) {
                walks.shortest.push(*variable);
            }
        }
        walks
    }

    /// `all(r IN relationships(p) WHERE r.open)`, and the same with `none`.
    fn fold_quantifier(&self, predicate: &Expr, relationships: &mut [PatternRelationship]) -> Option<()> {
        let ExprKind::Quantified(quantifier, over, test) = &predicate.kind else { return None };
        let walk = &mut relationships[*self.named.get(&over.list.as_relationships()?)?];
        if self.is_read_by(test) || (walk.shortest.is_none() && test.can_fail()) {
            return None;
        }
        let predicate = match quantifier {
            Quantifier::All => (**test).clone(),
            Quantifier::None => Expr { kind: ExprKind::Unary(UnaryOperator::Not, test.clone()), span: test.span },
            Quantifier::Any | Quantifier::Single => return None,
        };
        add_condition(walk, Condition { relationship: over.variable, predicate });
        Some(())
    }

    /// `all(n IN nodes(p) WHERE n.open)` of a shortest path, and the same with `none`: it must hold of both ends of
    /// each relationship. Gives the test of the first node, which a path with no relationship needs.
    fn fold_nodes(
        &self,
        predicate: &Expr,
        relationships: &mut [PatternRelationship],
        variables: &mut Variables,
    ) -> Option<Expr> {
        let ExprKind::Quantified(quantifier @ (Quantifier::All | Quantifier::None), over, test) = &predicate.kind
        else {
            return None;
        };
        let path = over.list.argument_of("nodes")?.as_variable()?;
        let walk = &mut relationships[*self.named.get(&Relationships::OfPath(path))?];
        if walk.shortest.is_none() || self.is_read_by(test) {
            return None;
        }
        let span = predicate.span;
        let of = |nodes| {
            let over = Each { variable: over.variable, list: Box::new(Expr { kind: ExprKind::List(nodes), span }) };
            Expr { kind: ExprKind::Quantified(*quantifier, over, test.clone()), span }
        };
        let relationship = variables.fresh(VariableKind::Relationship, span);
        let ends = ["startNode", "endNode"].map(|end| Expr::call(end, Expr::variable(relationship, span)));
        add_condition(walk, Condition { relationship, predicate: variables.redeclared(of(ends.into())) });
        Some(of(vec![Expr::variable(walk.left, span)]))
    }

    fn is_read_by(&self, test: &Expr) -> bool {
        test.reads().into_iter().any(|variable| {
            let names = [Relationships::List(variable), Relationships::OfPath(variable)];
            names.iter().any(|name| self.named.contains_key(name)) || self.shortest.contains(&variable)
        })
    }

    /// `length(p) <= 5` and `length(p) > 0`, of a shortest path.
    fn fold_length(&self, predicate: &Expr, relationships: &mut [PatternRelationship]) -> Option<()> {
        let (measure, operator, bound) = predicate.as_bound()?;
        let walk = &mut relationships[*self.named.get(&measure.measured()?)?];
        let length = walk.shortest.and(walk.length.as_mut())?;
        let (min, max) = match (operator, bound) {
            (ComparisonOperator::Less, _) => (0, Some(bound.saturating_sub(1))),
            (ComparisonOperator::LessOrEqual, _) => (0, Some(bound)),
            (ComparisonOperator::Equal, ..=1) => (bound, Some(bound)),
            (ComparisonOperator::Greater | ComparisonOperator::NotEqual, ..=0) => (bound + 1, None),
            (ComparisonOperator::GreaterOrEqual, ..=1) => (bound, None),
            _ => return None,
        };
        let nothing_passes = max.is_some_and(|max| max < 0);
        length.min = length.min.max(u64::from(min > 0 || nothing_passes));
        length.max = length.max.into_iter().chain(max.map(|max| u64::try_from(max).unwrap_or(0))).min();
        Some(())
    }
}

fn add_condition(walk: &mut PatternRelationship, added: Condition) {
    walk.condition = Some(match walk.condition.take() {
        Some(earlier) => both(earlier, added),
        None => added,
    });
}

fn both(Condition { relationship, predicate }: Condition, mut added: Condition) -> Condition {
    added.predicate.rename(added.relationship, relationship);
    let span = predicate.span.to(added.predicate.span);
    let mut operands = match predicate.kind {
        ExprKind::Logical(LogicalOperator::And, operands) => operands,
        _ => vec![predicate],
    };
    operands.push(added.predicate);
    Condition { relationship, predicate: Expr { kind: ExprKind::Logical(LogicalOperator::And, operands), span } }
}
