//! Cells and weak pointers, which are glanced at, or else opened once a query and then held.

#[cfg(target_has_atomic = "ptr")]
use alloc::sync::{self, Arc};
use alloc::{boxed::Box, rc, rc::Rc};
use core::cell::{self, Cell, RefCell};

use crate::context::{Outcome, Site};
use crate::error::ErrorKind;
use crate::memory::{Ref, StableGuard};

wrapper!([T: ?Sized] RefCell<T> => T, optional: No, shares: false, |at, site| borrow(at, site).map(Some));
objects_behind_pointers!([T: ?Sized,] RefCell<T>);

#[inline(always)]
fn borrow<'q, T: ?Sized>(at: Ref<'q, RefCell<T>>, site: Site<'q>) -> Outcome<Ref<'q, T>> {
    match site.cx.glance_into(at) {
        Some(content) => Ok(content),
        None => guard(at, site),
    }
}

#[inline]
fn guard<'q, T: ?Sized>(at: Ref<'q, RefCell<T>>, site: Site<'q>) -> Outcome<Ref<'q, T>> {
    // A cell that nothing borrows is new to the query, which saves looking for it.
    if at.get().try_borrow_mut().is_err()
        && let Some(held) = site.cx.held::<_, cell::Ref<'q, T>>(at)
    {
        return Ok(held);
    }
    match at.get().try_borrow() {
        Ok(guard) => Ok(site.cx.hold(at, guard)),
        Err(_) => Err(site.fail(ErrorKind::Busy, format_args!("holds a `RefCell` that is mutably borrowed"))),
    }
}

// Nothing can borrow from a `Cell`, so the query reads a copy, and keeps it if anything can refer to it.
wrapper!([T: Copy] Cell<T> => T, optional: No, shares: false, |at, site| {
    Ok(hold_once(at, site, |cell| Some(Box::new(cell.get()))))
}, {
    #[inline(always)]
    fn peek<Core: Clone>(&self) -> Option<Option<Core>> {
        let copy = self.get();
        let copy = Ref::transient(&copy);
        let bare = copy.relabel::<Core>().map(|value| Some(value.get().clone()));
        bare.or_else(|| copy.relabel::<Option<Core>>().map(|value| value.get().clone()))
    }
});

wrapper!([T: ?Sized] rc::Weak<T> => T, optional: Yes, shares: true, |at, site| {
    Ok(if site.cx.is_glancing() { site.cx.glance_along(at) } else { hold_once::<_, Rc<T>>(at, site, rc::Weak::upgrade) })
});

#[cfg(target_has_atomic = "ptr")]
wrapper!([T: ?Sized] sync::Weak<T> => T, optional: Yes, shares: true, |at, site| {
    // Another thread may leave the query with the last pointer, and so with a destructor to run.
    site.cx.stop_glancing()?;
    Ok(hold_once::<_, Arc<T>>(at, site, sync::Weak::upgrade))
});

#[inline]
fn hold_once<'q, C, G: StableGuard + 'q>(
    at: Ref<'q, C>,
    site: Site<'q>,
    take: impl FnOnce(&C) -> Option<G>,
) -> Option<Ref<'q, G::Target>> {
    site.cx.held::<C, G>(at).or_else(|| Some(site.cx.hold(at, take(at.get())?)))
}
