//! The table of a hash join.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hasher};
use core::marker::PhantomData;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::context::{Context, Flow, Outcome};
use crate::term::{self, Equality, Equals, Operand, Term};

/// The keys of a table's row, `(first, (second, ()))`, which are compared by `=` with those of a `Probe`.
pub trait Meets<'q, Probe> {
    /// Hashes the row's keys. Gives false if one is null, and so equals nothing.
    fn hash_row(&self, cx: &'q Context, hasher: &mut impl Hasher) -> Outcome<bool>;
    /// The same for the other side.
    fn hash_probe(probe: &Probe, cx: &'q Context, hasher: &mut impl Hasher) -> Outcome<bool>;
    /// Whether all are equal.
    fn meets(&self, cx: &'q Context, probe: &Probe) -> Outcome<bool>;
}

impl<'q> Meets<'q, ()> for () {
    #[inline]
    fn hash_row(&self, _: &'q Context, _: &mut impl Hasher) -> Outcome<bool> {
        Ok(true)
    }

    #[inline]
    fn hash_probe((): &(), _: &'q Context, _: &mut impl Hasher) -> Outcome<bool> {
        Ok(true)
    }

    #[inline]
    fn meets(&self, _: &'q Context, (): &()) -> Outcome<bool> {
        Ok(true)
    }
}

#[inline]
fn hash_key<'q>(
    cx: &'q Context,
    key: Option<&impl Operand<'q>>,
    hashes: bool,
    hasher: &mut impl Hasher,
) -> Outcome<bool> {
    key.filter(|_| hashes).map_or(Ok(()), |key| term::hash(cx, key, hasher))?;
    Ok(key.is_some())
}

impl<'q, A: Equals<'q, B>, NA, B: Operand<'q>, NB, Rest: Meets<'q, Others>, Others> Meets<'q, (Term<B, NB>, Others)>
    for (Term<A, NA>, Rest)
{
    #[inline]
    fn hash_row(&self, cx: &'q Context, hasher: &mut impl Hasher) -> Outcome<bool> {
        Ok(hash_key(cx, self.0.0.as_ref(), A::Judge::HASHES, hasher)? && self.1.hash_row(cx, hasher)?)
    }

    #[inline]
    fn hash_probe(probe: &(Term<B, NB>, Others), cx: &'q Context, hasher: &mut impl Hasher) -> Outcome<bool> {
        Ok(hash_key(cx, probe.0.0.as_ref(), A::Judge::HASHES, hasher)? && Rest::hash_probe(&probe.1, cx, hasher)?)
    }

    #[inline]
    fn meets(&self, cx: &'q Context, probe: &(Term<B, NB>, Others)) -> Outcome<bool> {
        let (Some(a), Some(b)) = (&self.0.0, &probe.0.0) else { return Ok(false) };
        Ok(A::Judge::equals(cx, a, b)? == Some(true) && self.1.meets(cx, &probe.1)?)
    }
}

/// Rows, by the hash of their keys.
pub struct Table<K, Probe, Row> {
    /// Each with the position of the next row that has the same hash.
    rows: Vec<(K, Row, usize)>,
    hashes: Vec<u64>,
    /// A hash, and the position of its first row.
    chains: HashTable<(u64, usize)>,
    hasher: RandomState,
    probe: PhantomData<fn(Probe)>,
}

impl<K, Probe, Row> Table<K, Probe, Row> {
    /// The table of the rows that `fill` inserts.
    #[inline]
    pub fn build(fill: impl FnOnce(&mut Self) -> Flow) -> Outcome<Self> {
        let (rows, hashes, hasher) = (Vec::new(), Vec::new(), RandomState::default());
        let mut table = Self { rows, hashes, chains: HashTable::new(), hasher, probe: PhantomData };
        fill(&mut table)?;
        // Indexing afterwards sizes the hash table once, and going backwards chains the rows in their order.
        table.chains.reserve(table.rows.len(), |&(hash, _)| hash);
        for (position, hash) in core::mem::take(&mut table.hashes).into_iter().enumerate().rev() {
            let chain =
                table.chains.entry(hash, |chain| chain.0 == hash, |chain| chain.0).or_insert((hash, usize::MAX));
            table.rows[position].2 = core::mem::replace(&mut chain.into_mut().1, position);
        }
        Ok(table)
    }

    /// Adds a row.
    #[inline]
    pub fn insert<'q>(&mut self, cx: &'q Context, key: K, row: Row) -> Flow
    where
        K: Meets<'q, Probe>,
    {
        let mut hasher = self.hasher.build_hasher();
        if key.hash_row(cx, &mut hasher)? {
            super::push(&mut self.hashes, hasher.finish());
            super::push(&mut self.rows, (key, row, usize::MAX));
        }
        Ok(())
    }

    /// Visits the rows whose keys equal those that `probe` gives. It is not called if the table is empty.
    #[inline]
    pub fn matches<'q>(
        &self,
        cx: &'q Context,
        probe: impl FnOnce() -> Outcome<Probe>,
        mut visit: impl FnMut(Row) -> Flow,
    ) -> Flow
    where
        K: Meets<'q, Probe>,
        Row: Clone,
    {
        if self.rows.is_empty() {
            return Ok(());
        }
        let (probe, mut hasher) = (probe()?, self.hasher.build_hasher());
        if !K::hash_probe(&probe, cx, &mut hasher)? {
            return Ok(());
        }
        let hash = hasher.finish();
        let mut position = self.chains.find(hash, |chain| chain.0 == hash).map_or(usize::MAX, |chain| chain.1);
        while let Some((key, row, next)) = self.rows.get(position) {
            if key.meets(cx, &probe)? {
                visit(row.clone())?;
            }
            position = *next;
        }
        Ok(())
    }
}
