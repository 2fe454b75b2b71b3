//! References that remember how they were reached, and how they enter and leave a query.
//!
//! Inside a query everything is borrowed for `'q`, the life of its [`Scope`]. Results are borrowed for `'g`, the life of
//! the graph. A [`Ref`] is known to be valid for `'g` when its way is plain, since only a borrow for `'g` starts such a
//! way, and a projection can give nothing that lives less long than what it is applied to.

use core::marker::PhantomData;
use core::ptr::{self, NonNull};

use super::{NodeRef, Way};
use crate::context::{Context, Outcome};
use crate::error::ErrorKind;

/// A `&'q T` with its way from the root.
pub struct Ref<'q, T: ?Sized> {
    value: &'q T,
    way: Way<'q>,
}

impl<T: ?Sized> Clone for Ref<'_, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Ref<'_, T> {}

impl<'q, T: ?Sized> Ref<'q, T> {
    #[inline(always)]
    pub(super) fn new(value: &'q T, way: Way<'q>) -> Self {
        Self { value, way }
    }

    /// A reference that no result may keep. If a cell is opened through it, `value` must outlive the context.
    #[inline(always)]
    pub(crate) fn transient(value: &'q T) -> Self {
        Self::new(value, Way::TRANSIENT)
    }

    /// A reference that is valid for ever.
    #[inline(always)]
    pub fn constant(value: &'static T) -> Self {
        Self::new(value, Way::ROOT)
    }

    /// The reference.
    #[inline(always)]
    pub fn get(self) -> &'q T {
        self.value
    }

    /// How it was reached.
    #[inline(always)]
    pub fn way(self) -> Way<'q> {
        self.way
    }

    /// Where the value is.
    #[inline(always)]
    pub fn address(self) -> usize {
        ptr::from_ref(self.value).addr()
    }

    /// A part of the value.
    #[inline(always)]
    pub fn map<U: ?Sized>(self, part: impl for<'a> FnOnce(&'a T) -> &'a U) -> Ref<'q, U> {
        self.beside(part(self.value))
    }

    /// A part that the value may lack.
    #[inline(always)]
    pub fn try_map<U: ?Sized>(self, part: impl for<'a> FnOnce(&'a T) -> Option<&'a U>) -> Option<Ref<'q, U>> {
        part(self.value).map(|part| self.beside(part))
    }

    /// Notes that what is proved of the roots' types says nothing of this value.
    #[inline(always)]
    pub(crate) fn foreign(self) -> Self {
        Self::new(self.value, self.way.foreign())
    }

    /// Notes that the value's type was not taken from the owners on its way.
    #[inline(always)]
    pub(crate) fn estranged(self) -> Self {
        Self::new(self.value, self.way.estranged())
    }

    /// Gives `part` the way of this value. It must have been borrowed from this value through no guard.
    #[inline(always)]
    pub(crate) fn beside<U: ?Sized>(self, part: &'q U) -> Ref<'q, U> {
        Ref::new(part, self.way)
    }
}

type Invariant<'a> = PhantomData<fn(&'a ()) -> &'a ()>;

/// One run of a query over a graph that is borrowed for `'g`, with other arguments borrowed for `'a`.
#[derive(Default)]
pub struct Scope<'g, 'a> {
    cx: Context,
    _borrows: (Invariant<'g>, Invariant<'a>),
}

// Makes the borrow checker keep both lifetimes alive until the guards in the context are dropped.
impl Drop for Scope<'_, '_> {
    #[inline(always)]
    fn drop(&mut self) {}
}

impl<'g, 'a> Scope<'g, 'a> {
    /// The state of the run.
    #[inline(always)]
    pub fn context(&self) -> &Context {
        &self.cx
    }

    /// Brings in the root or a node argument.
    #[inline(always)]
    pub fn root<T: ?Sized>(&self, value: &'g T) -> Ref<'_, T> {
        Ref::new(value, Way::ROOT)
    }

    /// Brings in another value that results may borrow from.
    #[inline(always)]
    pub fn lasting<T: ?Sized>(&self, value: &'g T) -> Ref<'_, T> {
        Ref::new(value, Way::FOREIGN)
    }

    /// Brings in a value that results may only copy from.
    #[inline(always)]
    pub fn transient<T: ?Sized>(&self, value: &'a T) -> Ref<'_, T> {
        Ref::transient(value)
    }

    /// The way out for results.
    #[inline(always)]
    pub fn exit(&self) -> Exit<'_, 'g> {
        Exit { cx: &self.cx, graph: PhantomData }
    }
}

/// Turns the references of a [`Scope`] into those of a result.
#[derive(Clone, Copy)]
pub struct Exit<'q, 'g> {
    /// The state of the run.
    pub cx: &'q Context,
    graph: Invariant<'g>,
}

impl<'q, 'g> Exit<'q, 'g> {
    /// The reference for the life of the graph, if its way is plain.
    #[inline(always)]
    pub fn plain<T: ?Sized + 'g>(self, at: Ref<'q, T>) -> Option<&'g T> {
        // SAFETY: see the module's comment.
        at.way.is_plain().then(|| unsafe { &*ptr::from_ref(at.value) })
    }

    /// The reference, with the guards that it needs.
    #[inline]
    pub fn keep<T: ?Sized + 'g>(self, at: Ref<'q, T>) -> Outcome<NodeRef<'g, T>> {
        self.keep_pointer(at.value.into(), at.way)
    }

    #[inline]
    pub(super) fn keep_pointer<T: ?Sized + 'g>(self, value: NonNull<T>, way: Way<'q>) -> Outcome<NodeRef<'g, T>> {
        if way.is_transient() {
            let message = format_args!("cannot return a value that is borrowed only while the query runs");
            return Err(self.cx.fail(ErrorKind::ShortBorrow, message));
        }
        let pin = if way.is_plain() { None } else { self.cx.stop_glancing().map(|()| self.cx.pin(way))? };
        // SAFETY: the way starts at a value borrowed for `'g`, and the pin holds every guard along it.
        Ok(unsafe { NodeRef::new(value, pin) })
    }
}
