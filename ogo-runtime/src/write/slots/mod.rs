//! [`Slot`](super::Slot) for the types of `std`.

mod cells;
mod collections;
mod pointers;
mod scalars;
mod tuples;
