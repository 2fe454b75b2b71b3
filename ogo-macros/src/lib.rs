//! The macros of ogo.
