//! Finds the hops that want only one key of a map.

use std::collections::BTreeMap;

use ogo_plan::plan::{ComparisonOperator, Expand, Expr, ExprKind, Part, Plan, Step, Variable, Visit};

/// For each relationship of which nothing but the key is read, and that at once by `=`, the value that it is compared with.
pub fn wanted_keys(plan: &Plan) -> BTreeMap<Variable, &Expr> {
    let (mut wanted, mut other_reads) = (BTreeMap::new(), BTreeMap::<Variable, isize>::new());
    let mut search = |steps| wanted.extend(<[Step]>::windows(steps, 2).filter_map(wanted_key));
    search(&plan.pipeline);
    plan.descendants(&mut |part| match part {
        Part::Pipeline(steps) => search(steps),
        Part::Variable(role, &variable) if role.is_read() => *other_reads.entry(variable).or_default() += 1,
        Part::Expr(expr) => {
            key_of(expr).into_iter().for_each(|variable| *other_reads.entry(variable).or_default() -= 1)
        }
        Part::Variable(..) => {}
    });
    wanted.retain(|variable, _| other_reads.get(variable) == Some(&0) && !plan.writes());
    wanted
}

fn wanted_key(steps: &[Step]) -> Option<(Variable, &Expr)> {
    let [hop @ Step::Expand(Expand { relationship: Some(relationship), .. }), Step::Filter(test)] = steps else {
        return None;
    };
    let ExprKind::Compare(ComparisonOperator::Equal, left, right) = &test.kind else { return None };
    let (_, value) = [(left, right), (right, left)].into_iter().find(|(key, _)| key_of(key) == Some(*relationship))?;
    let is_known_before = value.reads().iter().all(|read| !hop.binds().contains(read) && !hop.retypes().contains(read));
    (is_known_before && is_a_read(value)).then_some((*relationship, &**value))
}

/// The `r` of `r.key`.
fn key_of(expr: &Expr) -> Option<Variable> {
    match &expr.kind {
        ExprKind::Property(base, name) if name.text == "key" => match base.kind {
            ExprKind::Variable(variable) => Some(variable),
            _ => None,
        },
        _ => None,
    }
}

/// Whether the expression can be evaluated once more, and sooner, with no effect.
fn is_a_read(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Argument(_) => true,
        ExprKind::Property(base, _) => is_a_read(base),
        _ => false,
    }
}
