//! The keys of groups, of `DISTINCT` and of joins.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use ogo_runtime::context::{Flow, Outcome};
use ogo_runtime::value::{Number, Val, compare};

use super::expression::Expression;
use crate::machine::Row;

/// Distinct keys of any number of columns, numbered in the order that they came.
///
/// A key is evaluated where it will stay if it is new, so that looking one up moves and allocates nothing.
pub struct Keys<'q> {
    width: usize,
    len: usize,
    /// The columns of each key, and then of the latest to be evaluated.
    values: Vec<Val<'q>>,
    /// The hash of each key, and its number.
    numbers: HashTable<(u64, usize)>,
    hasher: RandomState,
}

impl<'q> Keys<'q> {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            len: 0,
            values: vec![Val::Null; width],
            numbers: HashTable::new(),
            hasher: RandomState::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[Val<'q>] {
        &self.values[number * self.width..][..self.width]
    }

    /// The number of the row's key, if it has come before.
    #[inline]
    pub fn find(&mut self, row: Row<'_, 'q>, columns: &[Expression]) -> Outcome<Option<usize>> {
        self.look_up(row, columns).map(Result::ok)
    }

    /// The number of the row's key, which for a new one is what [`Self::len`] was.
    #[inline]
    pub fn find_or_add(&mut self, row: Row<'_, 'q>, columns: &[Expression]) -> Outcome<usize> {
        Ok(self.look_up(row, columns)?.unwrap_or_else(|hash| {
            self.numbers.insert_unique(hash, (hash, self.len), |&(hash, _)| hash);
            (0..self.width).for_each(|_| self.values.push(Val::Null));
            self.len += 1;
            self.len - 1
        }))
    }

    /// The number of the row's key, or else its hash.
    fn look_up(&mut self, row: Row<'_, 'q>, columns: &[Expression]) -> Outcome<Result<usize, u64>> {
        let (known, latest) = self.values.split_at_mut(self.len * self.width);
        let mut hasher = self.hasher.build_hasher();
        for (place, column) in latest.iter_mut().zip(columns) {
            evaluate(row, column, place)?;
            match *place {
                Val::Number(Number::Integer(integer)) => Number::Integer(integer).hash_into(&mut hasher),
                _ => compare::hash(place, &mut hasher),
            }
        }
        let hash = hasher.finish();
        let is_same = |&(other, number): &(u64, usize)| {
            other == hash && known[number * self.width..].iter().zip(&*latest).all(|(a, b)| compare::equivalent(a, b))
        };
        Ok(self.numbers.find(hash, is_same).map(|&(_, number)| number).ok_or(hash))
    }
}

/// Puts the value of a key in its place, and fails if it cannot be told from others.
#[inline(always)]
pub fn evaluate<'q>(row: Row<'_, 'q>, column: &Expression, place: &mut Val<'q>) -> Flow {
    if !matches!(place, Val::Null | Val::Number(_)) {
        *place = Val::Null;
    }
    column.read_into(row, place)?;
    match place {
        Val::Number(_) | Val::Text(_) | Val::Node(_) => Ok(()),
        other => compare::require_comparable(row.cx, other),
    }
}
