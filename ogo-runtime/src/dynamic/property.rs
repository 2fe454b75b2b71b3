//! `base.name`, with a name that was resolved before the first row.

use super::{DynamicGraph, NameId};
use crate::context::Outcome;
use crate::graph::{AnyNode, AnyRelationship};
use crate::probe::Probe;
use crate::term::{AnyTerm, Operand, Term};
use crate::value::{Small, Val, operators};

impl<'q> DynamicGraph<'q> {
    /// A property of any value.
    pub fn property(&self, base: &Val<'q>, key: NameId) -> Outcome<Val<'q>> {
        match base {
            Val::Node(node) => self.node_property(node, key),
            Val::Relationship(link) => self.relationship_property(link, key),
            other => operators::property(self.cx, other.clone(), self.names[key].text, self.names[key].hash),
        }
    }

    /// A property of a node, if it can be read without making a [`Val`].
    #[inline]
    pub fn small_property(&self, node: AnyNode<'q>, key: NameId) -> Small {
        let key = &self.names[key];
        #[cfg(feature = "store")]
        match node.record() {
            Some(record) => return record.lent_property(key.symbol).map_or(Small::Other, Small::taken_from),
            None if self.cx.has_deleted(node) => return Small::Other,
            None => {}
        }
        node.small_field(self.cx, key.hash)
    }

    #[inline(always)]
    pub(super) fn node_property(&self, node: &AnyNode<'q>, key: NameId) -> Outcome<Val<'q>> {
        #[cfg(feature = "store")]
        if let Some(value) = node.record().and_then(|record| record.lent_property(self.names[key].symbol)) {
            return Ok(value);
        }
        self.any_node_property(node.copied(), key)
    }

    fn any_node_property(&self, node: AnyNode<'q>, key: NameId) -> Outcome<Val<'q>> {
        let key = &self.names[key];
        #[cfg(feature = "store")]
        if let Some(record) = node.record() {
            return record.resolved_property(self.cx, key.hash, key.symbol);
        }
        #[cfg(feature = "store")]
        self.cx.require_undeleted(node)?;
        node.property(self.cx, key.hash)
    }

    #[inline]
    fn relationship_property(&self, link: &AnyRelationship<'q>, key: NameId) -> Outcome<Val<'q>> {
        let key = &self.names[key];
        #[cfg(feature = "store")]
        if let Some(record) = link.record() {
            return record
                .lent_property(key.symbol)
                .map_or_else(|| record.resolved_property(self.cx, key.hash, key.symbol), Ok);
        }
        link.property(self.cx, key.hash)
    }
}

/// Reads a property of a term without making a [`Val`] of it, where its type allows. See [`crate::probe`].
pub trait ReadProperty<'q> {
    /// The property.
    fn read_property(self, graph: &DynamicGraph<'q>, key: NameId) -> Outcome<AnyTerm<'q>>;
}

macro_rules! read_property {
    ($([$($refs:tt)+] [$($generics:tt)*] $type:ty, |$graph:ident, $base:ident, $key:ident| $read:expr;)*) => {$(
        impl<'q, Null, $($generics)*> ReadProperty<'q> for $($refs)+ Probe<&Term<$type, Null>> {
            #[inline(always)]
            fn read_property(self, $graph: &DynamicGraph<'q>, $key: NameId) -> Outcome<AnyTerm<'q>> {
                let Some($base) = &self.0.0 else { return Ok(Term::NULL) };
                Ok(Term::dynamic($read?))
            }
        }
    )*};
}

read_property! {
    [&&] [] AnyNode<'q>, |graph, node, key| graph.node_property(node, key);
    [&&] [] AnyRelationship<'q>, |graph, link, key| graph.relationship_property(link, key);
    [&&] [] Val<'q>, |graph, value, key| graph.property(value, key);
    [&] [T: Operand<'q>] T, |graph, other, key| graph.property(&other.clone().into_val(graph.cx)?, key);
}
