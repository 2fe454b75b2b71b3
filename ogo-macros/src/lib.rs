//! The macros of ogo. Depend on `ogo` instead, which re-exports and documents them.

#![forbid(unsafe_code)]

mod names;
