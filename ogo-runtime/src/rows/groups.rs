//! Grouping and `DISTINCT`.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::context::{Context, Flow, Outcome};
use crate::term::{self, Equality, Equals, Peek, Term};
use crate::value::Number;

/// Terms that say which group a row is in: `(first, (second, ()))`.
pub trait Key<'q> {
    /// Hashes them.
    fn hash(&self, cx: &'q Context, hasher: &mut impl Hasher) -> Flow;
    /// Whether they name the same group. Here null equals null.
    fn equivalent(&self, cx: &'q Context, other: &Self) -> Outcome<bool>;

    /// The first term, if it is a number.
    #[inline(always)]
    fn number(&self) -> Option<Number> {
        None
    }
}

impl<'q> Key<'q> for () {
    #[inline]
    fn hash(&self, _: &'q Context, _: &mut impl Hasher) -> Flow {
        Ok(())
    }

    #[inline]
    fn equivalent(&self, _: &'q Context, (): &()) -> Outcome<bool> {
        Ok(true)
    }
}

impl<'q, T: Equals<'q, T>, N, Rest: Key<'q>> Key<'q> for (Term<T, N>, Rest) {
    #[inline(always)]
    fn number(&self) -> Option<Number> {
        if let Peek::Number(number) = self.0.0.as_ref()?.peek() { Some(number) } else { None }
    }

    #[inline]
    fn hash(&self, cx: &'q Context, hasher: &mut impl Hasher) -> Flow {
        match &self.0.0 {
            Some(value) if const { T::Judge::HASHES } => term::hash(cx, value, hasher)?,
            _ => hasher.write_u8(2),
        }
        self.1.hash(cx, hasher)
    }

    #[inline]
    fn equivalent(&self, cx: &'q Context, other: &Self) -> Outcome<bool> {
        let first = match (&self.0.0, &other.0.0) {
            (Some(a), Some(b)) => T::Judge::equivalent(cx, a, b)?,
            (a, b) => a.is_none() && b.is_none(),
        };
        Ok(first && self.1.equivalent(cx, &other.1)?)
    }
}

/// A state for each key, in the order that the keys first came.
pub struct Groups<K, State> {
    groups: Vec<(K, State)>,
    /// The hash of each key, and its position in `groups`. It stays empty while the keys are rising numbers, as
    /// ids often are, since each is then new or the same as the last.
    positions: HashTable<(u64, usize)>,
    hasher: RandomState,
}

impl<K, State> Default for Groups<K, State> {
    #[inline]
    fn default() -> Self {
        Self { groups: Vec::new(), positions: HashTable::new(), hasher: RandomState::default() }
    }
}

impl<K, State> Groups<K, State> {
    /// The position of the group of `key`, which `start` begins if it is new.
    #[inline]
    pub fn find<'q>(&mut self, cx: &'q Context, key: K, start: impl FnOnce() -> State) -> Outcome<usize>
    where
        K: Key<'q>,
    {
        if self.positions.is_empty() {
            let last = self.groups.last().map(|(last, _)| last);
            let rises = |number: Number| last.and_then(K::number).is_none_or(|last| number.order(last).is_gt());
            if key.number().is_some_and(rises) {
                super::push(&mut self.groups, (key, start()));
                return Ok(self.groups.len() - 1);
            }
            if let Some(last) = last {
                if key.equivalent(cx, last)? {
                    return Ok(self.groups.len() - 1);
                }
                self.positions = index_all(cx, &self.hasher, &self.groups)?;
            }
        }
        let hash = hash_of(cx, &self.hasher, &key)?;
        let mut is_same = Ok(false);
        // `iter_hash` would read better, but is not inlined.
        let found = self.positions.find(hash, |&(other, position)| {
            other == hash && {
                is_same = self.groups[position].0.equivalent(cx, &key);
                !matches!(is_same, Ok(false))
            }
        });
        if let Some(&(_, position)) = found {
            return is_same.map(|_| position);
        }
        let position = self.groups.len();
        super::push(&mut self.groups, (key, start()));
        index(&mut self.positions, hash, position);
        Ok(position)
    }

    /// The state of a group.
    #[inline]
    pub fn state(&mut self, position: usize) -> &mut State {
        &mut self.groups[position].1
    }

    /// Visits the groups.
    #[inline]
    pub fn finish(self, visit: impl FnMut((K, State)) -> Flow) -> Flow {
        self.groups.into_iter().try_for_each(visit)
    }
}

#[inline(always)]
fn hash_of<'q>(cx: &'q Context, hasher: &RandomState, key: &impl Key<'q>) -> Outcome<u64> {
    let mut hasher = hasher.build_hasher();
    key.hash(cx, &mut hasher).map(|()| hasher.finish())
}

#[inline(never)]
fn index_all<'q, K: Key<'q>, State>(
    cx: &'q Context,
    hasher: &RandomState,
    groups: &[(K, State)],
) -> Outcome<HashTable<(u64, usize)>> {
    let mut positions = HashTable::with_capacity(groups.len().max(ROOM));
    for (position, (key, _)) in groups.iter().enumerate() {
        index(&mut positions, hash_of(cx, hasher, key)?, position);
    }
    Ok(positions)
}

/// What a table starts with, which skips its smallest steps of growth.
const ROOM: usize = 28;

#[inline]
fn index(positions: &mut HashTable<(u64, usize)>, hash: u64, position: usize) {
    if position == 0 {
        positions.reserve(ROOM, |&(hash, _)| hash);
    }
    positions.insert_unique(hash, (hash, position), |&(hash, _)| hash);
}

/// The keys that have come so far.
pub type Seen<K> = Groups<K, ()>;

impl<K> Seen<K> {
    /// Adds `key`, and tells whether it is new.
    #[inline]
    pub fn insert<'q>(&mut self, cx: &'q Context, key: K) -> Outcome<bool>
    where
        K: Key<'q>,
    {
        let before = self.groups.len();
        Ok(self.find(cx, key, || ())? == before)
    }
}
