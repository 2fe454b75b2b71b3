//! Choosing what a violation shows, at no cost to a check that passes.

use ogo_plan::Options;
use ogo_plan::plan::{Column, Expr, ExprKind, Part, Plan, Step, Variable, VariableKind, Visit};

/// A value of a row, under the name that the query has for it.
pub struct Shown {
    pub name: String,
    pub value: Expr,
}

/// The plan of a query with no `RETURN`, if it returned its variables. Paths and lists of relationships are left out,
/// since to keep them would turn a linear search into a list of trails.
pub fn returning_variables(source: &str, options: &Options) -> Option<Plan> {
    let returning = |columns: &str| ogo_plan::compile(&format!("{source}\nRETURN {columns}"), options).ok();
    let all = returning("*")?;
    let kept = all.columns.iter().filter(|column| !is_trail(&all, column));
    let names: Vec<_> = kept.map(|column| format!("`{}`", column.name.replace('`', "``"))).collect();
    returning(&names.join(", "))
}

fn is_trail(plan: &Plan, column: &Column) -> bool {
    let Some(variable) = as_variable(&column.value) else {
        return column.value.contains(|kind| matches!(kind, ExprKind::Path { .. }));
    };
    plan.variables[variable.0].kind == VariableKind::Path
        || has_step(plan, |step| matches!(step, Step::Walk(walk) if walk.relationships == Some(variable)))
}

fn has_step(plan: &Plan, test: impl Fn(&Step) -> bool) -> bool {
    let mut found = false;
    plan.descendants(&mut |part| found |= matches!(part, Part::Pipeline(steps) if steps.iter().any(&test)));
    found
}

/// The columns, and the nodes that they are read from: `RETURN n.key` also shows where `n` is.
pub fn columns_and_their_nodes(plan: &Plan) -> Vec<Shown> {
    let columns = plan.columns.iter().map(|column| Shown { name: column.name.clone(), value: column.value.clone() });
    let mut shown: Vec<_> = columns.collect();
    for column in plan.columns.iter().filter(|column| !is_trail(plan, column)) {
        for variable in column.value.reads() {
            let info = &plan.variables[variable.0];
            if let (VariableKind::Node, Some(name)) = (info.kind, &info.name)
                && !shown.iter().any(|earlier| as_variable(&earlier.value) == Some(variable))
            {
                shown.push(Shown { name: name.clone(), value: read(variable, &column.value) });
            }
        }
    }
    shown
}

/// If the one column is a comparison, binds its sides to variables, so that they are computed once and can be shown.
pub fn name_compared_values(plan: &mut Plan, source: &str) -> Vec<Shown> {
    // A count that is only compared with constants may stop early or pass over duplicates, and would mislead.
    let is_count_cut_short = has_step(plan, |step| matches!(step, Step::Aggregate(it) if it.enough.is_some()));
    let mut columns = std::mem::take(&mut plan.columns);
    let mut shown = Vec::new();
    if let [Column { value: Expr { kind: ExprKind::Compare(_, left, right), .. }, .. }] = &mut columns[..] {
        let is_constant = |side: &Expr| side.reads().is_empty() && !has_subquery(side) && !has_argument(side);
        let has_constant = is_constant(left) || is_constant(right);
        for side in [left, right] {
            let is_inexact = has_constant && (is_count_cut_short || has_subquery(side));
            let name = source
                .get(side.span.start as usize..side.span.end as usize)
                .filter(|_| !is_constant(side) && !is_inexact);
            if let Some(name) = name {
                let variable = plan.fresh_variable(VariableKind::Value, side.span);
                let value = read(variable, side);
                plan.pipeline.push(Step::Let(variable, std::mem::replace(side, value.clone())));
                shown.push(Shown { name: name.to_owned(), value });
            }
        }
    }
    plan.columns = columns;
    shown
}

fn as_variable(value: &Expr) -> Option<Variable> {
    if let ExprKind::Variable(variable) = value.kind { Some(variable) } else { None }
}

fn has_subquery(value: &Expr) -> bool {
    value.contains(|kind| matches!(kind, ExprKind::Exists(_) | ExprKind::Count(_) | ExprKind::Collect(..)))
}

fn has_argument(value: &Expr) -> bool {
    value.contains(|kind| matches!(kind, ExprKind::Argument(_)))
}

fn read(variable: Variable, at: &Expr) -> Expr {
    Expr { kind: ExprKind::Variable(variable), span: at.span }
}
