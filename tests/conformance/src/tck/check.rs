//! Plays a scenario.

use ogo::Store;

use super::effects::{Effects, Observation};
use super::steps::{Step, Table};
use crate::datum::Datum;
use crate::engine::{Answer, Engine, Failure, Query};
use crate::rows::{Row, same_bag, same_columns, same_sequence};

/// A query that has been run.
struct Execution<'s> {
    query: &'s Query,
    outcome: Result<Answer, Failure>,
    effects: Effects,
}

/// The first expectation that is not met.
pub fn check(steps: &[Step], engine: &dyn Engine) -> Result<(), String> {
    let (mut store, mut latest) = (Store::new(), None);
    for (position, step) in steps.iter().enumerate() {
        match step {
            Step::Prepare(query) => {
                engine.run(query, &mut store).map_err(|why| format!("{why}\nin the setup: {}", query.text))?;
            }
            Step::Execute(query) => {
                let mut expectations = steps[position + 1..].iter().take_while(|step| step.query().is_none());
                let may_fail = expectations.any(|step| matches!(step, Step::ExpectError(_)));
                let execution = latest.insert(Execution::of(query, engine, &mut store));
                execution.check_itself(may_fail).map_err(|why| execution.blame(&why))?;
            }
            expectation => {
                let execution = latest.as_ref().ok_or("an expectation comes before any query")?;
                execution.meets(expectation).map_err(|why| execution.blame(&why))?;
            }
        }
    }
    Ok(())
}

impl<'s> Execution<'s> {
    fn of(query: &'s Query, engine: &dyn Engine, store: &mut Store) -> Self {
        let before = Observation::of(store);
        let outcome = engine.run(query, store);
        Self { query, outcome, effects: Observation::of(store).effects_since(&before) }
    }

    /// What holds of every query: `changes()` is right, and one that fails changes nothing.
    fn check_itself(&self, may_fail: bool) -> Result<(), String> {
        let claimed = match self.answer() {
            Ok(answer) => answer.changes.into(),
            Err(_) if may_fail => Effects::default(),
            Err(why) => return Err(why),
        };
        ensure(claimed == self.effects, || format!("the query claims {claimed:?}, and had {:?}", self.effects))
    }

    fn meets(&self, expectation: &Step) -> Result<(), String> {
        match expectation {
            Step::ExpectEmpty => same_bag(&[], &self.answer()?.rows),
            Step::ExpectTable(table) => same_table(table, self.answer()?),
            Step::ExpectEffects(expected) => {
                ensure(*expected == self.effects, || format!("expected {expected:?}, found {:?}", self.effects))
            }
            Step::ExpectError(expected) => match &self.outcome {
                Ok(answer) => Err(format!("expected {expected}, found {} rows", answer.rows.len())),
                Err(failure) => ensure(expected.is_met_by(failure), || format!("expected {expected}; {failure}")),
            },
            Step::Prepare(_) | Step::Execute(_) => Ok(()),
        }
    }

    fn answer(&self) -> Result<&Answer, String> {
        self.outcome.as_ref().map_err(Failure::to_string)
    }

    fn blame(&self, why: &str) -> String {
        format!("{why}\nin: {}", self.query.text)
    }
}

fn ensure(holds: bool, why_not: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(why_not()) }
}

fn same_table(table: &Table, answer: &Answer) -> Result<(), String> {
    same_columns(&table.columns, &answer.columns)?;
    let comparable = |rows: &[Row]| {
        let mut rows = rows.to_vec();
        if table.ignores_list_order {
            rows.iter_mut().flatten().for_each(Datum::forget_list_order);
        }
        rows
    };
    let same = if table.is_ordered { same_sequence } else { same_bag };
    same(&comparable(&table.rows), &comparable(&answer.rows))
}
