//! Checking a value on the way into or out of a method, and panicking at the user's line.

use core::fmt;

use super::Violation;

/// A type with conditions that all its values must meet. `#[ogo_invariant(…)]` on the type implements it.
///
/// Implement it by hand to give `#[ogo_invariant]` on an `impl` something else to check, such as the invariants of
/// the type's fields.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no invariants to check",
    label = "no invariants",
    note = "state them on its definition, as `#[ogo_invariant(holds = \"…\")]` or `#[ogo_invariant(never = \"…\")]`",
    note = "if they have a `bound`, it must hold here too"
)]
pub trait Invariant {
    /// Checks the invariants in the order that they are written, in every kind of build.
    ///
    /// # Errors
    ///
    /// The first that does not hold, or whose query fails.
    fn check_invariants(&self) -> Result<(), Violation>;
}

/// Panics unless the invariants of `value` hold.
///
/// It does nothing inside another check, which may have called the method that calls this, or while the thread
/// unwinds, when a second panic would abort it and hide the first.
#[inline]
#[track_caller]
pub fn enforce<T: Invariant + ?Sized>(value: &T) {
    let checking = Checking::start();
    if !checking.is_outermost || thread::is_unwinding() {
        return;
    }
    let outcome = value.check_invariants();
    drop(checking);
    if let Err(violation) = outcome {
        fail(&violation, None);
    }
}

/// Panics with a violation, after the user's message.
#[cold]
#[inline(never)]
#[track_caller]
pub fn fail(violation: &Violation, message: Option<fmt::Arguments<'_>>) -> ! {
    match message {
        Some(message) => panic!("{message}\n{violation}"),
        None => panic!("{violation}"),
    }
}

/// Marks the thread as checking invariants. No check awaits, so a mark is never left for another task to find.
pub struct Checking {
    is_outermost: bool,
}

impl Checking {
    /// Sets the mark until the value is dropped.
    #[inline]
    pub fn start() -> Self {
        Self { is_outermost: !thread::mark(true) }
    }
}

impl Drop for Checking {
    #[inline]
    fn drop(&mut self) {
        if self.is_outermost {
            thread::mark(false);
        }
    }
}

#[cfg(feature = "std")]
mod thread {
    pub use std::thread::panicking as is_unwinding;

    std::thread_local!(static IS_CHECKING: core::cell::Cell<bool> = const { core::cell::Cell::new(false) });

    /// Gives the earlier mark.
    #[inline]
    pub fn mark(is_checking: bool) -> bool {
        IS_CHECKING.replace(is_checking)
    }
}

/// With no way to tell threads apart, they share one mark.
#[cfg(not(feature = "std"))]
mod thread {
    use core::sync::atomic::{AtomicBool, Ordering};

    static IS_CHECKING: AtomicBool = AtomicBool::new(false);

    #[inline]
    pub fn is_unwinding() -> bool {
        false
    }

    /// Gives the earlier mark. Some targets cannot swap atomically, so the mark is stored only to change it: whoever
    /// sets it then also clears it.
    #[inline]
    pub fn mark(is_checking: bool) -> bool {
        let was_checking = IS_CHECKING.load(Ordering::Relaxed);
        if was_checking != is_checking {
            IS_CHECKING.store(is_checking, Ordering::Relaxed);
        }
        was_checking
    }
}
