//! The tracked objects: those of all threads, and those of this one.

use alloc::{rc, rc::Rc, sync, sync::Arc, vec::Vec};
use core::any::TypeId;
use core::cell::RefCell;
use core::ops::Deref;
use core::ptr;
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::fast::FixedState;
use hashbrown::HashSet;

use crate::containers::Erase;
use crate::context::{Flow, Site};
use crate::graph::AnyNode;
use crate::memory::Ref;
use crate::schema::{Form, Full, Queryable, Walk};

static SHARED: Mutex<Registry<Arc<dyn Entry + Send + Sync>>> = Mutex::new(Registry::new());

std::thread_local! {
    static LOCAL: RefCell<Registry<Rc<dyn Entry>>> = const { RefCell::new(Registry::new()) };
}

/// Nothing is upgraded under this lock, so none of the user's code runs under it.
fn shared() -> MutexGuard<'static, Registry<Arc<dyn Entry + Send + Sync>>> {
    SHARED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Enters the object behind an `Rc` or an `Arc` in the registry that [`heap`](super::heap) queries.
///
/// An `Arc` is seen by every thread, and an `Rc` by this one. The registry holds a `Weak`: it keeps nothing alive, but
/// `get_mut` on the pointer gives `None`. To track an object again does nothing.
pub fn track(pointer: &impl Trackable) {
    pointer.enter_registry();
}

/// Enters a static in the registry that [`heap`](super::heap) queries. It is seen by every thread.
pub fn track_static<T: Queryable + Send + Sync + ?Sized>(value: &'static T) {
    shared().insert(Arc::new(value));
}

/// A pointer that [`track`] takes: an `Rc<T>`, or an `Arc<T>` that is `Send + Sync`, where `T: Queryable + 'static`.
/// No other crate can implement it.
pub trait Trackable: Enters {}

impl<P: Enters> Trackable for P {}

/// Public in name only.
pub trait Enters {
    fn enter_registry(&self);
}

impl<T: Queryable + ?Sized + 'static> Enters for Rc<T> {
    fn enter_registry(&self) {
        // A thread that has lost its registry is ending, and its queries see no `Rc` at all.
        _ = LOCAL.try_with(|local| local.borrow_mut().insert(Rc::new(Rc::downgrade(self))));
    }
}

impl<T: Queryable + Send + Sync + ?Sized + 'static> Enters for Arc<T> {
    fn enter_registry(&self) {
        shared().insert(Arc::new(Arc::downgrade(self)));
    }
}

impl<P: Enters> Enters for &P {
    fn enter_registry(&self) {
        P::enter_registry(self);
    }
}

/// A pointer that keeps its object's address from being used again, but does not keep the object alive.
trait Pointer: Walk<Full> + 'static {
    fn address(&self) -> usize;
    fn is_alive(&self) -> bool;
}

macro_rules! weak_pointers {
    ($($weak:ty),*) => {$(
        impl<T: Queryable + ?Sized + 'static> Pointer for $weak {
            fn address(&self) -> usize {
                self.as_ptr().addr()
            }

            fn is_alive(&self) -> bool {
                self.strong_count() > 0
            }
        }
    )*};
}

weak_pointers!(rc::Weak<T>, sync::Weak<T>);

impl<T: Queryable + ?Sized> Pointer for &'static T {
    fn address(&self) -> usize {
        ptr::from_ref::<T>(self).addr()
    }

    fn is_alive(&self) -> bool {
        true
    }
}

type VisitNode<'v, 'q> = &'v mut dyn FnMut(AnyNode<'q>) -> Flow;

/// A [`Pointer`] of any type.
pub(super) trait Entry {
    /// What the object holds.
    fn form(&self) -> &'static Form;
    /// Visits the nearest nodes, if the object is alive.
    fn nodes<'q>(&'q self, way: Ref<'q, ()>, site: Site<'q>, visit: VisitNode<'_, 'q>) -> Flow;
    fn identity(&self) -> (usize, TypeId);
    fn is_alive(&self) -> bool;
}

impl<P: Pointer> Entry for P {
    fn form(&self) -> &'static Form {
        P::FORM
    }

    fn nodes<'q>(&'q self, way: Ref<'q, ()>, site: Site<'q>, visit: VisitNode<'_, 'q>) -> Flow {
        if const { P::FORM.holds_nodes() } { P::nodes(way.beside(self), site, &mut Erase(visit)) } else { Ok(()) }
    }

    fn identity(&self) -> (usize, TypeId) {
        (self.address(), TypeId::of::<P>())
    }

    fn is_alive(&self) -> bool {
        Pointer::is_alive(self)
    }
}

struct Registry<E> {
    entries: Vec<E>,
    known: HashSet<(usize, TypeId), FixedState>,
    /// Twice the number that outlived the last sweep, so sweeps take constant time for each insertion.
    sweep_at: usize,
}

impl<E: Deref<Target: Entry> + Clone> Registry<E> {
    const FEWEST_TO_SWEEP: usize = 16;

    const fn new() -> Self {
        let known = HashSet::with_hasher(FixedState::with_seed(0));
        Self { entries: Vec::new(), known, sweep_at: Self::FEWEST_TO_SWEEP }
    }

    fn insert(&mut self, entry: E) {
        if self.entries.len() >= self.sweep_at {
            self.sweep();
        }
        if self.known.insert(Entry::identity(&*entry)) {
            self.entries.push(entry);
        }
    }

    fn sweep(&mut self) {
        for dead in self.entries.extract_if(.., |entry| !Entry::is_alive(&**entry)) {
            self.known.remove(&Entry::identity(&*dead));
        }
        self.sweep_at = Self::FEWEST_TO_SWEEP.max(self.entries.len() * 2);
        self.entries.shrink_to(self.sweep_at * 2);
        self.known.shrink_to(self.sweep_at * 2);
    }

    fn living(&mut self) -> Vec<E> {
        self.sweep();
        self.entries.clone()
    }
}

/// The entries that one query sees. Objects that are tracked while it runs are not among them.
pub(super) struct Snapshot {
    shared: Vec<Arc<dyn Entry + Send + Sync>>,
    local: Vec<Rc<dyn Entry>>,
}

impl Snapshot {
    /// That of the running query.
    pub(super) fn of(site: Site<'_>) -> Ref<'_, Self> {
        let registry = Ref::constant(&SHARED);
        site.cx.held::<_, Rc<Self>>(registry).unwrap_or_else(|| {
            let shared = shared().living();
            let local = LOCAL.try_with(|local| local.borrow_mut().living()).unwrap_or_default();
            site.cx.hold(registry, Rc::new(Self { shared, local }))
        })
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = &dyn Entry> {
        let shared = self.shared.iter().map(|entry| &**entry as &dyn Entry);
        shared.chain(self.local.iter().map(|entry| &**entry))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dead_and_repeated_entries_do_not_pile_up() {
        let kept = Rc::new(0);
        for number in 0..10_000 {
            track(&Rc::new(number));
            track(&kept);
        }
        assert!(LOCAL.with_borrow(|local| local.entries.len() <= 16 && local.known.len() == local.entries.len()));
        assert_eq!(LOCAL.with_borrow_mut(Registry::living).len(), 1);
    }
}
