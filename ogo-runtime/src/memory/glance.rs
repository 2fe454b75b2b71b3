//! Reading `RefCell`s and `Weak`s without guards, for as long as none of the user's code can run.
//!
//! Neither can be reached from another thread, so only code that the query calls could change a cell or drop a pointer
//! meanwhile. Most queries call none, and return nothing that needs a guard. Such a query *glances*: it checks that a
//! cell could be borrowed, and reads it.
//!
//! Whatever leads to the user's code or to a pin first calls [`Context::stop_glancing`]. If the run has glanced at
//! something by then, it is spoiled: it halts, and the query starts again with guards. Nobody can tell, as nothing of
//! the user's has run.

use alloc::rc::Weak;
use core::cell::{Cell, RefCell};

use super::Ref;
use crate::context::{Context, Flow};
use crate::error::ErrorKind;

/// How a run opens cells.
#[derive(Default)]
pub(crate) struct Glance {
    is_allowed: Cell<bool>,
    has_glanced: Cell<bool>,
    is_spoiled: Cell<bool>,
}

/// Whose code a container runs to list its items.
#[derive(Clone, Copy)]
pub enum Author {
    /// Only that of `std`, or of a crate that is known to call nothing else.
    Known,
    /// Anybody's.
    User,
}

impl Author {
    /// Whether it is [`Self::Known`].
    #[inline(always)]
    pub fn is_known(self) -> bool {
        matches!(self, Self::Known)
    }

    /// Halts unless such code can run now.
    #[inline(always)]
    pub fn may_run(self, cx: &Context) -> Flow {
        match self {
            Self::Known => Ok(()),
            Self::User => cx.stop_glancing(),
        }
    }
}

impl Context {
    /// Lets a run glance that has not started, calls no method or visitor, and is discarded if it [`Self::is_spoiled`].
    #[inline(always)]
    pub(crate) fn allow_glancing(&self) {
        self.glance.is_allowed.set(true);
    }

    /// As [`Self::allow_glancing`], and the run halts wherever it would come to the user's code.
    #[inline(always)]
    pub(crate) fn only_glance(&self) {
        self.allow_glancing();
        self.glance.has_glanced.set(true);
    }

    /// Whether the query must start again, without glancing.
    #[inline(always)]
    pub fn is_spoiled(&self) -> bool {
        self.glance.is_spoiled.get()
    }

    #[inline(always)]
    pub(crate) fn is_glancing(&self) -> bool {
        self.glance.is_allowed.get()
    }

    /// Succeeds only if all that the run has seen, and all that it will see, is guarded.
    #[inline(always)]
    pub(crate) fn stop_glancing(&self) -> Flow {
        if !self.is_glancing() {
            return Ok(());
        }
        core::hint::cold_path();
        if !self.glance.has_glanced.get() {
            self.glance.is_allowed.set(false);
            return Ok(());
        }
        self.glance.is_spoiled.set(true);
        Err(self.fail(ErrorKind::Busy, format_args!("the query needs guards")))
    }

    /// What is in `cell`, if the run glances and the cell is not mutably borrowed.
    #[inline(always)]
    pub(crate) fn glance_into<'q, T: ?Sized>(&'q self, cell: Ref<'q, RefCell<T>>) -> Option<Ref<'q, T>> {
        if !self.is_glancing() {
            return None;
        }
        self.glance.has_glanced.set(true);
        // SAFETY: from here on `stop_glancing` fails, so nothing that could borrow the cell mutably runs within `'q`.
        // The way is guarded, so the reference leaves the run only by a pin, which `stop_glancing` also comes before.
        let content = unsafe { cell.get().try_borrow_unguarded() }.ok()?;
        Some(Ref::new(content, cell.way().guarded()))
    }

    /// What `weak` points at, if the run glances and it is alive.
    #[inline(always)]
    pub(crate) fn glance_along<'q, T: ?Sized>(&'q self, weak: Ref<'q, Weak<T>>) -> Option<Ref<'q, T>> {
        if !self.is_glancing() || weak.get().strong_count() == 0 {
            return None;
        }
        self.glance.has_glanced.set(true);
        // SAFETY: the value has an owner, and as above nothing that could drop that owner runs within `'q`.
        Some(Ref::new(unsafe { &*weak.get().as_ptr() }, weak.way().guarded()))
    }
}
