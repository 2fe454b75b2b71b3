//! The containers of other crates.

use std::hash::RandomState;

use ogo::{ErrorKind, NodeRef, Queryable, Value, cypher, try_cypher};
use petgraph::graph::{DiGraph, UnGraph};
use petgraph::stable_graph::StableDiGraph;

#[derive(Queryable)]
struct City {
    name: &'static str,
}

fn city(name: &'static str) -> City {
    City { name }
}

#[test]
fn collections_and_maps() {
    #[derive(Queryable)]
    struct Atlas {
        small: smallvec::SmallVec<[City; 2]>,
        array: arrayvec::ArrayVec<City, 2>,
        ordered: indexmap::IndexMap<u8, City, RandomState>,
        hashed: hashbrown::HashMap<u8, City, RandomState>,
        slots: slotmap::SlotMap<slotmap::DefaultKey, City>,
        slab: slab::Slab<City>,
    }
    let mut atlas = Atlas {
        small: [city("a")].into_iter().collect(),
        array: [city("b")].into_iter().collect(),
        ordered: [(3, city("c"))].into_iter().collect(),
        hashed: [(4, city("d"))].into_iter().collect(),
        slots: slotmap::SlotMap::new(),
        slab: [(6, city("f"))].into_iter().collect(),
    };
    atlas.slots.insert(city("e"));
    let rows = cypher!("MATCH ({$1})-[r]->(c:City) RETURN properties(r) ORDER BY c.name", atlas);
    let rows: Vec<_> = rows.iter().map(Value::to_string).collect();
    assert_eq!(rows, ["{index: 0}", "{index: 0}", "{key: 3}", "{key: 4}", "{}", "{index: 6}"]);
    assert_eq!(cypher!("MATCH ({$1})-[r:slab]->() RETURN r.index", atlas).single(), 6);
}

#[test]
fn arenas_and_their_keys() {
    slotmap::new_key_type!(
        struct StopKey;
    );
    #[derive(Queryable)]
    struct Network {
        #[ogo(arena)]
        stops: slotmap::SlotMap<StopKey, Stop>,
        #[ogo(arena)]
        cities: slab::Slab<City>,
        #[ogo(index = Network::stops)]
        route: smallvec::SmallVec<[StopKey; 2]>,
    }
    #[derive(Queryable)]
    struct Stop {
        #[ogo(index = Network::cities)]
        city: u32,
    }
    let mut stops = slotmap::SlotMap::with_key();
    let route = smallvec::smallvec![stops.insert(Stop { city: 7 }), stops.insert(Stop { city: 2 })];
    let mut network = Network { stops, cities: [(2, city("x")), (7, city("y"))].into_iter().collect(), route };
    let names = cypher!("MATCH ({$1})-[r:route]->()-[:city]->(c) RETURN c.name ORDER BY r.index", network).into_vec();
    assert_eq!(names, ["y", "x"]);
    network.stops.remove(network.route[0]);
    let error = try_cypher!("MATCH ({$1})-[:route]->(s) RETURN s", network).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::DanglingKey);
}

#[test]
fn parking_lot_locks() {
    let (mutex, lock) = (parking_lot::Mutex::new(city("a")), parking_lot::RwLock::new(city("b")));
    let root = (&mutex, &mutex, &lock, &lock);
    assert_eq!(cypher!("MATCH (c:City) RETURN count(c)", root).single(), 2);
    let _writer = lock.try_write().unwrap();
    assert_eq!(try_cypher!("MATCH (c:City) RETURN count(c)", root).err().unwrap().kind(), ErrorKind::Busy);
    assert!(!mutex.is_locked());
}

#[test]
fn json_is_a_property() {
    #[derive(Queryable)]
    struct Event {
        body: serde_json::Value,
    }
    let events = [serde_json::json!({"tags": ["a", null], "size": u64::MAX, "ratio": 0.5}), serde_json::Value::Null];
    let events = events.map(|body| Event { body });
    let body: Value = cypher!("MATCH (e:Event) WHERE e.body.tags[0] = 'a' RETURN e.body", events).single();
    assert_eq!(body.to_string(), "{ratio: 0.5, size: 18446744073709551615, tags: ['a', null]}");
    assert_eq!(cypher!("MATCH (e:Event) RETURN count(e.body)", events).single(), 1);
}

#[test]
fn a_graph_whose_weights_are_nodes() {
    #[derive(Queryable)]
    struct Road {
        km: u32,
    }
    let mut graph = DiGraph::<City, Road>::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| graph.add_node(city(name)));
    for (from, to, km) in [(x, y, 4), (y, z, 3), (x, z, 9)] {
        graph.add_edge(from, to, Road { km });
    }
    let inbound =
        cypher!("MATCH (a)-[r:edges]->(b) WHERE b.weight.name = 'z' RETURN a.weight.name, r.km ORDER BY r.km", graph);
    let inbound: Vec<_> = inbound.iter().map(|(name, km)| format!("{name} {km}")).collect();
    assert_eq!(inbound, ["'y' 3", "'x' 9"]);
    assert_eq!(cypher!("MATCH (r:Road) RETURN sum(r.km)", graph).single(), 16);
    let last: NodeRef<City> =
        cypher!("MATCH ({index: $x})-[:edges*2]->()-[:weight]->(c:City) RETURN c", graph).single();
    assert!(std::ptr::eq(NodeRef::plain(last).unwrap(), &graph[z]));
}

#[test]
fn an_undirected_edge_is_one_relationship() {
    let graph = UnGraph::<(), ()>::from_edges([(0, 1), (0, 1), (1, 1), (2, 1)]);
    assert_eq!(cypher!("MATCH (v) RETURN count(v)", graph).single(), 3);
    assert_eq!(cypher!("MATCH ()-[r:edges]->() RETURN count(r)", graph).single(), 4);
    assert_eq!(cypher!("MATCH ({index: 1})-[:edges]-(v) RETURN count(DISTINCT v)", graph).single(), 3);
}

#[test]
fn a_stable_graph_keeps_its_indices() {
    let mut graph = StableDiGraph::<&str, u8>::new();
    let [gone, x, y] = ["gone", "x", "y"].map(|name| graph.add_node(name));
    graph.add_edge(gone, x, 1);
    graph.add_edge(x, y, 2);
    graph.remove_node(gone);
    let path: Value = cypher!("MATCH p = ()-[:edges]->() RETURN p", graph).single();
    let expected =
        "(:Vertex {index: 1, weight: 'x'})-[:edges {index: 1, weight: 2}]->(:Vertex {index: 2, weight: 'y'})";
    assert!(path.to_string().contains(expected), "{path}");
}

#[cfg(feature = "slab")]
#[test]
fn parameters_pass_through_the_containers_of_other_crates() {
    #[derive(Queryable)]
    struct Spans<K>(slab::Slab<Span<K>>);
    #[derive(Queryable)]
    struct Span<K>(K, K);
    fn backwards<K: Ord>(spans: &Spans<K>) -> i64 {
        cypher!("MATCH (s:Span<K>) WHERE s.`0` > s.`1` RETURN count(s)", spans).single()
    }
    assert_eq!(backwards(&Spans([(0, Span(2, 1)), (1, Span(1, 2))].into_iter().collect())), 1);
}
