//! `(n {$2})` and `(n {[]2})`.

use super::DynamicGraph;
use crate::context::Flow;
use crate::error::ErrorKind;
use crate::graph::{AnyNode, Objects, Source};
use crate::schema::{Eyes, Walk};
use crate::value::Val;

/// The nodes of an argument: objects, or values that an earlier query returned.
pub struct Given<'r, 'q, T: ?Sized, Sight> {
    graph: &'r DynamicGraph<'q>,
    source: Source<'q, T, Sight>,
    may_be_several: bool,
}

impl<T: ?Sized, Sight> Clone for Given<'_, '_, T, Sight> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, Sight> Copy for Given<'_, '_, T, Sight> {}

impl<'q> DynamicGraph<'q> {
    /// The node that an argument is, or with `each` those that it holds.
    pub fn given<T: ?Sized, Sight>(&self, source: Source<'q, T, Sight>, each: bool) -> Given<'_, 'q, T, Sight> {
        Given { graph: self, source, may_be_several: each }
    }

    /// Visits the node that a value is, or those in a list.
    pub fn nodes_in(&self, value: &Val<'q>, may_be_several: bool, visit: super::graph::Visit<'_, 'q>) -> Flow {
        match value {
            Val::Null => Ok(()),
            Val::Node(node) => self.as_it_is_now(*node).map_or(Ok(()), visit),
            Val::List(items) if may_be_several => items.iter().try_for_each(|item| self.nodes_in(item, true, visit)),
            other => Err(other.mismatch(self.cx, "a node pattern", "a node as its argument")),
        }
    }

    /// The stored node that a snapshot was taken of, if it is in the graph. An object is itself.
    fn as_it_is_now(&self, node: AnyNode<'q>) -> Option<AnyNode<'q>> {
        #[cfg(feature = "store")]
        if let Some(record) = node.record() {
            return self.store.and_then(|store| Some(store.node(store.find_node(record)?)));
        }
        Some(node)
    }
}

impl<'q, T: Walk<Sight> + ?Sized, Sight: Eyes> Objects<'q> for Given<'_, 'q, T, Sight> {
    type Node = AnyNode<'q>;
    const MAY_REPEAT: bool = T::MANY || !T::FORM.holds_nodes();
    const HAVE_KEYS: bool = <Source<'q, T, Sight> as Objects<'q>>::HAVE_KEYS;
    const MAY_BE_ANY: bool = !T::FORM.holds_nodes() || <Source<'q, T, Sight> as Objects<'q>>::MAY_BE_ANY;

    fn all(self, mut visit: impl FnMut(AnyNode<'q>) -> Flow) -> Flow {
        let Source { at, site, .. } = self.source;
        if const { !T::FORM.holds_nodes() } {
            self.graph.nodes_in(&T::value(at, site)?, self.may_be_several, &mut visit)
        } else if T::MANY && !self.may_be_several {
            Err(site.fail(ErrorKind::InvalidType, format_args!("can hold several nodes; write `{{[]2}}` for each")))
        } else {
            self.source.all(visit)
        }
    }
}
