//! Locks, which are taken once a query and then held.

use std::sync::{Mutex, RwLock};

use super::waiting::{self, Blocked, Receipt};
use crate::context::{Outcome, Site};
use crate::error::ErrorKind;
use crate::memory::{Lock, Ref, Refusal};

macro_rules! locks {
    ($($lock:ty),*) => {$(
        wrapper!([T: ?Sized] $lock => T, optional: No, shares: false, |at, site| open(at, site).map(Some));
        objects_behind_pointers!([T: ?Sized,] $lock);
    )*};
}

locks!(Mutex<T>, RwLock<T>);
#[cfg(feature = "parking_lot")]
locks!(parking_lot::Mutex<T>, parking_lot::FairMutex<T>, parking_lot::ReentrantMutex<T>, parking_lot::RwLock<T>);

#[inline]
fn open<'q, L: Lock + ?Sized>(lock: Ref<'q, L>, site: Site<'q>) -> Outcome<Ref<'q, L::Data>> {
    // Its guard is dropped after any panic hook has run.
    site.cx.stop_glancing()?;
    if site.field.waits {
        waiting::take_turn(site.cx);
    }
    let taken = match L::EXCLUSIVE {
        true => try_take(lock, site).or_else(|refusal| site.cx.held_lock(lock).ok_or(refusal)),
        false => site.cx.held_lock(lock).map_or_else(|| try_take(lock, site), Ok),
    };
    taken.or_else(|refusal| wait_or_fail(lock, site, refusal))
}

#[inline]
fn try_take<'q, L: Lock + ?Sized>(lock: Ref<'q, L>, site: Site<'q>) -> Result<Ref<'q, L::Data>, Refusal> {
    site.cx.take_lock(lock, false, || Receipt::new(lock.address()))
}

#[cold]
fn wait_or_fail<'q, L: Lock + ?Sized>(lock: Ref<'q, L>, site: Site<'q>, refusal: Refusal) -> Outcome<Ref<'q, L::Data>> {
    let taken = match refusal {
        Refusal::Busy if site.field.waits => {
            let Some(blocked) = Blocked::on(lock.address()) else {
                let problem = format_args!("holds a lock that cannot be waited for: its holder waits for this thread");
                return Err(site.fail(ErrorKind::Busy, problem));
            };
            site.cx.take_lock(lock, true, || {
                drop(blocked);
                Receipt::new(lock.address())
            })
        }
        _ => Err(refusal),
    };
    taken.map_err(|refusal| match refusal {
        Refusal::Busy => site.fail(ErrorKind::Busy, format_args!("holds a lock that is busy")),
        Refusal::Poisoned => site.fail(ErrorKind::Poisoned, format_args!("holds a lock that is poisoned")),
    })
}
