//! Assertions and invariants, and the violations that explain them.
