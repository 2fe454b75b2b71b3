//! A list of relationships for each node, all in one vector.
//!
//! A list that outgrows its place moves to the end, and the gaps that lists leave are closed once they add up to a
//! share of the whole. So adding takes constant time on average, and a list costs eight bytes beside its entries.

use std::ops::Range;

use ogo_runtime::dynamic::store::{Adjacent, NodeKey};

use crate::growth::{narrow, reserve, slot};

#[derive(Clone, Default)]
pub struct Adjacency {
    lists: Vec<List>,
    entries: Vec<Adjacent>,
    /// How many entries are in the place of no list.
    gaps: usize,
}

#[derive(Clone, Copy, Default)]
struct List {
    start: u32,
    len: u32,
}

impl List {
    fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    /// The size of its place: its length, rounded up to four significant bits.
    fn room(self) -> usize {
        let len = self.len as usize;
        len.next_multiple_of(1 << (len / 8).max(1).ilog2())
    }
}

impl Adjacency {
    #[inline]
    pub fn of(&self, node: NodeKey) -> &[Adjacent] {
        self.lists.get(node.0 as usize).map_or(&[], |list| &self.entries[list.range()])
    }

    /// Lengthens a node's list by one entry, which the caller must fill.
    pub fn lengthen(&mut self, node: NodeKey) -> &mut [Adjacent] {
        if self.gaps > self.size() / 2 + 1024 {
            self.close_gaps();
        }
        let old = *slot(&mut self.lists, node.0 as usize);
        let mut new = List { len: old.len + 1, ..old };
        if new.room() > old.room() {
            let end = self.entries.len();
            let is_last = old.start as usize + old.room() == end;
            let start = if is_last { old.start as usize } else { end };
            new.start = narrow(start + new.room(), "relationships") - new.room() as u32;
            reserve(&mut self.entries, start + new.room() - end);
            if !is_last {
                self.entries.extend_from_within(old.range());
                self.gaps += old.room();
            }
            self.entries.resize(start + new.room(), Adjacent::default());
        }
        self.lists[node.0 as usize] = new;
        &mut self.entries[new.range()]
    }

    /// Whether [`Self::extend`] is quicker for this many entries than adding each.
    pub fn prefers_batch(&self, entries: usize) -> bool {
        entries > self.size() / 8 + 64
    }

    /// Appends entries to their nodes' lists, and lays all lists out anew. Unlike [`Self::lengthen`], no step waits for
    /// the memory that the last one read.
    pub fn extend(&mut self, added: impl Iterator<Item = (NodeKey, Adjacent)> + Clone) {
        let old = self.lists.clone();
        added.clone().for_each(|(node, _)| slot(&mut self.lists, node.0 as usize).len += 1);
        let mut entries = Vec::with_capacity(self.lists.iter().map(|list| list.room()).sum());
        narrow(entries.capacity(), "relationships");
        for (at, list) in self.lists.iter_mut().enumerate() {
            let (kept, start) = (old.get(at).copied().unwrap_or_default(), entries.len());
            entries.extend_from_slice(&self.entries[kept.range()]);
            entries.resize(start + list.room(), Adjacent::default());
            *list = List { start: start as u32, len: kept.len };
        }
        for (node, entry) in added {
            let list = &mut self.lists[node.0 as usize];
            entries[list.range().end] = entry;
            list.len += 1;
        }
        (self.entries, self.gaps) = (entries, 0);
    }

    /// Shows each list to `arrange`.
    pub fn arrange(&mut self, arrange: impl Fn(&mut [Adjacent])) {
        self.lists.iter().for_each(|list| arrange(&mut self.entries[list.range()]));
    }

    /// Drops entries from a node's list, keeping the order of the rest.
    pub fn retain(&mut self, node: NodeKey, keep: impl Fn(Adjacent) -> bool) {
        let Some(list) = self.lists.get_mut(node.0 as usize) else { return };
        let (entries, room, mut kept) = (&mut self.entries[list.range()], list.room(), 0);
        for at in 0..entries.len() {
            entries[kept] = entries[at];
            kept += usize::from(keep(entries[at]));
        }
        list.len = kept as u32;
        self.gaps += room - list.room();
    }

    /// Closes the gaps unless they are few.
    pub fn tidy(&mut self) {
        if self.gaps > self.size() / 16 + 1024 {
            self.close_gaps();
        }
    }

    /// How much work it is to close the gaps.
    fn size(&self) -> usize {
        self.entries.len() - self.gaps + self.lists.len()
    }

    fn close_gaps(&mut self) {
        let mut entries = Vec::with_capacity(self.entries.len() - self.gaps);
        for list in &mut self.lists {
            let start = entries.len();
            entries.extend_from_slice(&self.entries[list.range()]);
            entries.resize(start + list.room(), Adjacent::default());
            list.start = start as u32;
        }
        (self.entries, self.gaps) = (entries, 0);
    }
}
