//! Writing a store.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ogo::{Queryable, Store, cypher};

use crate::{contents, friends};

#[test]
fn create_counts_what_it_adds() {
    let mut store = Store::new();
    assert_changes!(store, "CREATE (:A:B {x: 1, y: null})-[:T {z: 1 + 1}]->(:A)" => "+n2 +r1 +p2 +l2");
    assert_changes!(store, "MATCH (n) CREATE (:A)" => "+n2");
    assert_eq!(format!("{store:?}"), "Store { nodes: 4, relationships: 1, .. }");
}

#[test]
fn set_and_remove_count_net_changes() {
    let mut store = friends();
    assert_changes!(store, "MATCH (n {name: 'Ann'}) SET n.age = 31, n.age = 30, n:New REMOVE n:New, n.unheard" => "");
    assert_changes!(store, "MATCH (n {name: 'Ann'}) SET n.age = 30.0" => "+p1 -p1");
    assert_changes!(store, "MATCH (n {name: 'Ann'}) SET n += {age: null, x: 1}" => "+p1 -p1");
    assert_changes!(store, "MATCH (n {name: 'Cy'}) SET n = {name: 'Cy', y: 2}" => "+p1 -p1");
    assert_changes!(store, "MATCH (n:City), ()-[r {since: 2001}]->() SET r = n, n:Capital REMOVE n:City" => "+p1 -p1 +l1 -l1");
    assert_changes!(store, "OPTIONAL MATCH (n:Unheard) SET n.x = 1, n:A DELETE n" => "");
}

#[test]
fn delete_counts_what_was_there_before() {
    let mut store = friends();
    assert_changes!(store, "CREATE (n:New {x: 1})-[r:T]->(n) DELETE n, r" => "");
    assert_changes!(store, "MATCH (n:Admin) SET n.x = 1, n.age = 2 REMOVE n.name DETACH DELETE n" => "-n1 -r3 -p3 -l1");
    assert_changes!(store, "MATCH p = ()-->()-->() DELETE p" => "-n3 -r2 -p5 -l2");
    assert_eq!((store.node_count(), store.relationship_count()), (0, 0));
}

#[test]
fn later_clauses_do_not_find_what_was_deleted() {
    let mut store = friends();
    let left = cypher!(
        "MATCH (n:Admin) DETACH DELETE n WITH 1 AS one MATCH (m:Person) RETURN count(m), sum(COUNT { (m)--() })",
        dyn &mut store
    );
    assert_eq!(left, [(2, 3)]);
}

#[test]
fn merge_sees_earlier_rows() {
    let mut store = Store::new();
    assert_changes!(store, "UNWIND range(0, 29) AS i MERGE (n:N {id: i % 10}) ON CREATE SET n.seen = 1 ON MATCH SET n.seen = n.seen + 1"
        => "+n10 +p20 +l1");
    assert_rows!(store, "MATCH (n:N) RETURN DISTINCT n.seen" => "3");
    assert_changes!(store, "MATCH (a:N), (b:N) WHERE a.id < 2 AND b.id < 2 MERGE p = (a)-[:T]-(b) RETURN p" => "+r3");
}

#[test]
fn foreach_writes_for_each_item() {
    let mut store = Store::new();
    assert_changes!(store, "CREATE (hub) FOREACH (i IN [1, 2] | CREATE (hub)-[:T]->({i: i}))" => "+n3 +r2 +p2");
}

#[test]
fn a_failed_write_changes_nothing() {
    let mut store = friends();
    assert_fails!(store, "MATCH (n:Person) SET n = {x: 1}, n:New REMOVE n:Person CREATE (n)-[:KNOWS]->(:New) DELETE n" => StillConnected);
    assert_fails!(store, "MATCH (n) DETACH DELETE n RETURN n.name" => Deleted);
    assert_fails!(store, "MATCH (n) DETACH DELETE n RETURN labels(n)" => Deleted);
    assert_fails!(store, "MATCH (n) DETACH DELETE n CREATE (n)-[:T]->()" => Deleted);
    assert_fails!(store, "MATCH ()-[r]->() DELETE r SET r.x = 1" => Deleted);
    assert_fails!(store, "CREATE (n) SET n.x = [{y: 1}]" => InvalidProperty);
    assert_fails!(store, "CREATE ({x: [1, null]})" => InvalidProperty);
    assert_fails!(store, "UNWIND [1, null] AS x MERGE ({x: x})" => NullInMerge);
    assert_fails!(store, "OPTIONAL MATCH (n:Unheard) CREATE (n)-[:T]->()" => InvalidType);
}

#[test]
fn a_panic_changes_nothing() {
    #[derive(Queryable)]
    struct Fuse {
        length: i64,
    }
    impl Fuse {
        fn burn(&self) -> i64 {
            panic!("burnt all {}", self.length)
        }
    }
    let (mut store, fuse) = (friends(), Fuse { length: 1 });
    let before = contents(&store);
    let write = || cypher!("MATCH (n) SET n.x = 1 CREATE (n)-[:T]->() RETURN $fuse.burn()", dyn &mut store).len();
    assert!(catch_unwind(AssertUnwindSafe(write)).is_err());
    assert_eq!(contents(&store), before);
}

#[test]
fn arguments_of_any_type_are_stored_exactly() {
    let (mut store, name, scores) = (Store::new(), String::from("Di"), vec![1.5f32, 2.0]);
    cypher!("CREATE ({name: $name, scores: $scores, big: $big, none: $none})", dyn &mut store, big = u64::MAX, none = None::<u8>);
    assert_rows!(store, "MATCH (n) RETURN n" => "({big: 18446744073709551615, name: 'Di', scores: [1.5, 2.0]})");
}

#[cfg(feature = "temporal")]
#[test]
fn temporal_values_are_stored() {
    let mut store = Store::new();
    cypher!("CREATE ({on: date('2020-02-29'), gaps: [duration('P1D')]})", dyn &mut store);
    assert_rows!(store, "MATCH (n {on: date('2020-02-29')}) RETURN (n.on + n.gaps[0]).month" => "3");
}
