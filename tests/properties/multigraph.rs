//! A random multigraph, a brute-force matcher for it, and the same graph in the shapes that programs keep one in.
//!
//! In every shape a vertex has `index`, `weight` and `edges`, and an edge has a `weight` that no other edge has.

use std::cell::RefCell;
use std::ops::RangeBounds;
use std::rc::Rc;

use fastrand::Rng;
use ogo::Queryable;

#[derive(Debug)]
pub struct Multigraph {
    pub weights: Vec<i64>,
    /// The position of an edge is its weight.
    edges: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Out,
    In,
    Both,
}

/// A walk that takes no edge twice.
#[derive(Clone)]
pub struct Trail {
    pub vertices: Vec<usize>,
    pub edges: Vec<usize>,
}

impl Trail {
    pub fn start(&self) -> usize {
        self.vertices[0]
    }

    pub fn end(&self) -> usize {
        self.vertices[self.edges.len()]
    }

    pub fn ends(&self) -> (usize, usize) {
        (self.start(), self.end())
    }

    pub fn avoids(&self, other: &Self) -> bool {
        self.edges.iter().all(|edge| !other.edges.contains(edge))
    }
}

impl Multigraph {
    /// So few vertices that loops, parallel edges and cycles are common.
    pub fn random(rng: &mut Rng) -> Self {
        let order = rng.usize(1..=7);
        let weights = (0..order).map(|_| rng.i64(0..3)).collect();
        let edges = (0..rng.usize(..=(order + 3).min(8))).map(|_| (rng.usize(..order), rng.usize(..order))).collect();
        Self { weights, edges }
    }

    pub fn vertices(&self) -> Vec<usize> {
        (0..self.weights.len()).collect()
    }

    /// Every trail of such a length, from every vertex.
    pub fn trails(&self, direction: Direction, lengths: impl RangeBounds<usize>) -> Vec<Trail> {
        let start = |vertex| Trail { vertices: vec![vertex], edges: vec![] };
        let (mut pending, mut found) = (Vec::from_iter(self.vertices().into_iter().map(start)), Vec::new());
        while let Some(trail) = pending.pop() {
            for (edge, &(from, to)) in self.edges.iter().enumerate().filter(|(edge, _)| !trail.edges.contains(edge)) {
                let forwards = (direction != Direction::In && from == trail.end()).then_some(to);
                let backwards = (direction != Direction::Out && to == trail.end()).then_some(from);
                // A loop is the same step in either direction.
                if let Some(next) = forwards.or(backwards) {
                    let (vertices, edges) = ([&trail.vertices[..], &[next]], [&trail.edges[..], &[edge]]);
                    pending.push(Trail { vertices: vertices.concat(), edges: edges.concat() });
                }
            }
            found.extend(lengths.contains(&trail.edges.len()).then_some(trail));
        }
        found
    }

    /// Each edge as a trail.
    pub fn hops(&self, direction: Direction) -> Vec<Trail> {
        self.trails(direction, 1..=1)
    }

    pub fn cells(&self) -> Cells {
        let vertex = |(index, &weight)| Rc::new(RefCell::new(Shared { index, weight, edges: vec![] }));
        let vertices = Vec::from_iter(self.weights.iter().enumerate().map(vertex));
        for (weight, &(from, to)) in self.edges.iter().enumerate() {
            vertices[from].borrow_mut().edges.push(SharedEdge { to: Rc::clone(&vertices[to]), weight });
        }
        Cells { vertices }
    }

    pub fn arena(&self) -> Arena {
        let vertex = |(index, &weight)| Keyed { index, weight, edges: vec![] };
        let mut vertices = Vec::from_iter(self.weights.iter().enumerate().map(vertex));
        for (weight, &(from, to)) in self.edges.iter().enumerate() {
            vertices[from].edges.push(KeyedEdge { to, weight });
        }
        Arena { vertices }
    }

    #[cfg(feature = "petgraph")]
    pub fn petgraph(&self) -> petgraph::graph::DiGraph<i64, usize> {
        let mut graph = petgraph::graph::DiGraph::default();
        let vertices = Vec::from_iter(self.weights.iter().map(|&weight| graph.add_node(weight)));
        for (weight, &(from, to)) in self.edges.iter().enumerate() {
            graph.add_edge(vertices[from], vertices[to], weight);
        }
        graph
    }
}

/// Those of `trails` that no shorter one has the ends of.
pub fn shortest(trails: impl IntoIterator<Item = Trail>) -> Vec<Trail> {
    let mut trails = Vec::from_iter(trails);
    trails.sort_by_key(|trail| (trail.ends(), trail.edges.len()));
    let groups = trails.chunk_by(|a, b| a.ends() == b.ends());
    groups
        .flat_map(|group| group.iter().take_while(|trail| trail.edges.len() == group[0].edges.len()))
        .cloned()
        .collect()
}

#[derive(Queryable)]
#[ogo(transparent)]
pub struct Cells {
    pub vertices: Vec<Rc<RefCell<Shared>>>,
}

// This frees the cycles, and panics if a query has left a cell borrowed.
impl Drop for Cells {
    fn drop(&mut self) {
        self.vertices.iter().for_each(|vertex| vertex.borrow_mut().edges.clear());
    }
}

#[derive(Queryable)]
pub struct Shared {
    index: usize,
    weight: i64,
    edges: Vec<SharedEdge>,
}

#[derive(Queryable)]
#[ogo(relationship)]
pub struct SharedEdge {
    #[ogo(target)]
    to: Rc<RefCell<Shared>>,
    weight: usize,
}

#[derive(Queryable)]
pub struct Arena {
    #[ogo(arena)]
    pub vertices: Vec<Keyed>,
}

#[derive(Queryable)]
pub struct Keyed {
    index: usize,
    weight: i64,
    edges: Vec<KeyedEdge>,
}

#[derive(Queryable)]
#[ogo(relationship)]
pub struct KeyedEdge {
    #[ogo(target, index = Arena::vertices)]
    to: usize,
    weight: usize,
}
