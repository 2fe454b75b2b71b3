//! The steps that keep rows in a table: `DISTINCT`, barriers and joins.

use std::cell::RefCell;

use ogo_plan::plan::{Join, Variable};
use ogo_runtime::context::{Flow, Outcome};
use ogo_runtime::value::{Number, Val, compare};

use super::expression::Expression;
use super::keys::Keys;
use super::steps::{Step, stateful, streaming};
use super::{Compiled, Compiler, take_next};
use crate::machine::{Next, Row};

/// What a table spends on a row beside its values.
pub const ROW_OVERHEAD: usize = 96;

pub(super) fn distinct(variables: Vec<Variable>) -> Compiled<Step> {
    let columns: Vec<_> = variables.into_iter().map(|variable| Expression::Slot(variable.into())).collect();
    stateful(move |first, earlier, next| {
        let (mut seen, mut account) = (Keys::new(columns.len()), first.meter.account());
        first.each(earlier, |row| {
            let new = seen.len();
            if seen.find_or_add(row, &columns)? != new {
                return Ok(());
            }
            account.add(ROW_OVERHEAD, seen.get(new))?;
            next(row)
        })
    })
}

pub(super) fn eager(outputs: Vec<Variable>) -> Compiled<Step> {
    stateful(move |first, earlier, next| {
        let (mut rows, mut account) = (Vec::new(), first.meter.account());
        first.each(earlier, |row| {
            let saved = row.save(&outputs);
            account.add(ROW_OVERHEAD, &saved).map(|()| rows.push(saved))
        })?;
        rows.into_iter().try_for_each(|saved| {
            first.restore(&outputs, saved);
            next(first)
        })
    })
}

/// The rows of one side of a join.
pub struct JoinTable<'q> {
    keys: RefCell<Keys<'q>>,
    /// For each key, its first row and its last.
    chains: Vec<[usize; 2]>,
    /// For each row, the next with its key.
    later: Vec<usize>,
    /// The outputs of each row.
    values: Vec<Val<'q>>,
}

impl<'q> JoinTable<'q> {
    fn build(first: Row<'_, 'q>, steps: &[Step], columns: &[Expression], outputs: &[Variable]) -> Outcome<Self> {
        let (mut keys, mut account) = (Keys::new(columns.len()), first.meter.account());
        let (mut chains, mut later, mut values) = (Vec::<[usize; 2]>::new(), Vec::new(), Vec::new());
        first.each(steps, |row| {
            let (key, position) = (keys.find_or_add(row, columns)?, later.len());
            match chains.get_mut(key) {
                Some([_, last]) => later[std::mem::replace(last, position)] = position,
                None => chains.push([position; 2]),
            }
            later.push(usize::MAX);
            values.extend(outputs.iter().map(|&output| row.slot(output.into()).clone()));
            account.add(2 * ROW_OVERHEAD, keys.get(key).iter().chain(&values[position * outputs.len()..]))
        })?;
        account.leave_open();
        Ok(Self { keys: RefCell::new(keys), chains, later, values })
    }

    /// The first row whose key equals that of `row`.
    #[inline]
    fn first_match(&self, row: Row<'_, 'q>, columns: &[Expression]) -> Outcome<Option<usize>> {
        let mut keys = self.keys.borrow_mut();
        let Some(key) = (if self.later.is_empty() { None } else { keys.find(row, columns)? }) else { return Ok(None) };
        // Values that are in one group are equal too, unless they hold null or NaN, and so do not even equal themselves.
        for value in keys.get(key).iter().filter(|value| !matches!(value, Val::Number(Number::Integer(_)))) {
            if compare::equals(row.cx, value, value)? != Some(true) {
                return Ok(None);
            }
        }
        Ok(Some(self.chains[key][0]))
    }

    fn join(&self, row: Row<'_, 'q>, columns: &[Expression], outputs: &[Variable], next: Next<'_, 'q>) -> Flow {
        let mut position = self.first_match(row, columns)?.unwrap_or(usize::MAX);
        while let Some(&later) = self.later.get(position) {
            row.restore(outputs, self.values[position * outputs.len()..].iter().cloned());
            next(row)?;
            position = later;
        }
        Ok(())
    }
}

impl Compiler {
    pub(super) fn join(&mut self, join: &Join) -> Compiled<Step> {
        let (build, outputs) = (self.pipeline(&join.build)?, join.outputs.clone());
        let own_keys = self.expressions(join.keys.iter().map(|(own, _)| own))?;
        let probe_keys = self.expressions(join.keys.iter().map(|(_, probe)| probe))?;
        let position = take_next(&mut self.sizes.tables);
        streaming(move |row, next| {
            let table = match row.tables[position].get() {
                Some(table) => table,
                None => {
                    let table = JoinTable::build(row, &build, &own_keys, &outputs)?;
                    row.tables[position].get_or_init(|| table)
                }
            };
            table.join(row, &probe_keys, &outputs, next)
        })
    }
}
