//! Functions that ask the operating system: for the time, and for randomness.

use alloc::format;
use core::hash::BuildHasher;
use std::hash::RandomState;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::context::{Context, Outcome};
use crate::value::Val;

/// Nanoseconds since 1970 in UTC.
#[cfg(feature = "temporal")]
pub(crate) fn system_time() -> i128 {
    since_epoch(SystemTime::now())
}

fn since_epoch(time: SystemTime) -> i128 {
    time.duration_since(UNIX_EPOCH)
        .map_or_else(|early| -(early.duration().as_nanos() as i128), |d| d.as_nanos() as i128)
}

impl Context {
    /// Nanoseconds since 1970 in UTC, when the query first asked for it.
    pub(crate) fn statement_time(&self) -> i128 {
        since_epoch(*self.statement_clock.get_or_init(SystemTime::now))
    }
}

/// `timestamp()`: milliseconds since 1970, the same throughout a query.
pub fn timestamp(cx: &Context) -> Outcome<Val<'_>> {
    Ok(cx.statement_time().div_euclid(1_000_000).into())
}

/// Each `RandomState` has a new key, which descends from the operating system's randomness.
fn random_bits() -> u64 {
    RandomState::new().hash_one(0_u8)
}

/// `rand()`: from 0 up to but not including 1.
pub fn rand(_: &Context) -> Outcome<Val<'_>> {
    Ok(((random_bits() >> 11) as f64 / (1_u64 << 53) as f64).into())
}

/// `randomUUID()`: one of version 4.
pub fn random_uuid(_: &Context) -> Outcome<Val<'_>> {
    let (high, low) = (random_bits(), random_bits());
    let (version, variant) = (0x4000 | high & 0xfff, 0x8000 | low >> 50);
    let node = low & 0xffff_ffff_ffff;
    Ok(format!("{:08x}-{:04x}-{version:04x}-{variant:04x}-{node:012x}", high >> 32, high >> 16 & 0xffff).into())
}
