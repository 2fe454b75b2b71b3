//! Queries whose labels and properties are names, looked up when they run.
