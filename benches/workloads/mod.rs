//! Questions, each answered by a query and by the plain Rust that one would write without ogo.
//!
//! A module holds one kind of data, and the questions about it. Both sides must give the same answer.

mod arenas;
mod cells;
mod enums;
mod expressions;
mod invariants;
mod lists;
mod maps;
mod records;
mod strategies;
pub mod suite;
mod trait_objects;
mod trees;

use suite::{Data, Random, Suite, Workload};

/// Hands each workload to `runner`. Its data is built only if the runner times it.
pub fn for_each(runner: &mut dyn FnMut(&Workload<'_>)) {
    let suite = &mut Suite::new(runner);
    trees::add(suite);
    invariants::add(suite);
    expressions::add(suite);
    lists::add(suite);
    records::add(suite);
    maps::add(suite);
    enums::add(suite);
    trait_objects::add(suite);
    cells::add(suite);
    arenas::add(suite);
    strategies::add(suite);
}
