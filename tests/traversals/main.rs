//! `traverse!`, as a user writes it.

mod changes;
mod definition;
mod shapes;
mod visitors;
