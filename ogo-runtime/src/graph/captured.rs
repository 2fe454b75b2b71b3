//! Scans of a graph whose root is a store.

use alloc::{rc::Rc, sync::Arc};
use core::ops::Deref;

use super::scan::{Aim, Goal};
use super::{Graph, Roots};
use crate::context::Flow;
use crate::dynamic::store::Members;
use crate::memory::{Block, Ref};

impl<'q, R: Roots<'q>> Graph<'q, R> {
    /// The objects of the store, then those that only the node arguments lead to.
    #[inline(always)]
    pub(super) fn scan_captured<G: Goal<'q>>(self, mut goal: G) -> Flow {
        if let Some(mut members) = self.roots.store().and_then(|store| store.members(self.cx, G::Aim::WANTED)) {
            goal.take_blocks(&mut members)?;
            while let Some(node) = members.next()? {
                goal.found_erased(node)?;
            }
        }
        if const { R::HAS_OBJECTS } {
            self.scan_erased(G::Aim::WANTED, &mut |node| goal.found_erased(node))?;
        }
        Ok(())
    }
}

impl<'q> Members<'_, 'q> {
    /// Visits in a plain loop the objects that are captured as `Arc<T>` or `Rc<T>`, up to lifetimes.
    #[inline(always)]
    pub(super) fn take_direct<T: 'q>(&mut self, mut visit: impl FnMut(Ref<'q, T>) -> Flow) -> Flow {
        self.take_pointers::<Arc<T>>(&mut visit)?;
        self.take_pointers::<Rc<T>>(&mut visit)
    }

    #[inline(always)]
    fn take_pointers<P: Deref + 'q>(&mut self, visit: &mut impl FnMut(Ref<'q, P::Target>) -> Flow) -> Flow {
        // A zero-sized node is known by the way to it, which only the general search keeps track of.
        let is_direct = |block: Block<'q>| {
            block.items::<P>().is_some_and(|items| items.get().first().is_some_and(|first| size_of_val(&**first) > 0))
        };
        while let Some(pointers) = self.take_block(is_direct).and_then(Block::items::<P>) {
            for pointer in pointers.get() {
                visit(pointers.beside(&**pointer))?;
            }
        }
        Ok(())
    }
}
