//! Stored nodes and relationships in results, and as arguments.

use std::borrow::Cow;

use ogo::{ErrorKind, Value, cypher, try_cypher};

use crate::friends;

#[test]
fn nodes_and_relationships_show_what_they_hold() {
    let store = friends();
    let (node, link, path) = cypher!("MATCH p = (n:Admin)<-[r]-() RETURN n, r, p", dyn store).single();
    let (node, link) = (node.as_node().unwrap(), link.as_relationship().unwrap());
    assert_eq!(node.labels().collect::<Vec<_>>(), ["Person", "Admin"]);
    assert_eq!(node.properties().unwrap(), [("age", Value::from(25.5)), ("name", Value::from("Bob"))]);
    assert_eq!(node.property("name").unwrap(), "Bob");
    assert_eq!((link.name(), link.property("since"), link.end()), ("KNOWS", Some(&Value::from(2001)), node));
    assert_eq!(
        path.to_string(),
        "<(:Person:Admin {age: 25.5, name: 'Bob'})<-[:KNOWS {since: 2001}]-(:Person {age: 30, name: 'Ann'})>"
    );
}

#[test]
fn a_read_borrows_its_text_and_changes_nothing() {
    let store = friends();
    let rows = cypher!("MATCH (n:City) RETURN n.name", dyn store);
    assert!(rows.changes().is_empty());
    assert!(matches!(rows.single(), Value::Text(Cow::Borrowed("Oslo"))));
}

#[test]
fn the_result_of_a_write_outlives_the_store() {
    let mut store = friends();
    let (city, name) = cypher!("MATCH (n:City) SET n.big = true RETURN n, n.name", dyn &mut store).single();
    let gone = cypher!("MATCH ()-[r:LIVES_IN]->() DELETE r RETURN DISTINCT type(r)", dyn &mut store);
    drop(store);
    assert_eq!(format!("{city} {name} {}", gone.single()), "(:City {big: true, name: 'Oslo'}) 'Oslo' LIVES_IN");
}

#[test]
fn a_returned_node_stands_for_itself_in_a_later_query() {
    let mut store = friends();
    let (bob, link) = cypher!("MATCH (n:Admin)-[r:KNOWS]->() RETURN n, r", dyn &mut store).single();
    assert_eq!(cypher!("MATCH (n {$2}) SET n.age = 26 RETURN n", dyn &mut store, bob).single(), bob);
    assert_rows!(store, "MATCH (n) WHERE n = $bob RETURN n.age, $bob.age", bob = bob => "26, 25.5");
    assert_eq!(cypher!("WITH $link AS r DELETE r", dyn &mut store).changes().relationships_removed, 1);
    assert_rows!(store, "WITH $bob AS n MATCH (n)-->(m) RETURN m.name", bob = bob => "'Oslo'");
}

#[test]
fn a_returned_node_stands_for_no_other() {
    let mut store = friends();
    let bob = cypher!("MATCH (n:Admin) RETURN n", dyn &mut store).single();
    let mut clone = store.clone();
    cypher!("MATCH (n:Admin) DETACH DELETE n", dyn &mut store);
    assert_ne!(cypher!("CREATE (n) RETURN n", dyn &mut store).single(), bob);
    for store in [&mut store, &mut clone] {
        assert!(cypher!("MATCH (n {$2}) RETURN n", dyn store, bob).is_empty());
        let error = try_cypher!("WITH $bob AS n SET n.x = 1", dyn &mut *store).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
    }
}
