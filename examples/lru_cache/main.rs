//! A cache that evicts what was used least recently: a map and a doubly linked list that must agree.
//!
//! ```text
//! cargo run --example lru_cache
//! ```

#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::{Rc, Weak};

use ogo::{Invariant, Queryable, ogo_invariant};

/// Keeps the `capacity` entries that were used last.
#[derive(Queryable)]
#[ogo_invariant(
    name = "links mirror each other",
    never = "MATCH (a:Entry)-[:older]->(b) WHERE NOT (b)-[:newer]->(a) RETURN a, b
             UNION
             MATCH (a:Entry)-[:newer]->(b) WHERE NOT (b)-[:older]->(a) RETURN a, b"
)]
#[ogo_invariant(
    name = "the ends are ends",
    holds = "OPTIONAL MATCH ({$1})-[:newest]->(first)
             OPTIONAL MATCH ({$1})-[:oldest]->(last)
             RETURN first.newer IS NULL AND last.older IS NULL AND (first IS NULL) = (last IS NULL)"
)]
#[ogo_invariant(
    name = "the map and the list hold the same entries",
    never = "CALL {
               MATCH ({$1})-[:entries]->(entry) RETURN entry
               UNION ALL
               MATCH ({$1})-[:newest]->()-[:older*0..]->(entry) RETURN entry
             }
             WITH entry, count(*) AS holders WHERE holders <> 2
             RETURN entry"
)]
#[ogo_invariant(name = "entries are under their keys", never = "MATCH ({$1})-[r:entries]->(e) WHERE r.key <> e.key")]
#[ogo_invariant(name = "within capacity", holds = "MATCH ({$1})-[:entries]->(e) RETURN count(e) <= $1.capacity")]
pub struct Cache {
    capacity: usize,
    entries: HashMap<u32, Rc<RefCell<Entry>>>,
    newest: Option<Rc<RefCell<Entry>>>,
    oldest: Weak<RefCell<Entry>>,
}

#[derive(Queryable)]
struct Entry {
    key: u32,
    value: String,
    older: Option<Rc<RefCell<Entry>>>,
    newer: Weak<RefCell<Entry>>,
}

#[ogo_invariant]
impl Cache {
    /// An empty cache.
    pub fn new(capacity: usize) -> Self {
        Self { capacity, entries: HashMap::new(), newest: None, oldest: Weak::new() }
    }

    /// The value under `key`, which counts as a use.
    pub fn get(&mut self, key: u32) -> Option<String> {
        let entry = Rc::clone(self.entries.get(&key)?);
        self.unlink(&entry);
        self.link_as_newest(&entry);
        Some(entry.borrow().value.clone())
    }

    /// Stores `value`, and evicts an entry if there is no room.
    pub fn put(&mut self, key: u32, value: String) {
        let entry = Rc::new(RefCell::new(Entry { key, value, older: None, newer: Weak::new() }));
        self.link_as_newest(&entry);
        if let Some(replaced) = self.entries.insert(key, entry) {
            self.unlink(&replaced);
        }
        if let Some(oldest) = self.oldest.upgrade().filter(|_| self.entries.len() > self.capacity) {
            self.unlink(&oldest);
            self.entries.remove(&oldest.borrow().key);
        }
    }

    // The private helpers leave the map and the list out of step, and are not checked.

    fn unlink(&mut self, entry: &Rc<RefCell<Entry>>) {
        let mut entry = entry.borrow_mut();
        let (older, newer) = (entry.older.take(), std::mem::take(&mut entry.newer));
        match &older {
            Some(older) => older.borrow_mut().newer = newer.clone(),
            None => self.oldest = newer.clone(),
        }
        match newer.upgrade() {
            Some(newer) => newer.borrow_mut().older = older,
            None => self.newest = older,
        }
    }

    fn link_as_newest(&mut self, entry: &Rc<RefCell<Entry>>) {
        let older = self.newest.replace(Rc::clone(entry));
        match &older {
            Some(older) => older.borrow_mut().newer = Rc::downgrade(entry),
            None => self.oldest = Rc::downgrade(entry),
        }
        entry.borrow_mut().older = older;
    }
}

fn main() {
    let mut cache = Cache::new(3);
    (1..=4).for_each(|key| cache.put(key, format!("page {key}")));
    println!("1 is {:?} and 2 is {:?}. Now 3 leaves the map, and stays in the list:\n", cache.get(1), cache.get(2));
    cache.entries.remove(&3);
    if let Err(violation) = cache.check_invariants() {
        println!("{violation}");
    }
}
