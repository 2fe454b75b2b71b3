//! Live objects in a store.

#![cfg(feature = "store")]

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use ogo::{ErrorKind, LocalStore, NodeRef, Queryable, Store, Value, cypher, try_cypher};

#[derive(Queryable)]
struct Stop {
    number: i64,
    next: Option<Arc<Stop>>,
}

#[derive(Queryable)]
struct Line {
    first: Arc<Stop>,
    depots: Vec<Depot>,
}

#[derive(Queryable)]
struct Depot {
    buses: u8,
}

#[derive(Queryable)]
enum Ticket {
    Single { price: u8 },
    Season { price: u8 },
}

/// Three stops, each of which leads to the next.
fn stops() -> [Arc<Stop>; 3] {
    let third = Arc::new(Stop { number: 3, next: None });
    let second = Arc::new(Stop { number: 2, next: Some(third.clone()) });
    [Arc::new(Stop { number: 1, next: Some(second.clone()) }), second, third]
}

fn line(first: &Arc<Stop>) -> Line {
    Line { first: first.clone(), depots: vec![Depot { buses: 4 }, Depot { buses: 7 }] }
}

fn store_of(stops: &[Arc<Stop>]) -> Store {
    let mut store = Store::new();
    stops.iter().for_each(|stop| store.capture(stop));
    store
}

fn numbers(store: &Store) -> Vec<i64> {
    cypher!("MATCH (s:Stop) RETURN s.number ORDER BY s.number", store).into_vec()
}

/// Asserts the one number that a query gives, with `dyn` and without.
macro_rules! assert_count {
    ($store:expr, $($query:literal => $count:expr),+ $(,)?) => {$(
        assert_eq!((cypher!($query, $store).single(), cypher!($query, dyn $store).single()), ($count, $count), "{}", $query);
    )+};
}

#[test]
fn a_store_keeps_one_count_until_it_releases() {
    let ([first, ..], mut store) = (stops(), Store::new());
    store.capture(&first);
    store.capture(&first);
    assert_eq!((numbers(&store), Arc::strong_count(&first)), (vec![1], 2));
    store.capture_all(&first);
    store.capture(&first);
    assert_eq!((numbers(&store), Arc::strong_count(&first)), (vec![1, 2, 3], 2));
    let found: NodeRef<Stop> = cypher!("MATCH (s:Stop {number: 1}) RETURN s", store).single();
    assert!(std::ptr::eq(NodeRef::plain(found).unwrap(), &*first));

    let copy = store.clone();
    assert!(store.release(&first) && !store.release(&first));
    assert_eq!((numbers(&store), std::thread::spawn(move || numbers(&copy)).join().unwrap()), (vec![], vec![1, 2, 3]));
    assert_eq!(Arc::strong_count(&first), 1);
}

#[test]
fn a_node_that_is_captured_in_several_ways_is_one_node() {
    let stops = stops();
    let mut store = store_of(&stops);
    store.capture_all(&Arc::new(line(&stops[1])));
    store.capture(&Arc::new(stops.to_vec()));
    assert_eq!(numbers(&store), [1, 2, 3]);
    assert_count!(store, "MATCH (n) RETURN count(n)" => 6);
}

#[test]
fn a_relationship_needs_both_ends_in_the_store() {
    let stops = stops();
    let store = store_of(&stops[..2]);
    assert_count!(store,
        "MATCH (:Stop)-[:next]->(b) RETURN count(b)" => 1,
        "MATCH ()-->(b) RETURN count(b)" => 1,
        "MATCH (a:Stop)--() RETURN count(a)" => 2,
        "MATCH (:Stop {number: 1})-[:next*]->(b) RETURN count(DISTINCT b)" => 1,
        "MATCH (a:Stop) RETURN count(a.next)" => 1,
        "MATCH (a) RETURN count(a['next'])" => 1,
        "MATCH (a:Stop) WHERE NOT (a)<--() RETURN count(a)" => 1,
    );
}

#[test]
fn a_field_that_cannot_be_null_does_not_leave_the_store() {
    let mut store = Store::new();
    store.capture(&Arc::new(line(&stops()[0])));
    assert_eq!(cypher!("MATCH (l:Line) RETURN size(l.depots)", store).single(), 0);
    let error = try_cypher!("MATCH (l:Line) RETURN l.first.number", store).unwrap_err();
    assert!(error.to_string().contains("`first` of `Line` holds a node that is not in the store"), "{error}");
}

#[test]
fn only_an_argument_from_outside_adds_to_the_graph() {
    let stops = stops();
    let store = store_of(&stops[1..2]);
    let counts = |stop: &Stop| {
        let after = cypher!("MATCH ({$2})-[:next*]->(b) RETURN count(b)", store, stop).single();
        let typed = cypher!("MATCH ({$2}), (s:Stop) RETURN count(s)", store, stop).single();
        (after, typed, cypher!("MATCH ({$2}), (s:Stop) RETURN count(s)", dyn store, stop).single())
    };
    assert_eq!([counts(&stops[0]), counts(&stops[1])], [(1, 2, 2), (0, 1, 1)]);
}

#[test]
fn a_query_sees_the_present_state() {
    #[derive(Queryable)]
    struct Bead {
        next: Option<Rc<RefCell<Bead>>>,
    }
    let (bead, mut store) = (Rc::new(RefCell::new(Bead { next: None })), LocalStore::new());
    store.capture_all(&bead);
    assert_count!(store, "MATCH (b:Bead) RETURN count(b)" => 1);
    bead.borrow_mut().next = Some(Rc::new(RefCell::new(Bead { next: Some(bead.clone()) })));
    assert_count!(store, "MATCH (b:Bead) RETURN count(b)" => 2);
    bead.borrow_mut().next = None;
}

#[test]
fn a_label_scan_leaves_other_types_alone() {
    let (depot, mut store) = (Arc::new(Mutex::new(Depot { buses: 1 })), store_of(&stops()[..2]));
    store.capture_all(&depot);
    store.capture(&Arc::new(Ticket::Single { price: 2 }));
    store.capture(&Arc::new(Ticket::Season { price: 90 }));
    let _busy = depot.lock().unwrap();
    assert_count!(store, "MATCH (:Stop)-[:next]->(b) RETURN count(b)" => 1);
    assert_eq!(cypher!("MATCH (t:Ticket::Season) RETURN t.price", store).single(), 90);
    assert_eq!(cypher!("MATCH (t:Season) RETURN t.price", dyn store).single(), 90);
    assert!(try_cypher!("MATCH (d:Depot) RETURN d.buses", store).is_err());
}

#[test]
fn objects_can_be_annotated() {
    let (line, mut store) = (Arc::new(line(&stops()[0])), Store::new());
    store.capture_all(&line);
    for _ in 0..2 {
        cypher!("MATCH (d:Depot), (s:Stop {number: 3}) MERGE (s)-[:near]->(d) MERGE (:Note {n: 1})-[:about]->(d)", dyn &mut store);
    }
    assert_count!(store,
        "MATCH (n) RETURN count(n)" => 8,
        "MATCH (n)-[:about]->(:Depot {buses: 7}) WHERE n.n = 1 RETURN count(n)" => 1,
        "MATCH (:Depot)<-[r]-() RETURN count(r)" => 6,
        "MATCH (:Line)-[*]->(d:Depot) RETURN count(d)" => 4,
        "MATCH (d:Depot) WHERE NOT (d)<-[:about]-() RETURN count(d)" => 0,
    );
    store.release(&line);
    assert_eq!((store.node_count(), store.relationship_count()), (2, 0));
}

#[test]
fn an_annotation_lasts_while_its_object_is_in_the_store() {
    let [first, second, third] = stops();
    let mut store = Store::new();
    store.capture(&third);
    cypher!("MATCH (s {$2}) CREATE (:Note)-[:about]->(s)", dyn &mut store, third);
    store.capture_all(&first);
    store.capture_all(&second);
    for (stop, left) in [(third, 1), (first, 1), (second, 0)] {
        store.release(&stop);
        assert_count!(store, "MATCH ()-[:about]->(s:Stop) RETURN count(s)" => left);
    }
}

#[test]
fn only_an_object_that_stays_in_place_can_be_annotated() {
    let mut store = Store::new();
    store.capture_all(&Arc::new(Mutex::new(line(&stops()[0]))));
    cypher!("MATCH (l:Line) CREATE (:Note)-[:about]->(l)", dyn &mut store);
    let error = try_cypher!("MATCH (d:Depot) CREATE (:Note)-[:about]->(d)", dyn &mut store).unwrap_err();
    assert!(error.to_string().contains("may move"), "{error}");
    assert_count!(store, "MATCH ()-[:about]->(x) RETURN count(x)" => 1);
}

#[test]
fn a_store_never_changes_an_object() {
    let mut store = store_of(&stops());
    let errors = [
        try_cypher!("MATCH (s:Stop) SET s.number = 0", dyn &mut store),
        try_cypher!("MATCH (s:Stop) CREATE (s)-[:next]->()", dyn &mut store),
        try_cypher!("MATCH ()-[r:next]->() DELETE r", dyn &mut store),
    ];
    assert!(errors.into_iter().all(|error| error.unwrap_err().to_string().contains("captured `Stop`")));
}

#[test]
fn deleting_an_object_releases_it() {
    let stops = stops();
    let mut store = store_of(&stops);
    cypher!("MATCH (s:Stop {number: 2}) CREATE (:Note)-[:about]->(s)", dyn &mut store);
    let error = try_cypher!("MATCH (s:Stop) DELETE s", dyn &mut store).unwrap_err();
    assert_eq!((error.kind(), numbers(&store)), (ErrorKind::StillConnected, vec![1, 2, 3]));

    let rows = cypher!(
        "MATCH (s:Stop {number: 2}) DETACH DELETE s WITH 1 AS one MATCH (a:Stop) OPTIONAL MATCH (a)--(b) RETURN count(a), count(b)",
        dyn &mut store
    );
    assert_eq!((rows[0], rows.changes().nodes_removed, rows.changes().relationships_removed), ((2, 0), 1, 1));
    assert_eq!((numbers(&store), Arc::strong_count(&stops[1])), (vec![1, 3], 2));
}

#[test]
fn an_object_that_another_keeps_in_the_store_is_deleted_only_with_it() {
    let mut store = Store::new();
    store.capture_all(&stops()[0]);
    let error = try_cypher!("MATCH (s:Stop {number: 3}) DETACH DELETE s", dyn &mut store).unwrap_err();
    assert_eq!((error.kind(), numbers(&store)), (ErrorKind::StillConnected, vec![1, 2, 3]));
    assert_eq!(cypher!("MATCH (n) DETACH DELETE n", dyn &mut store).changes().nodes_removed, 3);
    assert!(numbers(&store).is_empty());
}

#[test]
fn an_object_that_a_write_returns_outlives_the_store() {
    let mut store = Store::new();
    store.capture(&Arc::new(Mutex::new(Depot { buses: 9 })));
    let depot: Value = cypher!("MATCH (d:Depot) DELETE d RETURN d", dyn &mut store).single();
    drop(store);
    assert_eq!(depot.as_node().unwrap().downcast_ref::<Depot>().unwrap().buses, 9);
}

#[test]
fn keys_trait_objects_generic_and_zero_sized_nodes_can_be_captured() {
    trait Fare: ogo::DynQueryable {}
    impl Fare for Ticket {}
    #[derive(Queryable)]
    struct Map {
        #[ogo(arena)]
        towns: Vec<Town>,
        fare: Box<dyn Fare>,
    }
    #[derive(Queryable)]
    struct Town {
        #[ogo(index = Map::towns)]
        roads: Vec<usize>,
    }
    #[derive(Queryable)]
    struct Sign<T> {
        shows: T,
    }
    #[derive(Queryable)]
    struct Marker;

    let towns = vec![Town { roads: vec![1] }, Town { roads: vec![0, 1] }];
    let (map, mut store) = (Rc::new(Map { towns, fare: Box::new(Ticket::Single { price: 3 }) }), LocalStore::new());
    store.capture_all(&map);
    store.capture_all(&Rc::new(Sign { shows: Depot { buses: 1 } }));
    store.capture(&Arc::new(Sign { shows: "north" }));
    (0..2).for_each(|_| store.capture(&Rc::new(Marker)));
    cypher!("MATCH (t {$2}) CREATE (:Note)-[:about]->(t)", dyn &mut store, map.towns[1]);
    assert_count!(store,
        "MATCH (:Town)-[:roads]->(b) RETURN count(b)" => 3,
        "MATCH ()-[:about]->()-[:roads]->(b) RETURN count(b)" => 2,
        "MATCH (t:Ticket) RETURN count(t)" => 1,
        "MATCH (d:Depot) RETURN count(d)" => 1,
        "MATCH (m:Marker) RETURN count(DISTINCT m)" => 2,
    );
    assert_eq!(cypher!("MATCH ({$2})-[:roads]->(b) RETURN count(b)", store, map.towns[1]).single(), 2);
    assert_eq!(cypher!("MATCH (s:Sign<&'static str>) RETURN s.shows", store).single(), "north");
}

#[test]
fn assertions_snapshots_and_searches_see_captured_objects() {
    let stops = stops();
    let mut store = store_of(&stops[..2]);
    cypher!("UNWIND range(1, 9) AS n MATCH (s:Stop {number: n % 3}) CREATE (:Note)-[:about]->(s)", dyn &mut store);
    let copy = Store::snapshot(&store).unwrap();
    assert_eq!((copy.node_count(), copy.relationship_count()), (8, 7));

    ogo::assert_never!("MATCH (s:Stop {number: 3})", store);
    let panic = std::panic::catch_unwind(|| ogo::assert_never!("MATCH (s:Stop {number: 2})", store)).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("(:Stop {number: 2})"));
}

#[cfg(feature = "eval")]
#[test]
fn a_query_that_is_prepared_at_run_time_keeps_to_the_store() {
    let mut store = store_of(&stops()[..2]);
    let count = |store: &mut Store, text| ogo::eval::Query::prepare(text).unwrap().run(store).unwrap().len();
    assert_eq!(count(&mut store, "MATCH (:Stop)-->(b) RETURN b"), 1);
    assert_eq!(count(&mut store, "MATCH (s:Stop {number: 1}) DELETE s RETURN 1"), 1);
    assert_eq!(numbers(&store), [2]);
}
