//! The recipes in `docs/invariants.md` that no example has.

use std::rc::Rc;

use ogo::{Queryable, assert_holds, assert_never};

use crate::assert_panics;

#[derive(Queryable)]
struct App {
    graph: Graph,
    selected: Option<Rc<Vertex>>,
    settings: Vec<Settings>,
}

#[derive(Queryable)]
struct Graph {
    vertices: Vec<Rc<Vertex>>,
}

#[derive(Queryable)]
struct Vertex {
    id: u32,
    edges: Vec<Rc<Vertex>>,
}

#[derive(Queryable)]
struct Settings {
    is_dark: bool,
}

impl Vertex {
    fn equals(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// 3 → 2 → 1
fn app() -> App {
    let mut vertices = Vec::<Rc<Vertex>>::new();
    for id in 1..=3 {
        vertices.push(Rc::new(Vertex { id, edges: vertices.last().cloned().into_iter().collect() }));
    }
    App { graph: Graph { vertices }, selected: None, settings: vec![Settings { is_dark: true }] }
}

#[test]
fn confinement() {
    let check = |app: &App| {
        assert_never!(
            "MATCH ({$2})-[*]->(inside) WITH DISTINCT inside
             MATCH (outside)-->(inside) WHERE NOT ({$2})-[*0..]->(outside)",
            app,
            app.graph
        );
    };
    let mut app = app();
    check(&app);
    app.selected = Some(Rc::clone(&app.graph.vertices[1]));
    assert_panics("outside = (:App) at root", || check(&app));
}

#[test]
fn ownership() {
    let check = |graph: &Graph| {
        assert_never!("MATCH (:Graph)-[:vertices]->(v) WITH v, count(*) AS owners WHERE owners > 1", graph);
        assert_never!("MATCH (v:Vertex) WHERE NOT (v)<-[:vertices]-()", graph);
    };
    let mut graph = app().graph;
    check(&graph);
    let first = graph.vertices.remove(0);
    assert_panics("at root.vertices[0].edges[0]", || check(&graph));
    graph.vertices.extend([Rc::clone(&first), first]);
    assert_panics("owners = 2", || check(&graph));
}

#[test]
fn sharing_nothing() {
    let check = |a: &Graph, b: &Graph| {
        assert_never!("MATCH ({$1})-[*]->(shared) WITH DISTINCT shared MATCH ({$2})-[*]->(shared)", a, b);
    };
    let graph = app().graph;
    check(&graph, &app().graph);
    assert_panics("{id: 1}", || check(&graph, &Graph { vertices: graph.vertices[..1].to_vec() }));
}

#[test]
fn singleton_distance_and_membership() {
    let mut app = app();
    let (top, wanted) = (&app.graph.vertices[2], Vertex { id: 2, edges: Vec::new() });
    assert_holds!("RETURN EXISTS { ({$1})-[:edges*2]->({id: 1}) }", top);
    assert_holds!("MATCH ({$1})-[:vertices]->(v), (w {$2}) WHERE v.equals(w) RETURN count(v) > 0", app.graph, wanted);
    assert_holds!("MATCH (s:Settings) RETURN count(s) <= 1", app);
    app.settings.push(Settings { is_dark: false });
    assert_panics("gave false", || assert_holds!("MATCH (s:Settings) RETURN count(s) <= 1", app));
}
