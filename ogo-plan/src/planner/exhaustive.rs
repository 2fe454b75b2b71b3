//! Finds the shortest of the paths that pass a test which no search can make on its way, such as `length(p) > 2`.
//!
//! The rest of the pattern is matched with a plain search, which finds the pairs of ends. For each pair, every trail
//! between the two is then listed and tested, and the shortest are kept. That can take exponential time.

use std::collections::BTreeSet;
use std::mem;

use super::Variables;
use super::graph::can_share;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::plan::{
    Aggregate, AggregateFunction, Aggregation, Branch, ComparisonOperator, Each, Expr, ExprKind, Literal,
};
use crate::plan::{Pattern, PatternNode, PatternRelationship, Pipeline, PredicateOperator, Quantifier, Shortest, Sort};
use crate::plan::{SortKey, Step, Variable, VariableKind, Visit};

/// Takes a shortest path that needs such a search out of the pattern, and gives the steps that must follow it.
pub(super) fn split_off(pattern: &mut Pattern, variables: &mut Variables) -> Result<Pipeline, Diagnostic> {
    let Some(index) = (0..pattern.relationships.len()).find(|&index| is_tested(pattern, index)) else {
        return Ok(Vec::new());
    };
    let names = names(pattern, index);
    let original = pattern.relationships[index].clone();
    let span = original.hop.span;
    let stand_in = variables.fresh(VariableKind::Value, span);
    pattern.relationships[index] =
        PatternRelationship { variable: stand_in, condition: None, shortest: Some(Shortest::One), ..original.clone() };
    let others = || pattern.relationships.iter().filter(|other| other.variable != stand_in);
    let rivals = || others().filter(|other| can_share(other, &original));
    let mut predicates: Vec<_> = rivals().map(|rival| avoids(original.variable, rival, variables)).collect();
    let is_entangled = rivals().any(|rival| rival.shortest.is_some())
        || others().any(|it| it.condition.as_ref().is_some_and(|it| !it.reads().is_disjoint(&names)));

    let tests = take_tests(pattern, &names);
    let paths = pattern.paths.extract_if(.., |(path, _)| names.contains(path)).collect();
    let other_shortest = (0..pattern.relationships.len()).filter(|&at| pattern.relationships[at].shortest.is_some());
    let other_names: BTreeSet<_> = other_shortest.flat_map(|at| self::names(pattern, at)).collect();
    if is_entangled || tests.iter().flat_map(Visit::reads).any(|read| other_names.contains(&read)) {
        return Err(entangled(&original));
    }
    predicates.extend(tests);
    let ends = BTreeSet::from([original.left, original.right]).into_iter();
    let nodes = ends.map(|variable| PatternNode { variable, bound: true, labels: vec![], objects: vec![] }).collect();
    let (list, shortest) = (original.variable, original.shortest);
    let relationships = vec![PatternRelationship { shortest: None, ..original }];
    let trails = Pattern { nodes, relationships, paths, predicates };
    Ok(if shortest == Some(Shortest::All) {
        keep_all(trails, list, variables)
    } else {
        keep_one(trails, list, variables)
    })
}

pub(super) fn entangled(shortest: &PatternRelationship) -> Diagnostic {
    let message = "this shortest path and another part of its pattern depend on each other";
    Diagnostic::new(ErrorKind::Unsupported, shortest.hop.span, message).with_help("match them in two clauses")
}

/// Whether it is a shortest path that a predicate, or its own condition, reads as a whole.
fn is_tested(pattern: &Pattern, index: usize) -> bool {
    let relationship = &pattern.relationships[index];
    relationship.shortest.is_some() && {
        let reads = pattern.predicates.iter().map(Visit::reads).chain(relationship.condition.iter().map(Visit::reads));
        let names = names(pattern, index);
        reads.flatten().any(|read| names.contains(&read))
    }
}

/// The list of a walk's relationships, and the path that holds it.
fn names(pattern: &Pattern, index: usize) -> BTreeSet<Variable> {
    let list = pattern.relationships[index].variable;
    let paths = pattern.paths.iter().filter(|(_, path)| path.reads().contains(&list));
    paths.map(|&(path, _)| path).chain([list]).collect()
}

/// The predicates that read the path, and those that they may guard.
fn take_tests(pattern: &mut Pattern, names: &BTreeSet<Variable>) -> Vec<Expr> {
    let mut is_guarded = false;
    let is_test = |predicate: &Expr| {
        let reads_path = !predicate.reads().is_disjoint(names);
        is_guarded |= reads_path;
        reads_path || (is_guarded && predicate.can_fail())
    };
    let tests;
    (tests, pattern.predicates) = mem::take(&mut pattern.predicates).into_iter().partition(is_test);
    tests
}

/// `none(r IN list WHERE r IN rival)`
fn avoids(list: Variable, rival: &PatternRelationship, variables: &mut Variables) -> Expr {
    let span = variables.span(list);
    let read = |variable| Box::new(Expr::variable(variable, span));
    let each = variables.fresh(VariableKind::Relationship, span);
    let test = match rival.length {
        Some(_) => ExprKind::Predicate(PredicateOperator::In, read(each), read(rival.variable)),
        None => ExprKind::Compare(ComparisonOperator::Equal, read(each), read(rival.variable)),
    };
    let over = Each { variable: each, list: read(list) };
    Expr { kind: ExprKind::Quantified(Quantifier::None, over, Box::new(Expr { kind: test, span })), span }
}

fn keep_one(trails: Pattern, list: Variable, variables: &mut Variables) -> Pipeline {
    let (outputs, span) = (trails.binds(), variables.span(list));
    let keys = vec![SortKey { value: Expr::call("size", Expr::variable(list, span)), descending: false }];
    let body = vec![
        Step::Match(trails),
        Step::Sort(Sort { keys, keep: Vec::new(), outputs: Vec::new() }),
        Step::Limit(Expr { kind: ExprKind::Literal(Literal::Integer(1)), span }),
    ];
    let values = outputs.iter().map(|&output| Expr::variable(output, span)).collect();
    vec![Step::Union { branches: vec![variables.redeclared(Branch { body, values })], outputs }]
}

/// Lists the trails twice: for the least length, and for those that have it.
fn keep_all(mut trails: Pattern, list: Variable, variables: &mut Variables) -> Pipeline {
    let span = variables.span(list);
    let size = Expr::call("size", Expr::variable(list, span));
    let least = variables.fresh(VariableKind::Value, span);
    let minimum = Aggregate { function: AggregateFunction::Min, distinct: false, arguments: vec![size.clone()] };
    let aggregation = Aggregation { keys: vec![], aggregates: vec![(least, minimum)], enough: None, steady_steps: 0 };
    let body = vec![Step::Match(trails.clone()), Step::Aggregate(aggregation)];
    let measure = variables.redeclared(Branch { body, values: vec![Expr::variable(least, span)] });
    let is_least = ExprKind::Compare(ComparisonOperator::Equal, Box::new(size), Box::new(Expr::variable(least, span)));
    trails.predicates.push(Expr { kind: is_least, span });
    vec![Step::Union { branches: vec![measure], outputs: vec![least] }, Step::Match(trails)]
}
