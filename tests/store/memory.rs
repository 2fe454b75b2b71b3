//! What a store keeps in memory, and what a read allocates.

#[path = "../../benches/workloads/store.rs"]
mod workload;

use ogo::cypher;
use workload::{allocations, bytes_held, load};

#[test]
fn a_node_with_two_integers_and_eight_relationships_takes_at_most_200_bytes() {
    let before = bytes_held();
    let store = load(20_000);
    assert_eq!((store.node_count(), store.relationship_count()), (20_000, 160_000));
    assert!(bytes_held() - before <= 200 * 20_000, "{} bytes", bytes_held() - before);
}

#[test]
fn hops_and_properties_allocate_nothing() {
    let store = load(500);
    let before = allocations();
    let count = cypher!(
        "MATCH (a:Item)-[r:LINKS]->(b:Item) WHERE a.id + b.weight >= 0 AND r.x IS NULL RETURN count(*)",
        dyn store
    );
    assert_eq!(count, [4000]);
    assert!(allocations() - before <= 2, "{} allocations", allocations() - before);
}

#[test]
fn deleting_makes_room() {
    let mut store = load(100);
    let mut churn = || {
        cypher!("MATCH (a:Item) CREATE (a)-[:T {x: 'text'}]->(:New {x: 1})", dyn &mut store);
        cypher!("MATCH (n:New) DETACH DELETE n", dyn &mut store);
        bytes_held()
    };
    let early = (0..50).map(|_| churn()).max();
    assert!((0..200).map(|_| churn()).max() <= early.map(|bytes| bytes + 20_000));
}
