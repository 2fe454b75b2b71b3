//! What a traversal reports its nodes to.

use crate::context::{Flow, Outcome};
use crate::graph::{AnyNode, Handle, Label, Node};
use crate::schema::{Is, Whole};

/// Is told of each node on the way, and of each target, once.
///
/// `Notes` is what it writes to. The walk passes that as an argument of its own, from which the optimiser knows that
/// no node overlaps it.
pub trait Guide<'q, Notes> {
    /// Gives whether to go below `node`.
    #[inline(always)]
    fn before(&mut self, _notes: &mut Notes, _node: impl Handle<'q>) -> Outcome<bool> {
        Ok(true)
    }

    /// `node` is a target.
    #[inline(always)]
    fn target(&mut self, _notes: &mut Notes, _node: impl Handle<'q>) -> Flow {
        Ok(())
    }

    /// All that is below `node` is done.
    #[inline(always)]
    fn after(&mut self, _notes: &mut Notes, _node: impl Handle<'q>) -> Flow {
        Ok(())
    }
}

/// Hands the targets to a closure, as nodes of the type `Of`.
pub struct Gathering<Of, F>(Of, F);

/// Gathers targets that all have the type of `label`.
#[inline(always)]
pub fn typed_targets<'q, T: 'q, Proof, Sight, Notes, F: FnMut(&mut Notes, Node<'q, T, Proof, Sight>) -> Flow>(
    label: Label<T, Proof, Sight, Whole>,
    _notes: &Notes,
    take: F,
) -> Gathering<Label<T, Proof, Sight, Whole>, F> {
    Gathering(label, take)
}

/// Gathers targets of any type.
#[inline(always)]
pub fn open_targets<'q, Notes, F: FnMut(&mut Notes, AnyNode<'q>) -> Flow>(_notes: &Notes, take: F) -> Gathering<(), F> {
    Gathering((), take)
}

impl<'q, T: Is<Whole> + 'q, Proof, Sight, Notes, F: FnMut(&mut Notes, Node<'q, T, Proof, Sight>) -> Flow>
    Guide<'q, Notes> for Gathering<Label<T, Proof, Sight, Whole>, F>
{
    #[inline(always)]
    fn target(&mut self, notes: &mut Notes, node: impl Handle<'q>) -> Flow {
        if let Some(node) = self.0.narrow(node) { self.1(notes, node) } else { Ok(()) }
    }
}

impl<'q, Notes, F: FnMut(&mut Notes, AnyNode<'q>) -> Flow> Guide<'q, Notes> for Gathering<(), F> {
    #[inline(always)]
    fn target(&mut self, notes: &mut Notes, node: impl Handle<'q>) -> Flow {
        self.1(notes, node.erase())
    }
}
