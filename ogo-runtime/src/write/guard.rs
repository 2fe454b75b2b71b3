//! Finds the invariants that a write must keep: those of the root's type, also behind pointers and cells, and in
//! the containers of `std`.

use alloc::collections::{BTreeMap, LinkedList, VecDeque};
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cell::RefCell;
use core::marker::PhantomData;

use crate::check::Invariant;
use crate::error::{Error, ErrorKind};
use crate::probe::Probe;

/// Checks the invariants of a root.
pub type Guard<Root> = Option<fn(&Root) -> Result<(), Error>>;

/// Asks about the type of a root.
#[inline(always)]
pub fn root_type<Root>(_: &Root) -> Probe<PhantomData<Root>> {
    Probe(PhantomData)
}

/// Finds the invariants of a root, if it has any. See [`crate::probe`].
pub trait Guarded<Root, Way>: Sized {
    /// What checks them.
    #[inline(always)]
    fn guard(self) -> Guard<Root> {
        None
    }
}

impl<Root: Invariant> Guarded<Root, Itself> for &&&&Probe<PhantomData<Root>> {
    #[inline(always)]
    fn guard(self) -> Guard<Root> {
        Some(<Root as Checked<Itself>>::check)
    }
}

impl<Root: Checked<Inside<Way>>, Way> Guarded<Root, Inside<Way>> for &&&Probe<PhantomData<Root>> {
    #[inline(always)]
    fn guard(self) -> Guard<Root> {
        Some(Root::check)
    }
}

impl<Root> Guarded<Root, ()> for &Probe<PhantomData<Root>> {}

/// A type with `#[ogo_invariant]`, whether or not its parameters have the bounds that checking it takes.
pub trait StatesInvariants {
    /// That type, which `Self` may be a container of.
    type Subject: ?Sized;
}

/// Comes before the last choice of [`Guarded`], so that rustc names the bound that generic code lacks.
pub trait Unguarded<Root: StatesInvariants>: Sized {
    /// Cannot be called.
    fn guard(self) -> Guard<Root>
    where
        Root::Subject: Invariant,
    {
        unreachable!("a type that meets the bound is guarded")
    }
}

impl<Root: StatesInvariants> Unguarded<Root> for &&Probe<PhantomData<Root>> {}

/// A type with invariants, or one that stands for it. `Way` is inferred, and keeps the impls apart.
pub trait Checked<Way> {
    /// Checks them.
    fn check(&self) -> Result<(), Error>;
}

/// The type has the invariants.
pub struct Itself;

/// What it wraps has them, in this way.
pub struct Inside<Way>(Way);

impl<T: Invariant> Checked<Itself> for T {
    fn check(&self) -> Result<(), Error> {
        self.check_invariants().map_err(Error::violated)
    }
}

/// A container, and how it checks what it holds.
macro_rules! containers {
    ($([$($generics:tt)*] $container:ty, |$this:ident| $check:expr;)*) => {$(
        impl<T: Checked<Way>, Way, $($generics)*> Checked<Inside<Way>> for $container {
            fn check(&self) -> Result<(), Error> {
                let $this = self;
                $check
            }
        }

        impl<T: StatesInvariants, $($generics)*> StatesInvariants for $container {
            type Subject = T::Subject;
        }
    )*};
}

containers! {
    [] Box<T>, |this| T::check(this);
    [] Rc<T>, |this| T::check(this);
    [] RefCell<T>, |this| T::check(&*this.try_borrow().map_err(closed)?);
    [] Option<T>, |this| this.iter().try_for_each(T::check);
    [] Vec<T>, |this| this.iter().try_for_each(T::check);
    [] Box<[T]>, |this| this.iter().try_for_each(T::check);
    [] VecDeque<T>, |this| this.iter().try_for_each(T::check);
    [] LinkedList<T>, |this| this.iter().try_for_each(T::check);
    [const N: usize] [T; N], |this| this.iter().try_for_each(T::check);
    [K] BTreeMap<K, T>, |this| this.values().try_for_each(T::check);
}

#[cfg(target_has_atomic = "ptr")]
containers!([] alloc::sync::Arc<T>, |this| T::check(this););

#[cfg(feature = "std")]
containers! {
    [] std::sync::Mutex<T>, |this| T::check(&*this.try_lock().map_err(closed)?);
    [] std::sync::RwLock<T>, |this| T::check(&*this.try_read().map_err(closed)?);
    [K, S] std::collections::HashMap<K, T, S>, |this| this.values().try_for_each(T::check);
}

#[cold]
fn closed<Refusal>(_: Refusal) -> Error {
    Error::new(ErrorKind::Busy, format_args!("the invariants cannot be checked: the root's cell or lock is in use"))
}
