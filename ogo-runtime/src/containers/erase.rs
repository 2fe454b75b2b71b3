//! A visitor for code that takes nodes without their types.

use crate::context::Flow;
use crate::graph::AnyNode;
use crate::memory::Ref;
use crate::schema::{Fields, NodeVisitor};

/// Passes each node to a function.
pub(crate) struct Erase<'v, 'q>(pub &'v mut dyn FnMut(AnyNode<'q>) -> Flow);

impl<'q> NodeVisitor<'q> for Erase<'_, 'q> {
    fn node<Sight: 'static, T: Fields<Sight>>(&mut self, node: Ref<'q, T>) -> Flow {
        self.0(AnyNode::new::<Sight, T>(node))
    }

    fn object(&mut self, node: AnyNode<'q>) -> Flow {
        self.0(node)
    }
}
