//! Finds the invariants that a write must keep: those of the root's type, also behind pointers and cells, and in
//! an option or a vector.

use alloc::boxed::Box;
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
pub trait StatesInvariants {}

/// Comes before the last choice of [`Guarded`], so that rustc names the bound that generic code lacks.
pub trait Unguarded<Root>: Sized {
    /// Cannot be called.
    fn guard(self) -> Guard<Root>
    where
        Root: Invariant,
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

macro_rules! wrappers {
    ($($wrapper:ty, |$this:ident| $content:expr;)*) => {$(
        impl<T: Checked<Way>, Way> Checked<Inside<Way>> for $wrapper {
            fn check(&self) -> Result<(), Error> {
                let $this = self;
                T::check(&$content)
            }
        }
    )*};
}

wrappers! {
    Box<T>, |this| **this;
    alloc::rc::Rc<T>, |this| **this;
    RefCell<T>, |this| *this.try_borrow().map_err(closed)?;
}

#[cfg(target_has_atomic = "ptr")]
wrappers!(alloc::sync::Arc<T>, |this| **this;);

#[cfg(feature = "std")]
wrappers! {
    std::sync::Mutex<T>, |this| *this.try_lock().map_err(closed)?;
    std::sync::RwLock<T>, |this| *this.try_read().map_err(closed)?;
}

macro_rules! containers {
    ($($container:ty),*) => {$(
        impl<T: Checked<Way>, Way> Checked<Inside<Way>> for $container {
            fn check(&self) -> Result<(), Error> {
                self.iter().try_for_each(T::check)
            }
        }
    )*};
}

containers!(Option<T>, alloc::vec::Vec<T>);

#[cold]
fn closed<Refusal>(_: Refusal) -> Error {
    Error::new(ErrorKind::Busy, format_args!("the invariants cannot be checked: the root's cell or lock is in use"))
}
