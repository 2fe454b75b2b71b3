//! The steps that keep rows: `DISTINCT`, barriers, sorting and joins.

use std::cmp::Ordering;
use std::hash::Hasher;

use ogo_plan::plan::{Join, Sort, Variable};
use ogo_runtime::context::{Context, Flow, Outcome};
use ogo_runtime::rows::{By, Key, Meets, Seen, SortKey, Sorter, Table};
use ogo_runtime::schema::Yes;
use ogo_runtime::term::{AnyTerm, Term};
use ogo_runtime::value::Val;
use smallvec::SmallVec;

use super::expression::Expression;
use super::steps::{Step, stateful, streaming};
use super::{Compiled, Compiler, take_next};
use crate::machine::{Row, Saved};

/// What a table spends on a row beside its values.
pub const ROW_OVERHEAD: usize = 96;

/// The runtime's key of one column.
type Column<'q> = (AnyTerm<'q>, ());

/// A key of any number of columns.
#[derive(Clone)]
pub struct Columns<'q>(SmallVec<[Column<'q>; 2]>);

impl<'q> Columns<'q> {
    #[inline]
    pub fn of(row: Row<'_, 'q>, keys: &[Expression]) -> Outcome<Self> {
        let mut columns = SmallVec::new();
        for key in keys {
            columns.push((Term::dynamic(key.read(row)?), ()));
        }
        Ok(Self(columns))
    }

    /// Those that are not null.
    pub fn values(&self) -> impl Iterator<Item = &Val<'q>> {
        self.0.iter().filter_map(|(term, ())| term.0.as_ref())
    }

    pub fn into_values(self) -> impl Iterator<Item = Val<'q>> {
        self.0.into_iter().map(|(term, ())| term.0.unwrap_or_default())
    }
}

#[inline]
fn all<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Outcome<bool>) -> Outcome<bool> {
    for item in items {
        if !test(item)? {
            return Ok(false);
        }
    }
    Ok(true)
}

impl<'q> Key<'q> for Columns<'q> {
    fn hash(&self, cx: &'q Context, hasher: &mut impl Hasher) -> Flow {
        self.0.iter().try_for_each(|column| column.hash(cx, hasher))
    }

    fn equivalent(&self, cx: &'q Context, other: &Self) -> Outcome<bool> {
        all(self.0.iter().zip(&other.0), |(own, other)| own.equivalent(cx, other))
    }
}

impl<'q> Meets<'q, Self> for Columns<'q> {
    fn hash_row(&self, cx: &'q Context, hasher: &mut impl Hasher) -> Outcome<bool> {
        all(&self.0, |column| Meets::<Column<'q>>::hash_row(column, cx, hasher))
    }

    fn hash_probe(probe: &Self, cx: &'q Context, hasher: &mut impl Hasher) -> Outcome<bool> {
        probe.hash_row(cx, hasher)
    }

    fn meets(&self, cx: &'q Context, probe: &Self) -> Outcome<bool> {
        all(self.0.iter().zip(&probe.0), |(own, probe)| own.meets(cx, probe))
    }
}

pub type JoinTable<'q> = Table<Columns<'q>, Columns<'q>, Saved<'q>>;

/// The runtime's key of one column to sort by.
type Ascending<'q> = (By<Val<'q>, Yes, false>, ());

/// Each key with whether it is descending.
struct Ranking<'q>(SmallVec<[(Ascending<'q>, bool); 2]>);

impl<'q> SortKey<'q> for Ranking<'q> {
    fn order(&self, cx: &'q Context, other: &Self) -> Outcome<Ordering> {
        for ((own, is_descending), (other, _)) in self.0.iter().zip(&other.0) {
            match own.order(cx, other)? {
                Ordering::Equal => {}
                order => return Ok(if *is_descending { order.reverse() } else { order }),
            }
        }
        Ok(Ordering::Equal)
    }
}

pub(super) fn distinct(variables: Vec<Variable>) -> Compiled<Step> {
    let keys: Vec<_> = variables.into_iter().map(|variable| Expression::Slot(variable.into())).collect();
    stateful(move |first, earlier, next| {
        let (mut seen, mut account) = (Seen::default(), first.meter.account());
        first.each(earlier, |row| {
            if !seen.insert(row.cx, Columns::of(row, &keys)?)? {
                return Ok(());
            }
            if row.meter.weighs() {
                account.add(ROW_OVERHEAD, Columns::of(row, &keys)?.values())?;
            }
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

impl Compiler {
    pub(super) fn sort(&mut self, sort: &Sort) -> Compiled<Step> {
        let keys = sort.keys.iter().map(|key| Ok((self.expression(&key.value)?, key.descending)));
        let (keys, outputs) = (keys.collect::<Compiled<Vec<_>>>()?, sort.outputs.clone());
        let counts = sort.keep.iter().map(|count| self.row_count(count)).collect::<Compiled<Vec<_>>>()?;
        stateful(move |first, earlier, next| {
            let mut keep = if counts.is_empty() { usize::MAX } else { 0 };
            for count in &counts {
                keep = keep.saturating_add(count.get(first)?);
            }
            let (mut sorter, mut account, mut arrived) = (Sorter::new(keep), first.meter.account(), 0);
            let most_held = keep.max(1).saturating_mul(2);
            first.each(earlier, |row| {
                let mut ranking = Ranking(SmallVec::new());
                for (key, is_descending) in &keys {
                    ranking.0.push(((By(Term::dynamic(key.read(row)?)), ()), *is_descending));
                }
                if row.meter.weighs() {
                    let saved = row.save(&outputs);
                    let values = ranking.0.iter().filter_map(|((By(key), ()), _)| key.0.as_ref()).chain(&saved);
                    arrived += 1;
                    if arrived > most_held {
                        account.at_least(most_held, values)
                    } else {
                        account.add(ROW_OVERHEAD, values)
                    }?;
                }
                sorter.push(row.cx, ranking, || row.save(&outputs))
            })?;
            sorter.finish(first.cx, |saved| {
                first.restore(&outputs, saved);
                next(first)
            })
        })
    }

    pub(super) fn join(&mut self, join: &Join) -> Compiled<Step> {
        let (build, outputs) = (self.pipeline(&join.build)?, join.outputs.clone());
        let own_keys = self.expressions(join.keys.iter().map(|(own, _)| own))?;
        let probe_keys = self.expressions(join.keys.iter().map(|(_, probe)| probe))?;
        let position = take_next(&mut self.sizes.tables);
        streaming(move |row, next| {
            let table = match row.tables[position].get() {
                Some(table) => table,
                None => {
                    let table = join_table(row, &build, &own_keys, &outputs)?;
                    row.tables[position].get_or_init(|| table)
                }
            };
            table.matches(
                row.cx,
                || Columns::of(row, &probe_keys),
                |saved| {
                    row.restore(&outputs, saved);
                    next(row)
                },
            )
        })
    }
}

fn join_table<'q>(
    first: Row<'_, 'q>,
    build: &[Step],
    keys: &[Expression],
    outputs: &[Variable],
) -> Outcome<JoinTable<'q>> {
    let mut account = first.meter.account();
    let table = Table::build(|table| {
        first.each(build, |row| {
            let (key, saved) = (Columns::of(row, keys)?, row.save(outputs));
            account.add(2 * ROW_OVERHEAD, key.values().chain(&saved))?;
            table.insert(row.cx, key, saved)
        })
    });
    account.leave_open();
    table
}
