use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use ogo::{ErrorKind, Queryable, Store, cypher};

use crate::support::contents;

#[derive(Queryable)]
struct Network {
    #[ogo(arena)]
    stops: Vec<Stop>,
    shapes: BTreeMap<String, Shape>,
    markers: [Marker; 2],
    limits: BTreeMap<String, Vec<Option<u128>>>,
    sizes: BTreeMap<String, u8>,
    #[ogo(opaque)]
    span: std::ops::Range<u8>,
}

#[derive(Queryable)]
struct Stop {
    name: &'static str,
    #[ogo(index = Network::stops)]
    next: Option<usize>,
}

#[derive(Queryable)]
enum Shape {
    Circle { radius: f32 },
    Pair(u64, char),
}

#[derive(Queryable)]
struct Marker;

fn network() -> Network {
    let stop = |name, next| Stop { name, next };
    Network {
        stops: vec![stop("a", Some(1)), stop("b", Some(2)), stop("c", Some(0))],
        shapes: [("o".into(), Shape::Circle { radius: 0.5 }), ("p".into(), Shape::Pair(u64::MAX, 'x'))].into(),
        markers: [Marker, Marker],
        limits: [("most".into(), vec![Some(u128::MAX), None])].into(),
        sizes: [("least".into(), 1)].into(),
        span: 0..1,
    }
}

#[test]
fn a_query_gives_the_same_values() {
    macro_rules! everything {
        ($root:expr) => {{
            let rows = cypher!(
                "MATCH (n) OPTIONAL MATCH (n)-[r]->(m)
                 RETURN labels(n), properties(n), n.limits.most[0], type(r), properties(r), properties(m)",
                dyn $root
            );
            let mut lines: Vec<_> = rows.iter().map(|row| format!("{row:?}")).collect();
            lines.sort();
            lines
        }};
    }
    let network = network();
    let snapshot = Store::snapshot(&network).unwrap();
    assert_eq!((snapshot.node_count(), snapshot.relationship_count()), (8, 10));
    assert_eq!(everything!(snapshot), everything!(network));
    assert_eq!(contents(&Store::snapshot(&snapshot).unwrap()), contents(&snapshot));
}

#[test]
fn a_field_of_nodes_is_still_read_by_name() {
    let mut network = network();
    network.shapes.clear();
    network.stops[2].next = None;
    let snapshot = Store::snapshot(&network).unwrap();
    macro_rules! fields {
        ($root:expr) => {
            cypher!(
                "MATCH (n) RETURN n.name, n.next.name, n['next'].next.name, [s IN n.stops | s.name], n.shapes
                 ORDER BY n.name, n.shapes",
                dyn $root
            )
            .to_string()
        };
    }
    assert!(fields!(network).contains("['a', 'b', 'c']"));
    assert_eq!(fields!(snapshot), fields!(network));
    assert_eq!(fields!(Store::snapshot(&snapshot).unwrap()), fields!(network));
}

#[test]
fn a_snapshot_is_an_ordinary_store() {
    let mut snapshot = Store::snapshot(&network()).unwrap();
    snapshot.create_index("Network", "sizes");
    snapshot.create_index("Network", "span");
    assert_eq!(cypher!("MATCH (n:Network {sizes: {least: 1}}) RETURN count(n)", dyn snapshot).single(), 1);
    let changes = cypher!("MATCH (n:Network) SET n.sizes = 1, n.span = 2", dyn &mut snapshot).changes();
    assert_eq!((changes.properties_added, changes.properties_removed), (2, 2));
    assert!(cypher!("MATCH (n) SET n.seen = true", dyn &mut snapshot).is_empty());
}

#[test]
fn rows_choose_nodes_and_keep_the_relationships_among_them() {
    let network = network();
    let rows = cypher!("MATCH (s:Stop) WHERE s.name < 'c' RETURN 1, collect(s)", network);
    let expected = ["(:Stop {name: 'a'}) [:next] (:Stop {name: 'b'})", "(:Stop {name: 'b'}) null null"];
    assert_eq!(contents(&Store::snapshot_rows(&network, rows).unwrap()), expected);

    let store = Store::snapshot(&network).unwrap();
    let rows = cypher!("MATCH p = ({name: 'a'})-->() RETURN p", dyn store);
    assert_eq!(contents(&Store::snapshot_rows(&store, rows.clone()).unwrap()), expected);
    assert_eq!(Store::snapshot_rows(&network, rows).unwrap_err().kind(), ErrorKind::InvalidValue);

    let markers = cypher!("MATCH (m:Marker) RETURN m", network);
    assert_eq!(Store::snapshot_rows(&network, markers).unwrap().node_count(), 2);
}

#[derive(Queryable)]
struct Link {
    key: u32,
    next: Option<Rc<RefCell<Link>>>,
}

#[test]
fn it_stays_as_it_is_and_holds_nothing() {
    let link = Rc::new(RefCell::new(Link { key: 1, next: None }));
    link.borrow_mut().next = Some(link.clone());
    let snapshot = Store::snapshot(&link).unwrap();
    let mut guard = link.borrow_mut();
    *guard = Link { key: 2, next: None };
    assert_eq!(contents(&snapshot), ["(:Link {key: 1}) [:next] (:Link {key: 1})"]);
    assert_eq!(Store::snapshot(&link).unwrap_err().kind(), ErrorKind::Busy);
}

#[test]
fn a_long_chain_needs_no_stack() {
    let push = |next, key| Some(Rc::new(RefCell::new(Link { key, next })));
    let mut chain = (0..50_000).fold(None, push);
    assert_eq!(Store::snapshot(&chain).unwrap().relationship_count(), 49_999);
    while let Some(link) = chain {
        chain = link.borrow_mut().next.take();
    }
}

#[test]
fn a_node_within_a_property_is_an_error() {
    #[derive(Queryable)]
    struct Note<'g> {
        about: ogo::Value<'g>,
    }

    let network = network();
    let note = Note { about: cypher!("MATCH (n:Network) RETURN n", network).single().into() };
    let error = Store::snapshot(&note).unwrap_err();
    assert_eq!(error.to_string(), "`Note.about` holds a node, which no property can");
}

#[test]
fn captured_objects_become_schema_less_nodes() {
    let outside = Rc::new(RefCell::new(Link { key: 2, next: None }));
    let link = Rc::new(RefCell::new(Link { key: 1, next: Some(outside) }));
    let mut store = ogo::LocalStore::new();
    store.capture(&link);
    cypher!("MATCH (l:Link) CREATE (:Note)-[:about]->(l)", dyn &mut store);
    let snapshot = Store::snapshot(&store).unwrap();
    link.borrow_mut().key = 3;
    assert_eq!(contents(&snapshot), ["(:Link {key: 1}) null null", "(:Note) [:about] (:Link {key: 1})"]);
}

#[test]
fn the_heap_is_a_root() {
    let link = Rc::new(RefCell::new(Link { key: 1, next: None }));
    ogo::track(&link);
    assert_eq!(contents(&Store::snapshot(ogo::heap()).unwrap()), ["(:Link {key: 1}) null null"]);
}

#[test]
fn an_index_leaves_fields_of_nodes_readable() {
    #[derive(Queryable)]
    struct Cons(#[ogo(rename = "rest")] Option<Box<Cons>>);
    let lists = Vec::from_iter((0..30).map(|_| Cons(Some(Box::new(Cons(None))))));
    let mut store = Store::snapshot(&lists).unwrap();
    let written = cypher!(
        "MATCH (a:Cons) SET a.seen = true WITH a OPTIONAL MATCH (b:Cons {rest: a}) RETURN count(b)",
        dyn &mut store
    );
    assert_eq!(written.single(), 30);
    store.create_index("Cons", "rest");
    assert_eq!(cypher!("MATCH (a:Cons) WITH a MATCH (b:Cons {rest: a}) RETURN count(b)", dyn store).single(), 30);
}
