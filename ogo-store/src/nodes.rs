//! Nodes and their labels.

use foldhash::HashMap;
use ogo_runtime::dynamic::store::{NodeKey, Symbol};

use crate::growth::{narrow, slot};
use crate::number_set::NumberSet;

#[derive(Clone, Default)]
pub struct Nodes {
    records: Vec<Record>,
    all: NumberSet,
    by_label: HashMap<Symbol, NumberSet>,
    freed: Vec<NodeKey>,
    /// Each combination of labels that a node has had, once.
    label_lists: Vec<Box<[Symbol]>>,
    label_list_numbers: HashMap<Box<[Symbol]>, u32>,
}

#[derive(Clone, Copy, Default)]
struct Record {
    /// A position in `label_lists`.
    labels: u32,
    generation: u32,
}

impl Nodes {
    /// Those with a label, or all.
    pub fn with(&self, label: Option<Symbol>) -> Option<&NumberSet> {
        label.map_or(Some(&self.all), |label| self.by_label.get(&label))
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn is_in_use(&self, label: Symbol) -> bool {
        self.by_label.get(&label).is_some_and(|nodes| !nodes.is_empty())
    }

    pub fn generation(&self, node: NodeKey) -> Option<u32> {
        self.all.contains(node.0).then(|| self.records[node.0 as usize].generation)
    }

    #[inline]
    pub fn labels(&self, node: NodeKey) -> &[Symbol] {
        &self.label_lists[self.records[node.0 as usize].labels as usize]
    }

    /// No label may be given twice.
    pub fn add(&mut self, labels: &[Symbol]) -> NodeKey {
        let node = self.new_key(labels);
        self.all.insert(node.0);
        for &label in labels {
            self.by_label.entry(label).or_default().insert(node.0);
        }
        node
    }

    /// A key that is not counted, and that no search finds.
    pub fn add_hidden(&mut self) -> NodeKey {
        self.new_key(&[])
    }

    fn new_key(&mut self, labels: &[Symbol]) -> NodeKey {
        let list = self.intern(labels);
        let node = self.freed.pop().unwrap_or_else(|| NodeKey(narrow(self.records.len(), "nodes")));
        slot(&mut self.records, node.0 as usize).labels = list;
        node
    }

    pub fn remove(&mut self, node: NodeKey) {
        let record = &mut self.records[node.0 as usize];
        record.generation = record.generation.wrapping_add(1);
        for &label in &self.label_lists[record.labels as usize] {
            self.by_label.entry(label).or_default().remove(node.0);
        }
        self.all.remove(node.0);
        self.freed.push(node);
    }

    /// No label may be given twice.
    pub fn relabel(&mut self, node: NodeKey, labels: &[Symbol]) {
        let list = self.intern(labels);
        let old = std::mem::replace(&mut self.records[node.0 as usize].labels, list);
        for &label in &self.label_lists[old as usize] {
            self.by_label.entry(label).or_default().remove(node.0);
        }
        for &label in labels {
            self.by_label.entry(label).or_default().insert(node.0);
        }
    }

    fn intern(&mut self, labels: &[Symbol]) -> u32 {
        self.label_list_numbers.get(labels).copied().unwrap_or_else(|| {
            let number = narrow(self.label_lists.len(), "combinations of labels");
            self.label_lists.push(labels.into());
            self.label_list_numbers.insert(labels.into(), number);
            number
        })
    }
}
