//! Comparing tables.

use crate::datum::Datum;

pub type Row = Vec<Datum>;

/// How many rows a message shows of each kind.
const SHOWN: usize = 5;

pub fn same_columns(expected: &[String], found: &[String]) -> Result<(), String> {
    if expected == found { Ok(()) } else { Err(format!("expected the columns {expected:?}, found {found:?}")) }
}

pub fn same_bag(expected: &[Row], found: &[Row]) -> Result<(), String> {
    let (missing, unexpected) = (without(expected, found), without(found, expected));
    if missing.is_empty() && unexpected.is_empty() {
        return Ok(());
    }
    let lines = |kind: &'static str, rows: &[&Row]| -> String {
        rows.iter().take(SHOWN).map(|row| format!("\n{kind} {row:?}")).collect()
    };
    let (missing, unexpected) = (lines("missing   ", &missing), lines("unexpected", &unexpected));
    Err(format!("expected {} rows, found {}{missing}{unexpected}", expected.len(), found.len()))
}

pub fn same_sequence(expected: &[Row], found: &[Row]) -> Result<(), String> {
    same_bag(expected, found)?;
    match expected.iter().zip(found).position(|(expected, found)| expected != found) {
        Some(at) => Err(format!("out of order: row {} should be {:?}, and is {:?}", at + 1, expected[at], found[at])),
        None => Ok(()),
    }
}

/// The difference of two bags.
pub fn without<'r>(all: &'r [Row], taken: &[Row]) -> Vec<&'r Row> {
    let mut counts = std::collections::BTreeMap::<&Row, usize>::new();
    taken.iter().for_each(|row| *counts.entry(row).or_default() += 1);
    let mut take = |row: &Row| counts.get_mut(row).filter(|count| **count > 0).map(|count| *count -= 1).is_some();
    all.iter().filter(|row| !take(row)).collect()
}
