//! Waiting for locks without deadlock.
//!
//! A query cannot give a lock back before it ends, nor choose the order in which it meets them. So queries that may
//! wait take *turns*: each takes the one turn before its first lock in a `wait` field and keeps it to its end. Two
//! queries whose locks are all in such fields therefore never hold any at the same time.
//!
//! A thread can also hold locks out of turn: through fields that do not wait, through earlier results, or in its own
//! code. The turn is only a courtesy, and a thread goes on without it when its holder waits for a lock of that thread
//! or has kept it for [`PATIENCE`]. What rules deadlock out is that a thread declares the locks that ogo holds for it
//! before it blocks, and refuses to block if that would close a cycle.

use alloc::{boxed::Box, vec, vec::Vec};
use core::cell::{Cell, RefCell};
use core::mem;
use core::time::Duration;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::context::Context;
use crate::memory::Ref;

/// How long one holder of the turn is waited for. It may be waiting for a lock that the user's code holds.
const PATIENCE: Duration = Duration::from_secs(2);

static WAITING: Mutex<Waiting> = Mutex::new(Waiting { turn_taken: None, tickets: 0, threads: Vec::new() });
static CHANGED: Condvar = Condvar::new();

std::thread_local! {
    static HELD: RefCell<Held> = const { RefCell::new(Held { addresses: Vec::new(), vacant: Vec::new() }) };
    static STANDING: Cell<Standing> = const { Cell::new(Standing::Outside) };
}

struct Waiting {
    turn_taken: Option<Instant>,
    tickets: u64,
    threads: Vec<BlockedThread>,
}

struct BlockedThread {
    ticket: u64,
    standing: Standing,
    wants: usize,
    holds: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Outside,
    InTurn,
    OutOfTurn,
}

fn waiting() -> MutexGuard<'static, Waiting> {
    WAITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The addresses of the locks that ogo holds on one thread, with zero in the vacant places.
struct Held {
    addresses: Vec<usize>,
    vacant: Vec<usize>,
}

/// Does nothing on a thread that is being torn down.
fn with_held<T>(action: impl FnOnce(&mut Held) -> T) -> Option<T> {
    HELD.try_with(|held| action(&mut held.borrow_mut())).ok()
}

/// Records, for as long as it exists, that this thread holds a lock.
pub(super) struct Receipt(Option<usize>);

impl Receipt {
    pub(super) fn new(address: usize) -> Self {
        Self(with_held(|held| {
            let place = held.vacant.pop().unwrap_or_else(|| {
                held.addresses.push(0);
                held.addresses.len() - 1
            });
            held.addresses[place] = address;
            place
        }))
    }
}

impl Drop for Receipt {
    fn drop(&mut self) {
        /// How many places a thread keeps when it holds no lock.
        const SPARE: usize = 1024;
        let Some(place) = self.0 else { return };
        with_held(|held| {
            held.addresses[place] = 0;
            held.vacant.push(place);
            if held.vacant.len() == held.addresses.len() && held.vacant.len() > SPARE {
                *held = Held { addresses: Vec::new(), vacant: Vec::new() };
            }
        });
    }
}

/// Waits for the turn, unless this query or one that it runs inside has done so.
pub(super) fn take_turn(cx: &Context) {
    if STANDING.get() == Standing::Outside {
        STANDING.set(wait_for_turn());
        cx.hold(Ref::constant(&WAITING), Box::new(Turn));
    }
}

fn wait_for_turn() -> Standing {
    let mut state = waiting();
    while let Some(taken) = state.turn_taken {
        let holder = state.threads.iter().find(|thread| thread.standing == Standing::InTurn);
        let waits_for_us = holder.and_then(|holder| with_held(|held| state.leads_to(holder.wants, &held.addresses)));
        match PATIENCE.checked_sub(taken.elapsed()) {
            Some(left) if waits_for_us != Some(true) => {
                state = CHANGED.wait_timeout(state, left).unwrap_or_else(PoisonError::into_inner).0;
            }
            _ => return Standing::OutOfTurn,
        }
    }
    state.turn_taken = Some(Instant::now());
    Standing::InTurn
}

/// Gives the turn back when the query ends.
struct Turn;

impl Drop for Turn {
    fn drop(&mut self) {
        if STANDING.replace(Standing::Outside) == Standing::InTurn {
            waiting().turn_taken = None;
            CHANGED.notify_all();
        }
    }
}

impl Waiting {
    /// Whether the lock at `wanted` is one of `ours`, or is held by a thread that is blocked until one of them is free.
    fn leads_to(&self, wanted: usize, ours: &[usize]) -> bool {
        let mut unvisited: Vec<_> = self.threads.iter().collect();
        let mut locks = vec![wanted];
        while let Some(lock) = locks.pop() {
            if ours.contains(&lock) {
                return true;
            }
            locks.extend(unvisited.extract_if(.., |thread| thread.holds.contains(&lock)).map(|thread| thread.wants));
        }
        false
    }
}

/// Declares, for as long as it exists, that this thread is blocked. No [`Receipt`] is made or dropped meanwhile.
pub(super) struct Blocked {
    ticket: u64,
}

impl Blocked {
    /// `None` if the lock at `wants` would never come free.
    pub(super) fn on(wants: usize) -> Option<Self> {
        let mut state = waiting();
        if with_held(|held| state.leads_to(wants, &held.addresses)) == Some(true) {
            return None;
        }
        state.tickets += 1;
        let (ticket, holds) = (state.tickets, with_held(|held| mem::take(&mut held.addresses)).unwrap_or_default());
        state.threads.push(BlockedThread { ticket, standing: STANDING.get(), wants, holds });
        CHANGED.notify_all();
        Some(Self { ticket })
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        for thread in waiting().threads.extract_if(.., |thread| thread.ticket == self.ticket) {
            with_held(|held| held.addresses = thread.holds);
        }
    }
}
