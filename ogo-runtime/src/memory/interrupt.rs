//! Catching Ctrl-C for a while. The crates that do this safely never give the signal back to the program.

use core::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use core::{mem, ptr};

/// Null, or made from a `&'static AtomicBool`.
static FLAG: AtomicPtr<AtomicBool> = AtomicPtr::new(ptr::null_mut());

/// While it lives, `SIGINT` only sets a flag. Afterwards the signal does whatever it did before.
pub struct CaughtInterrupt(libc::sigaction);

extern "C" fn raise_flag(_: libc::c_int) {
    // SAFETY: see `FLAG`.
    if let Some(flag) = unsafe { FLAG.load(Ordering::Acquire).as_ref() } {
        flag.store(true, Ordering::Relaxed);
    }
}

impl CaughtInterrupt {
    /// `None` if the system refuses.
    pub fn setting(flag: &'static AtomicBool) -> Option<Self> {
        FLAG.store(ptr::from_ref(flag).cast_mut(), Ordering::Release);
        // SAFETY: the struct is plain data, for which zeros are an empty mask and no flags.
        let [mut action, mut earlier]: [libc::sigaction; 2] = unsafe { mem::zeroed() };
        action.sa_sigaction = raise_flag as extern "C" fn(libc::c_int) as libc::sighandler_t;
        action.sa_flags = libc::SA_RESTART;
        // SAFETY: both pointers are valid, and the handler only uses atomics, which a signal handler may.
        let status = unsafe { libc::sigaction(libc::SIGINT, &action, &mut earlier) };
        (status == 0).then(|| Self(earlier))
    }
}

impl Drop for CaughtInterrupt {
    fn drop(&mut self) {
        // SAFETY: it is the action that the system gave.
        unsafe { libc::sigaction(libc::SIGINT, &self.0, ptr::null_mut()) };
    }
}
