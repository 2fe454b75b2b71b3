//! The memory of a large store, and how the time to load and read it grows with its size.

#[path = "workloads/store.rs"]
mod workload;

use std::time::{Duration, Instant};

use ogo::cypher;
use workload::{allocations, bytes_held, load};

const MOST_BYTES_A_NODE: f64 = 200.0;

fn main() {
    println!("{:>9} {:>12} {:>9} {:>9} {:>20}", "nodes", "bytes a node", "load", "read", "allocations to read");
    let [tenth, whole] = [100_000, 1_000_000].map(measure);
    println!("ten times the nodes take {:.1} times as long to load", whole.div_duration_f64(tenth));
}

/// Prints a row of the table, and gives the time to load.
fn measure(nodes: i64) -> Duration {
    let (bytes_before, start) = (bytes_held(), Instant::now());
    let store = load(nodes);
    let (loading, bytes) = (start.elapsed(), (bytes_held() - bytes_before) as f64 / nodes as f64);

    let (allocations_before, start) = (allocations(), Instant::now());
    let found = cypher!("MATCH (a:Item)-[:LINKS]->(b) WHERE b.weight >= 0 RETURN count(*)", dyn store).single();
    let (reading, allocated) = (start.elapsed(), allocations() - allocations_before);

    println!("{nodes:>9} {bytes:>12.1} {loading:>9.2?} {reading:>9.2?} {allocated:>20}");
    assert_eq!(found, 8 * nodes);
    assert!(bytes <= MOST_BYTES_A_NODE);
    loading
}
