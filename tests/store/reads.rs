//! Reading a store.

use std::sync::{Arc, RwLock};

use ogo::{Store, cypher};

use crate::friends;

#[test]
fn labels_are_names() {
    let store = friends();
    assert_rows!(store, "MATCH (n:Person) RETURN n.name" => "'Ann'; 'Bob'; 'Cy'");
    assert_rows!(store, "MATCH (n:Admin:Person) RETURN labels(n)" => "['Person', 'Admin']");
    assert_rows!(store, "MATCH (n) WHERE n:City OR n:Admin RETURN n.name" => "'Bob'; 'Oslo'");
    assert_rows!(store, "MATCH (n:Unheard) RETURN count(n)" => "0");
}

#[test]
fn properties_are_read_in_every_way() {
    assert_rows!(friends(), "MATCH (n {name: 'Cy'}) RETURN n.tags, n.unheard, n['name'], keys(n), n {.*}"
        => "['a', 'b'], null, 'Cy', ['name', 'tags'], {name: 'Cy', tags: ['a', 'b']}");
    assert_rows!(friends(), "MATCH ()-[r {since: 2001}]->() UNWIND [r, endNode(r), {since: 1}] AS x RETURN x.since"
        => "1; 2001; null");
}

#[test]
fn hops_go_in_any_direction() {
    let store = friends();
    assert_rows!(store, "MATCH ({name: 'Ann'})-[r]->(n) RETURN type(r), n.name" => "'KNOWS', 'Bob'; 'LIVES_IN', 'Oslo'");
    assert_rows!(store, "MATCH (:City)<-[:LIVES_IN|UNHEARD]-(n) RETURN n.name" => "'Ann'; 'Bob'");
    assert_rows!(store, "MATCH ({name: 'Ann'})-[:KNOWS]-(n) RETURN n.name" => "'Bob'; 'Cy'");
    assert_rows!(store, "MATCH (n) WHERE NOT (n)<-[:KNOWS]-() RETURN n.name" => "'Oslo'");
}

#[test]
fn a_loop_matches_once_without_a_direction() {
    let mut store = Store::new();
    cypher!("CREATE (a)-[:SELF]->(a)", dyn &mut store);
    assert_rows!(store, "MATCH ()-[r]-() RETURN count(r)" => "1");
}

#[test]
fn walks_use_no_relationship_twice() {
    let store = friends();
    assert_rows!(store, "MATCH ({name: 'Ann'})-[:KNOWS*]->(n) RETURN n.name" => "'Ann'; 'Bob'; 'Cy'");
    assert_rows!(store, "MATCH ({name: 'Ann'})-[:KNOWS*2]->()-[:KNOWS*2]->(n) RETURN n" => "");
    assert_rows!(store, "MATCH (n) WHERE (n)-[*]->(n) RETURN count(n)" => "3");
    assert_rows!(store, "MATCH p = allShortestPaths((:City)-[*]-({name: 'Cy'})) RETURN [n IN nodes(p) | n.name]"
        => "['Oslo', 'Ann', 'Cy']; ['Oslo', 'Bob', 'Cy']");
}

#[test]
fn an_index_changes_no_answer() {
    let mut plain = Store::new();
    cypher!("UNWIND [1, 1.0, 2, '1', [1], true] AS v CREATE (:A {v: v}), (:B {v: v}), (:A)", dyn &mut plain);
    let mut indexed = plain.clone();
    indexed.create_index("A", "v");
    indexed.create_index("A", "v");
    for mut store in [plain, indexed] {
        // There are enough rows for a search with no index to make its own.
        let found = |store: &Store| -> Vec<i64> {
            cypher!("UNWIND [1, 2, 3, null, '1', [1.0], 1, 2] AS v RETURN COUNT { (:A {v: v}) }", dyn store).into_vec()
        };
        assert_eq!(found(&store), [2, 1, 0, 0, 1, 1, 2, 1]);
        cypher!(
            "MATCH (a:A {v: 2}), (b:B {v: 2}), (c:A {v: '1'}), (d:A {v: [1]}) SET a.v = 3, b:A REMOVE c:A DELETE d",
            dyn &mut store
        );
        assert_fails!(store, "MATCH (a:A {v: 1}) SET a.v = 2 REMOVE a:A CREATE (:A {v: 3}) RETURN a.v / 0" => DivisionByZero);
        assert_eq!(found(&store), [2, 1, 1, 0, 0, 0, 2, 1]);
    }
}

#[test]
fn a_store_is_found_behind_pointers_and_guards() {
    fn through_reference(store: &mut Store) {
        cypher!("CREATE ()", dyn &mut store);
    }
    let lock = RwLock::new(Store::new());
    through_reference(&mut lock.write().unwrap());
    cypher!("CREATE ()", dyn &mut lock.write().unwrap());
    assert_rows!(lock.read().unwrap(), "MATCH (n) RETURN count(n)" => "2");
    let mut boxed = Box::new(lock.into_inner().unwrap());
    cypher!("CREATE ()", dyn &mut boxed);
    let shared = Arc::new(*boxed);
    let count = std::thread::spawn(move || cypher!("MATCH (n) RETURN count(n)", dyn shared).single());
    assert_eq!(count.join().unwrap(), 3);
}
