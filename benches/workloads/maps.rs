//! Nodes that are the values of maps.

use std::collections::{BTreeMap, HashMap};

use ogo::{Queryable, cypher};

use super::{Data, Random, Suite};

#[derive(Queryable)]
struct Warehouse {
    stock: HashMap<String, Product>,
    deliveries: BTreeMap<u32, Delivery>,
}

#[derive(Queryable)]
struct Product {
    code: String,
    units: u32,
    price: u32,
}

#[derive(Queryable)]
struct Delivery {
    units: u32,
}

fn warehouse(size: usize) -> Warehouse {
    let mut random = Random::default();
    let mut below = |limit| random.below(limit) as u32;
    let product = |at| (format!("P{at}"), Product { code: format!("P{at}"), units: below(100), price: below(5_000) });
    let stock = (0..size).map(product).collect();
    Warehouse { stock, deliveries: (0..size as u32).map(|day| (day, Delivery { units: below(100) })).collect() }
}

pub fn add(suite: &mut Suite<'_>) {
    for warehouse in Data::sizes("map", &[10, 100_000], warehouse) {
        suite.race(
            &warehouse,
            "sum of products",
            |w| w.stock.values().map(|p| i64::from(p.units) * i64::from(p.price)).sum::<i64>(),
            |w| cypher!("MATCH (p:Product) RETURN sum(p.units * p.price)", w).single(),
        );
        suite.race(
            &warehouse,
            "keys match values",
            |w| w.stock.iter().all(|(code, product)| *code == product.code),
            |w| cypher!("MATCH ({$1})-[r:stock]->(p) WHERE r.key <> p.code RETURN count(*) = 0", w).single(),
        );
        suite.race(
            &warehouse,
            "filter on keys",
            |w| w.deliveries.iter().filter(|(day, _)| *day % 7 == 0).map(|(_, delivery)| delivery.units).max(),
            |w| cypher!("MATCH ({$1})-[r:deliveries]->(d) WHERE r.key % 7 = 0 RETURN max(d.units)", w).single(),
        );
        suite.race(
            &warehouse,
            "look up a key",
            |w| w.stock.get("P7").map(|product| product.units),
            |w| cypher!("MATCH ({$1})-[:stock {key: 'P7'}]->(p) RETURN p.units", w).first().copied(),
        );
    }
}
