//! Finds the hops that want only one key of a map, or one index of a sequence.

use std::collections::BTreeMap;

use ogo_plan::plan::{
    ArithmeticOperator, ComparisonOperator, Expand, Expr, ExprKind, Literal, Part, Plan, Step, Variable, VariableKind,
    Visit,
};

/// For each relationship of which nothing but the key is read, and that at once by `=`, the value that it is compared with.
pub fn wanted_keys(plan: &Plan) -> BTreeMap<Variable, &Expr> {
    let mut wanted = BTreeMap::from_iter(tails(plan).filter_map(|steps| wanted_key(plan, steps)));
    let mut other_reads = BTreeMap::<Variable, isize>::new();
    plan.descendants(&mut |part| match part {
        Part::Variable(role, &variable) if role.is_read() => *other_reads.entry(variable).or_default() += 1,
        Part::Expr(expr) => {
            key_of(expr).into_iter().for_each(|variable| *other_reads.entry(variable).or_default() -= 1)
        }
        Part::Variable(..) | Part::Pipeline(_) => {}
    });
    wanted.retain(|variable, _| other_reads.get(variable) == Some(&0));
    wanted
}

fn wanted_key<'a>(plan: &Plan, steps: &'a [Step]) -> Option<(Variable, &'a Expr)> {
    let [hop @ Step::Expand(Expand { relationship: Some(relationship), .. }), Step::Filter(test), ..] = steps else {
        return None;
    };
    let ExprKind::Compare(ComparisonOperator::Equal, left, right) = &test.kind else { return None };
    let (_, value) = [(left, right), (right, left)].into_iter().find(|(key, _)| key_of(key) == Some(*relationship))?;
    let is_known_before = value.reads().iter().all(|read| !hop.binds().contains(read) && !hop.retypes().contains(read));
    (is_known_before && is_a_read(plan, value)).then_some((*relationship, &**value))
}

/// `base + offset`
#[derive(Clone, Copy)]
pub struct Sum<'a> {
    pub base: &'a Expr,
    pub offset: i128,
}

impl<'a> Sum<'a> {
    fn of(expr: &'a Expr) -> Self {
        if let ExprKind::Arithmetic(base, rest) = &expr.kind
            && let [(operator, Expr { kind: ExprKind::Literal(Literal::Integer(offset)), .. })] = &rest[..]
        {
            match operator {
                ArithmeticOperator::Add => return Self { base, offset: i128::from(*offset) },
                ArithmeticOperator::Subtract => return Self { base, offset: -i128::from(*offset) },
                _ => {}
            }
        }
        Self { base: expr, offset: 0 }
    }
}

/// For each relationship whose index is at once tested by `=`, the index that passes.
pub fn wanted_indices(plan: &Plan) -> BTreeMap<Variable, Sum<'_>> {
    tails(plan).filter_map(|steps| wanted_index(plan, steps)).collect()
}

/// Each step with those that follow it in its pipeline. A query that writes has none, since its hops read the journal.
fn tails(plan: &Plan) -> impl Iterator<Item = &[Step]> {
    let mut pipelines = vec![&plan.pipeline[..]];
    plan.descendants(&mut |part| {
        if let Part::Pipeline(steps) = part {
            pipelines.push(steps);
        }
    });
    if plan.writes() {
        pipelines.clear();
    }
    pipelines.into_iter().flat_map(|steps| (0..steps.len()).map(move |first| &steps[first..]))
}

fn wanted_index<'a>(plan: &Plan, steps: &'a [Step]) -> Option<(Variable, Sum<'a>)> {
    let [Step::Expand(Expand { relationship: Some(relationship), .. }), rest @ ..] = steps else { return None };
    let tests =
        rest.iter().take_while(|step| matches!(step, Step::Filter(_) | Step::Narrow { .. } | Step::OffTrail { .. }));
    let unknown: Vec<_> =
        steps[..1].iter().chain(tests.clone()).flat_map(|step| [step.binds(), step.retypes()]).flatten().collect();
    let sides = tests.filter_map(|step| match step {
        Step::Filter(Expr { kind: ExprKind::Compare(ComparisonOperator::Equal, left, right), .. }) => {
            Some((Sum::of(left), Sum::of(right)))
        }
        _ => None,
    });
    let (index, value) = sides.flat_map(|(left, right)| [(left, right), (right, left)]).find(|(index, value)| {
        owner_of(index.base, "index") == Some(*relationship)
            && is_a_read(plan, value.base)
            && value.base.reads().iter().all(|read| !unknown.contains(read))
    })?;
    Some((*relationship, Sum { base: value.base, offset: value.offset - index.offset }))
}

/// The `r` of `r.key`.
fn key_of(expr: &Expr) -> Option<Variable> {
    owner_of(expr, "key")
}

fn owner_of(expr: &Expr, property: &str) -> Option<Variable> {
    match &expr.kind {
        ExprKind::Property(base, name) if name.text == property => match base.kind {
            ExprKind::Variable(variable) => Some(variable),
            _ => None,
        },
        _ => None,
    }
}

/// Whether the expression can be evaluated once more, and sooner, with no effect.
fn is_a_read(plan: &Plan, expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Argument(_) => true,
        // Any other value might turn out to have no properties.
        ExprKind::Property(base, _) => match base.kind {
            ExprKind::Variable(variable) => {
                matches!(plan.variables[variable.0].kind, VariableKind::Node | VariableKind::Relationship)
            }
            ExprKind::Argument(argument) => plan.arguments[argument.0].is_node,
            _ => false,
        },
        _ => false,
    }
}
