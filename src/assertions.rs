//! The assertion macros.
