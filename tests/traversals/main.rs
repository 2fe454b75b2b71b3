//! `traverse!`, as a user writes it.

mod definition;
mod shapes;
mod visitors;
