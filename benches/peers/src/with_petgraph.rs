//! petgraph is given a `DiGraph`, in which references by value have become edges.

use std::collections::HashMap;

use petgraph::algo::{dijkstra, is_cyclic_directed};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, EdgeRef, Walker};

use crate::data::{COUNTRY, Entry, LARGE, Registry, Shop};
use crate::race::Contender;

pub fn large_entries(tree: &Entry) -> Contender<'_> {
    fn add(graph: &mut DiGraph<i64, ()>, entry: &Entry) -> NodeIndex {
        let node = graph.add_node(entry.size);
        for child in &entry.children {
            let child = add(graph, child);
            graph.add_edge(node, child, ());
        }
        node
    }
    let copy = |tree| {
        let mut graph = DiGraph::new();
        add(&mut graph, tree);
        graph
    };
    Contender::copying("petgraph", tree, copy, |graph| {
        graph.node_weights().filter(|&&size| size > LARGE).count() as i64
    })
}

/// A node for each customer, with its country, and for each order an edge with its total, to a node for the shop.
fn purchases(shop: &Shop) -> DiGraph<Option<i64>, i64> {
    let mut graph = DiGraph::with_capacity(shop.customers.len() + 1, shop.orders.len());
    let seller = graph.add_node(None);
    let nodes: HashMap<_, _> = shop.customers.iter().map(|it| (it.id, graph.add_node(Some(it.country)))).collect();
    graph.extend_with_edges(shop.orders.iter().map(|order| (nodes[&order.customer], seller, order.total)));
    graph
}

fn spent(graph: &DiGraph<Option<i64>, i64>, customer: NodeIndex) -> i64 {
    graph.edges(customer).map(|order| order.weight()).sum()
}

pub fn sales_in_country(shop: &Shop) -> Contender<'_> {
    Contender::copying("petgraph", shop, purchases, |graph| {
        graph.node_indices().filter(|&node| graph[node] == Some(COUNTRY)).map(|node| spent(graph, node)).sum()
    })
}

pub fn best_customer(shop: &Shop) -> Contender<'_> {
    Contender::copying("petgraph", shop, purchases, |graph| {
        graph.node_indices().map(|node| spent(graph, node)).max().unwrap_or(0)
    })
}

fn packages(Registry { packages }: &Registry) -> DiGraph<i64, ()> {
    let mut graph = DiGraph::with_capacity(packages.len(), packages.len() * 3);
    for package in packages {
        graph.add_node(package.year);
    }
    for (at, package) in packages.iter().enumerate() {
        for &next in &package.needs {
            graph.add_edge(NodeIndex::new(at), NodeIndex::new(next), ());
        }
    }
    graph
}

pub fn newer_needs(registry: &Registry) -> Contender<'_> {
    Contender::copying("petgraph", registry, packages, |graph| {
        graph.edge_references().filter(|edge| graph[edge.target()] > graph[edge.source()]).count() as i64
    })
}

pub fn reachable(registry: &Registry) -> Contender<'_> {
    Contender::copying("petgraph", registry, packages, |graph| {
        Dfs::new(&*graph, NodeIndex::new(0)).iter(&*graph).count() as i64
    })
}

pub fn has_cycle(registry: &Registry) -> Contender<'_> {
    Contender::copying("petgraph", registry, packages, |graph| is_cyclic_directed(&*graph).into())
}

pub fn distance(registry: &Registry) -> Contender<'_> {
    let last = NodeIndex::new(registry.last());
    Contender::copying("petgraph", registry, packages, move |graph| {
        dijkstra(&*graph, NodeIndex::new(0), Some(last), |_| 1)[&last]
    })
}
