//! Assertions and invariants, as a user writes them.

#![deny(warnings)]

mod assertions;
mod cost;
mod definitions;
mod methods;
mod recipes;
mod signatures;
mod violations;

use std::panic::{AssertUnwindSafe, catch_unwind};

/// What `run` panics with.
#[track_caller]
fn panic_of<T>(run: impl FnOnce() -> T) -> String {
    let Err(payload) = catch_unwind(AssertUnwindSafe(run)) else { panic!("it did not panic") };
    payload.downcast::<String>().map_or_else(|other| other.downcast::<&str>().unwrap().to_string(), |text| *text)
}

#[track_caller]
fn assert_panics<T>(expected: &str, run: impl FnOnce() -> T) {
    let message = panic_of(run);
    assert!(message.contains(expected), "expected `{expected}` in:\n{message}");
}
