//! ogo reads the structs where they are.

use ogo::cypher;

use crate::data::{COUNTRY, Customer, Entry, LARGE, Order, Package, Registry, Shop};

pub fn large_entries(tree: &Entry) -> i64 {
    cypher!("MATCH (e:Entry) WHERE e.size > $LARGE RETURN count(e)", tree).single()
}

pub fn sales_in_country(shop: &Shop) -> i64 {
    cypher!("MATCH (o:Order), (c:Customer) WHERE o.customer = c.id AND c.country = $COUNTRY RETURN sum(o.total)", shop)
        .single()
}

pub fn best_customer(shop: &Shop) -> i64 {
    cypher!("MATCH (o:Order) WITH o.customer AS customer, sum(o.total) AS spent RETURN coalesce(max(spent), 0)", shop)
        .single()
}

pub fn newer_needs(registry: &Registry) -> i64 {
    cypher!("MATCH (a:Package)-[:needs]->(b) WHERE b.year > a.year RETURN count(*)", registry).single()
}

pub fn reachable(registry: &Registry) -> i64 {
    cypher!("MATCH ({$2})-[:needs*0..]->(p) RETURN count(DISTINCT p)", registry, registry.packages[0]).single()
}

pub fn has_cycle(registry: &Registry) -> i64 {
    cypher!("RETURN EXISTS { (p:Package)-[:needs*]->(p) }", registry).single().into()
}

pub fn distance(registry: &Registry) -> i64 {
    let (first, last) = (&registry.packages[0], &registry.packages[registry.last()]);
    cypher!("MATCH p = shortestPath(({$2})-[:needs*]->({$3})) RETURN length(p)", registry, first, last).single()
}
