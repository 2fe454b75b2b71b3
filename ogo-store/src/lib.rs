//! The schema-less graph store of ogo. Depend on `ogo` with the feature `store` instead.

#![forbid(unsafe_code)]
