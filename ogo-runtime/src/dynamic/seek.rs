//! Finding nodes by the value of a property.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hasher};

use foldhash::quality::FixedState;

use super::graph::Visit;
use super::{DynamicGraph, NameId};
use crate::context::{Flow, Outcome};
use crate::graph::AnyNode;
use crate::value::{Val, compare};

/// An index costs about as much as this many scans, so a search that is repeated more often makes itself one.
const SCANS_BEFORE_INDEXING: usize = 4;

/// The state of one place in a query that searches, always for the same label and key.
#[derive(Default)]
pub struct Seeker<'q> {
    examined: u64,
    #[cfg(feature = "store")]
    stored: Search<'q>,
    objects: Search<'q>,
}

/// A hash that is the same for values that are equal in Cypher.
pub(super) fn fingerprint(value: &Val<'_>) -> u32 {
    let mut hasher = FixedState::default().build_hasher();
    compare::hash(value, &mut hasher);
    hasher.finish() as u32
}

impl<'q> Seeker<'q> {
    /// How many nodes it has looked at.
    pub fn examined(&self) -> u64 {
        self.examined
    }

    /// `MATCH (n:label {key: value})`
    pub fn find(
        &mut self,
        graph: &DynamicGraph<'q>,
        label: Option<NameId>,
        key: NameId,
        value: Val<'q>,
    ) -> Outcome<Vec<AnyNode<'q>>> {
        let mut found = Vec::new();
        if let Val::Null = value {
            return Ok(found);
        }
        let mut examined = 0;
        let mut consider = |node| {
            examined += 1;
            #[cfg(feature = "store")]
            if graph.cx.has_deleted(node) {
                return Ok(());
            }
            let is_equal = compare::equals(graph.cx, &graph.node_property(&node, key)?, &value)?;
            found.extend((is_equal == Some(true)).then_some(node));
            Ok(())
        };
        let wanted = fingerprint(&value);
        #[cfg(feature = "store")]
        if let Some(store) = graph.store {
            match self.ask_store(graph, label, key, wanted) {
                Some(mut candidates) => candidates.try_for_each(&mut consider)?,
                None => {
                    let label = graph.stored_label(label).flatten();
                    let scan = |mut visit: Visit<'_, 'q>| store.scan(label, &mut visit);
                    if store.editor().is_some() && self.stored.scans == SCANS_BEFORE_INDEXING {
                        // The store could not index it, and an index of our own would miss what is written.
                        self.stored.scans = 0;
                    }
                    self.stored.search(graph, key, wanted, &scan, &mut consider)?;
                }
            }
        }
        self.objects.search(graph, key, wanted, &|mut visit| graph.scan_objects(label, &mut visit), &mut consider)?;
        self.examined += examined;
        Ok(found)
    }

    /// The stored nodes that may match, if the store can tell without a scan.
    #[cfg(feature = "store")]
    fn ask_store(
        &self,
        graph: &DynamicGraph<'q>,
        label: Option<NameId>,
        key: NameId,
        fingerprint: u32,
    ) -> Option<impl Iterator<Item = AnyNode<'q>> + use<'q>> {
        let store = graph.store?;
        let nodes = match (graph.stored_label(label), graph.names[key].symbol) {
            (Some(label), Some(key)) => {
                // Only the store can keep an index in step with what the query writes.
                if let Some(editor) = store.editor().filter(|_| self.stored.scans == SCANS_BEFORE_INDEXING) {
                    editor.index_for_now(label, key);
                }
                store.storage().candidates(label, key, fingerprint)?
            }
            _ => Vec::new(),
        };
        Some(nodes.into_iter().map(|node| store.node(node)))
    }
}

/// Scans some nodes at first, and indexes them if it is asked again and again.
#[derive(Default)]
struct Search<'q> {
    scans: usize,
    /// Sorted by fingerprint.
    index: Option<Vec<(u32, AnyNode<'q>)>>,
}

impl<'q> Search<'q> {
    /// Visits the nodes of `scan` whose property may have the fingerprint `wanted`.
    fn search(
        &mut self,
        graph: &DynamicGraph<'q>,
        key: NameId,
        wanted: u32,
        scan: &dyn Fn(Visit<'_, 'q>) -> Flow,
        visit: Visit<'_, 'q>,
    ) -> Flow {
        if self.scans < SCANS_BEFORE_INDEXING {
            self.scans += 1;
            return scan(visit);
        }
        let index = match &mut self.index {
            Some(index) => index,
            unbuilt => {
                let mut index = Vec::new();
                scan(&mut |node| {
                    let value = graph.node_property(&node, key)?;
                    index.extend((!matches!(value, Val::Null)).then(|| (fingerprint(&value), node)));
                    Ok(())
                })?;
                index.sort_by_key(|entry| entry.0);
                unbuilt.insert(index)
            }
        };
        let from = &index[index.partition_point(|entry| entry.0 < wanted)..];
        from.iter().take_while(|entry| entry.0 == wanted).try_for_each(|entry| visit(entry.1))
    }
}
