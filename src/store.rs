//! The feature `store`.
