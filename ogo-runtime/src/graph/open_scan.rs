//! The scan of a graph whose types are not all known.

use alloc::vec::Vec;

use super::roots::first_of;
use super::{AnyNode, Graph, NodeSet, RelationshipId, Roots, Source, SourceVisitor};
use crate::context::{Context, Flow};
use crate::memory::Ref;
use crate::schema::{FieldInfo, Fields, NodeVisitor, Walk, Wanted};

impl<'q, R: Roots<'q>> Graph<'q, R> {
    /// The scan of a graph whose types are not all known, where any node may be met twice.
    pub(crate) fn scan_erased(self, wanted: Wanted, found: &mut dyn FnMut(AnyNode<'q>) -> Flow) -> Flow {
        let mut frontier = Frontier { cx: self.cx, next: first_of(&ANY), seen: NodeSet::default(), stack: Vec::new() };
        self.roots.each(&mut frontier)?;
        frontier.run(wanted, found)
    }
}

const ANY: FieldInfo = FieldInfo::argument("");

struct Frontier<'q> {
    cx: &'q Context,
    next: RelationshipId,
    seen: NodeSet<AnyNode<'q>>,
    stack: Vec<AnyNode<'q>>,
}

impl<'q> Frontier<'q> {
    fn run(mut self, wanted: Wanted, found: &mut dyn FnMut(AnyNode<'q>) -> Flow) -> Flow {
        // A node is marked when it is visited, so one that is also an argument is met within its arena's owner first.
        self.stack.reverse();
        while let Some(node) = self.stack.pop() {
            if !self.seen.insert(node) {
                continue;
            }
            // An argument that is in the store adds nothing to it.
            #[cfg(feature = "store")]
            if self.cx.has_captured(node)? {
                continue;
            }
            if wanted.includes(node.shape()) {
                found(node)?;
            }
            let siblings = self.stack.len();
            node.neighbours(self.cx, &[], |child| {
                self.stack.push(child);
                Ok(())
            })?;
            self.stack[siblings..].reverse();
        }
        Ok(())
    }
}

impl<'q> SourceVisitor<'q> for Frontier<'q> {
    fn source<Sight, T: Walk<Sight> + ?Sized>(&mut self, source: Source<'q, T, Sight>) -> Flow {
        self.next = first_of(source.site.field);
        source.nodes(self)
    }
}

impl<'q> NodeVisitor<'q> for Frontier<'q> {
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        self.object(AnyNode::new::<Sight, T>(node))
    }

    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        self.stack.push(AnyNode::from_erased(self.next.advance().identify(self.cx, node.at())));
        Ok(())
    }
}
