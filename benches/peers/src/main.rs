//! Asks ogo, plain Rust and three other libraries the same questions, and prints their times as a table.
//!
//! `cargo run --release --manifest-path benches/peers/Cargo.toml`

mod data;
mod race;
mod with_ascent;
mod with_ogo;
mod with_petgraph;
mod with_rust;
mod with_trustfall;

use data::{Entry, Registry, Shop};
use race::{Contender, race};

/// The contenders of the named libraries for one question, after plain Rust and ogo.
macro_rules! contenders {
    ($question:ident($data:expr): $($library:ident),*) => {
        vec![
            Contender::in_place("Rust", $data, with_rust::$question),
            Contender::in_place("ogo", $data, with_ogo::$question),
            $($library::$question($data)),*
        ]
    };
}

fn main() {
    let (tree, shop) = (Entry::tree(100_000), Shop::new(10_000, 100_000));
    let (tangled, layered) = (Registry::tangled(50_000), Registry::in_families(50_000));
    race::print_header();
    race("filter a tree", contenders!(large_entries(&tree): with_ascent, with_petgraph, with_trustfall));
    race("join by value", contenders!(sales_in_country(&shop): with_ascent, with_petgraph, with_trustfall));
    race("group", contenders!(best_customer(&shop): with_ascent, with_petgraph, with_trustfall));
    race("compare neighbours", contenders!(newer_needs(&tangled): with_ascent, with_petgraph, with_trustfall));
    // trustfall's `@recurse` lists every path up to a fixed depth, so it has no way to ask these.
    race("reachability", contenders!(reachable(&tangled): with_ascent, with_petgraph));
    race("any cycle", contenders!(has_cycle(&layered): with_ascent, with_petgraph));
    race("shortest path", contenders!(distance(&tangled): with_ascent, with_petgraph));
}
