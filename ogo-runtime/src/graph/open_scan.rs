//! The scan of a graph whose types are not all known.

use alloc::vec::Vec;

use super::roots::first_of;
use super::{AnyNode, Graph, NodeSet, OwnedScan, Receiver, RelationshipId, Roots, Source, SourceVisitor};
use crate::context::{Context, Flow};
use crate::memory::Ref;
use crate::schema::{FieldInfo, Fields, Form, NodeVisitor, Shape, Walk, Wanted};

impl<'q, R: Roots<'q>> Graph<'q, R> {
    /// Scans first what the root owns. Only if that holds other pointers does it note which nodes it has seen.
    #[inline(always)]
    pub(crate) fn scan_erased(self, wanted: Wanted, found: Found<'_, 'q>) -> Flow {
        if self.may_overlap() {
            let mut frontier = Frontier::new(self.cx, Vec::new());
            self.roots.each(&mut frontier)?;
            return frontier.run(wanted, found);
        }
        let mut shared = Vec::new();
        match wanted {
            Wanted::Shape(shape) => self.scan_owned(Some(shape), found, Some(&mut shared)),
            Wanted::Fields([]) => self.scan_owned(None, found, Some(&mut shared)),
            _ => {
                let mut test =
                    |node: AnyNode<'q>| if wanted.includes(node.shape()) { found.take(node) } else { Ok(()) };
                self.scan_owned(None, &mut test, Some(&mut shared))
            }
        }?;
        if shared.is_empty() { Ok(()) } else { self.scan_shared(shared, wanted, found) }
    }

    /// Whether what one root owns may also be reached from another, or be in a store.
    #[inline(always)]
    fn may_overlap(self) -> bool {
        #[cfg(feature = "store")]
        if self.cx.boundary.get().is_some() {
            return true;
        }
        const { R::HAS_STORE || matches!(R::FORM, Form::Shared(_)) }
    }

    #[inline(always)]
    fn scan_owned(self, shape: Option<&Shape>, found: Found<'_, 'q>, shared: Option<&mut Vec<AnyNode<'q>>>) -> Flow {
        self.roots.each(&mut OwnedScan::new(self.cx, shape, found, shared))
    }

    /// A `&` or a raw pointer may lead back to an owned node, so those are marked first.
    #[inline(never)]
    fn scan_shared(self, shared: Vec<AnyNode<'q>>, wanted: Wanted, found: Found<'_, 'q>) -> Flow {
        let mut frontier = Frontier::new(self.cx, shared);
        let mut mark = |node| {
            frontier.seen.insert(node);
            Ok(())
        };
        self.scan_owned(None, &mut mark, None)?;
        frontier.run(wanted, found)
    }
}

type Found<'f, 'q> = &'f mut dyn Receiver<'q>;

const ANY: FieldInfo = FieldInfo::argument("");

/// The scan in which any node may be met twice.
struct Frontier<'q> {
    cx: &'q Context,
    next: RelationshipId,
    seen: NodeSet<AnyNode<'q>>,
    stack: Vec<AnyNode<'q>>,
}

impl<'q> Frontier<'q> {
    fn new(cx: &'q Context, stack: Vec<AnyNode<'q>>) -> Self {
        Self { cx, next: first_of(&ANY), seen: NodeSet::default(), stack }
    }

    fn run(mut self, wanted: Wanted, found: Found<'_, 'q>) -> Flow {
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
                found.take(node)?;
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
