//! Properties, in columns.
//!
//! Each 64 consecutive nodes or relationships share a page, which has a column for each key that one of them has. A
//! column holds only the values that exist, so rare keys cost as little as common ones.

use std::borrow::Cow;
use std::mem;

use ogo_runtime::dynamic::store::{Lent, Property, Symbol};

use crate::growth::slot;

#[derive(Clone, Default)]
pub struct Columns {
    /// The columns of each page are sorted by key, and none is empty.
    pages: Vec<Vec<Column>>,
}

#[derive(Clone)]
struct Column {
    key: Symbol,
    /// A bit for each owner that has a value.
    present: u64,
    values: Values,
}

#[derive(Clone)]
enum Values {
    Integers(Vec<i64>),
    Mixed(Vec<Property>),
}

fn place(owner: u32) -> (usize, u64) {
    (owner as usize / 64, 1 << (owner % 64))
}

/// A key is at the same place in most pages. A plain search is then predicted, where a binary one waits for each load.
#[inline(always)]
fn find(page: &[Column], key: Symbol) -> Option<&Column> {
    const FEW: usize = 16;
    let from = if page.len() > FEW { page.partition_point(|column| column.key < key) } else { 0 };
    page[from..].iter().take(FEW).find(|column| column.key == key)
}

impl Columns {
    #[inline]
    pub fn get(&self, owner: u32, key: Symbol) -> Option<Cow<'_, Property>> {
        match self.lend(owner, key) {
            Lent::Integer(integer) => Some(Cow::Owned(Property::Integer(integer))),
            Lent::Other(value) => Some(Cow::Borrowed(value)),
            Lent::Nothing => None,
        }
    }

    #[inline(always)]
    pub fn lend(&self, owner: u32, key: Symbol) -> Lent<'_> {
        let (page, bit) = place(owner);
        let column = self.pages.get(page).and_then(|page| find(page, key));
        let Some(column) = column.filter(|column| column.present & bit != 0) else { return Lent::Nothing };
        let rank = if column.present == u64::MAX { owner as usize % 64 } else { column.rank(bit) };
        match &column.values {
            Values::Integers(integers) => Lent::Integer(integers[rank]),
            Values::Mixed(values) => Lent::Other(&values[rank]),
        }
    }

    pub fn keys(&self, owner: u32) -> impl Iterator<Item = Symbol> {
        let (page, bit) = place(owner);
        self.pages
            .get(page)
            .into_iter()
            .flatten()
            .filter(move |column| column.present & bit != 0)
            .map(|column| column.key)
    }

    /// Sets or removes a value, and gives the one that was there.
    pub fn replace(&mut self, owner: u32, key: Symbol, value: Option<Property>) -> Option<Property> {
        let (page, bit) = place(owner);
        let page = if value.is_some() { slot(&mut self.pages, page) } else { self.pages.get_mut(page)? };
        let at = match page.binary_search_by_key(&key, |column| column.key) {
            Ok(at) => at,
            Err(_) if value.is_none() => return None,
            Err(at) => {
                page.reserve_exact(1);
                page.insert(at, Column { key, present: 0, values: Values::Integers(Vec::new()) });
                at
            }
        };
        let column = &mut page[at];
        if let Some(value) = value {
            return column.put(bit, value);
        }
        let old = column.take(bit);
        if column.present == 0 {
            page.remove(at);
        }
        old
    }

    /// Removes all values of an owner.
    pub fn clear(&mut self, owner: u32) {
        let (page, bit) = place(owner);
        if let Some(page) = self.pages.get_mut(page) {
            page.retain_mut(|column| {
                column.take(bit);
                column.present != 0
            });
        }
    }
}

impl Column {
    /// How many values come before that of an owner.
    #[inline]
    fn rank(&self, bit: u64) -> usize {
        (self.present & (bit - 1)).count_ones() as usize
    }

    fn take(&mut self, bit: u64) -> Option<Property> {
        if self.present & bit == 0 {
            return None;
        }
        self.present &= !bit;
        let rank = self.rank(bit);
        Some(match &mut self.values {
            Values::Integers(integers) => Property::Integer(integers.remove(rank)),
            Values::Mixed(values) => values.remove(rank),
        })
    }

    fn put(&mut self, bit: u64, value: Property) -> Option<Property> {
        let (rank, is_new) = (self.rank(bit), self.present & bit == 0);
        self.present |= bit;
        match (&mut self.values, value) {
            (Values::Integers(integers), Property::Integer(integer)) => {
                put(integers, rank, integer, is_new).map(Property::Integer)
            }
            (Values::Mixed(values), value) => put(values, rank, value, is_new),
            (Values::Integers(integers), value) => {
                let mut values = mem::take(integers).into_iter().map(Property::Integer).collect();
                let old = put(&mut values, rank, value, is_new);
                self.values = Values::Mixed(values);
                old
            }
        }
    }
}

/// Inserts a value that is new, and else replaces the old one.
fn put<T>(values: &mut Vec<T>, rank: usize, value: T, is_new: bool) -> Option<T> {
    if is_new {
        values.insert(rank, value);
        return None;
    }
    Some(mem::replace(&mut values[rank], value))
}
