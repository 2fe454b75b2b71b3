//! Computes a column on the rows that are returned, and not on all that are sorted, skipped or filtered.
//!
//! A `Let` that only one column reads becomes that column's value. Only steps that keep every variable and its type
//! may stand between the two, so the expression means the same there. A column that is a method call has the
//! method's own type, which a sort cannot hold, so it is called again even where a sort key reads the `Let` too.

use std::collections::BTreeMap;

use crate::plan::{ExprKind, Plan, Step, Variable, Visit};

pub(super) fn apply(plan: &mut Plan) {
    let mut reads = BTreeMap::<Variable, usize>::new();
    plan.mentions(&mut |role, variable| *reads.entry(variable).or_default() += usize::from(role.is_read()));
    let columns = plan.columns.iter().enumerate();
    let mut columns: BTreeMap<_, _> = columns.filter_map(|(at, it)| Some((it.value.as_variable()?, at))).collect();
    let mut sorted_by = BTreeMap::<Variable, usize>::new();
    let mut tail = Vec::new();
    while let Some(step) = plan.pipeline.pop_if(|step| keeps_variables(step)) {
        if let Step::Sort(_) = step {
            step.mentions(&mut |role, variable| *sorted_by.entry(variable).or_default() += usize::from(role.is_read()));
        }
        if let Step::Let(variable, value) = &step
            && !value.is_volatile()
            && let Some(&column) = columns.get(variable)
        {
            let other_reads = reads[variable] - 1;
            if other_reads == 0 {
                columns.extend(value.as_variable().map(|alias| (alias, column)));
                plan.columns[column].value = value.clone();
                continue;
            }
            if matches!(value.kind, ExprKind::Method { .. }) && sorted_by.get(variable) == Some(&other_reads) {
                value.mentions(&mut |_, variable| *reads.entry(variable).or_default() += 1);
                plan.columns[column].value = value.clone();
            }
        }
        tail.push(step);
    }
    plan.pipeline.extend(tail.into_iter().rev());
}

fn keeps_variables(step: &Step) -> bool {
    matches!(step, Step::Let(..) | Step::Filter(_) | Step::Distinct(_) | Step::Sort(_) | Step::Skip(_) | Step::Limit(_))
}
