//! Properties, in columns.
//!
//! Each 64 consecutive nodes or relationships share a page, which has a column for each key that one of them has. A
//! column holds only the values that exist, so rare keys cost as little as common ones.

use std::borrow::Cow;
use std::mem;

use ogo_runtime::dynamic::store::{Property, Symbol};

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

impl Columns {
    #[inline]
    pub fn get(&self, owner: u32, key: Symbol) -> Option<Cow<'_, Property>> {
        let (page, bit) = place(owner);
        let page = self.pages.get(page)?;
        let column = &page[page.binary_search_by_key(&key, |column| column.key).ok()?];
        (column.present & bit != 0).then(|| match &column.values {
            Values::Integers(integers) => Cow::Owned(Property::Integer(integers[column.rank(bit)])),
            Values::Mixed(values) => Cow::Borrowed(&values[column.rank(bit)]),
        })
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
