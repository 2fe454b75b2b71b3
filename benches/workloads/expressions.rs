//! Arithmetic, functions and lists, over a vector of orders.

use ogo::{Queryable, cypher};

use super::{Data, Random, Suite};

#[derive(Queryable)]
struct Order {
    id: u64,
    price: f64,
    quantity: i32,
    code: String,
    discounts: Vec<u8>,
    lines: Vec<Line>,
}

#[derive(Queryable)]
struct Line {
    cents: u64,
}

fn orders(size: usize) -> Vec<Order> {
    let mut random = Random::default();
    let order = |id| Order {
        id: id as u64,
        // Quarters add up exactly, in any order.
        price: random.below(4_000) as f64 / 4.0,
        quantity: random.below(20) as i32 - 2,
        code: format!("{}-{}", random.pick(&["EU", "us", "Asia"]), random.below(2_000)),
        discounts: (0..random.below(5)).map(|_| random.below(50) as u8).collect(),
        lines: (0..random.below(5)).map(|_| Line { cents: random.below(9_000) as u64 }).collect(),
    };
    (0..size).map(order).collect()
}

pub fn add(suite: &mut Suite<'_>) {
    for orders in Data::sizes("orders", &[1_000, 100_000], orders) {
        numbers(suite, &orders);
        text(suite, &orders);
        lists(suite, &orders);
    }
}

fn numbers(suite: &mut Suite<'_>, orders: &Data<Vec<Order>>) {
    suite.race(
        orders,
        "mixed arithmetic",
        |all| all.iter().map(|o| o.price * f64::from(o.quantity) + 1.0).sum::<f64>(),
        |all| cypher!("MATCH (o:Order) RETURN sum(o.price * o.quantity + 1)", all).single(),
    );
    suite.race(
        orders,
        "case",
        |all| all.iter().map(|o| if o.quantity < 0 { 0 } else { i64::from(o.quantity) * 2 }).sum::<i64>(),
        |all| {
            cypher!("MATCH (o:Order) RETURN sum(CASE WHEN o.quantity < 0 THEN 0 ELSE o.quantity * 2 END)", all).single()
        },
    );
    suite.race(
        orders,
        "functions of numbers",
        |all| all.iter().filter(|o| o.price.sqrt() as i64 > i64::from(o.quantity.abs())).count() as i64,
        |all| cypher!("MATCH (o:Order) WHERE toInteger(sqrt(o.price)) > abs(o.quantity) RETURN count(o)", all).single(),
    );
    suite.race(
        orders,
        "least and greatest",
        |all| (all.iter().map(|o| o.id).min(), all.iter().map(|o| o.quantity).max()),
        |all| cypher!("MATCH (o:Order) RETURN min(o.id), max(o.quantity)", all).single(),
    );
    suite.race(
        orders,
        "sum of unsigned",
        |all| all.iter().flat_map(|o| &o.lines).map(|line| line.cents).sum::<u64>() as i64,
        |all| cypher!("MATCH (l:Line) RETURN sum(l.cents)", all).single(),
    );
}

fn text(suite: &mut Suite<'_>, orders: &Data<Vec<Order>>) {
    suite.race(
        orders,
        "functions of text",
        |all| all.iter().filter(|o| o.code.to_lowercase().starts_with("eu")).count() as i64,
        |all| cypher!("MATCH (o:Order) WHERE toLower(o.code) STARTS WITH 'eu' RETURN count(o)", all).single(),
    );
    suite.race(
        orders,
        "among literals",
        |all| all.iter().filter(|o| ["EU-1", "us-20", "Asia-300"].contains(&&*o.code)).count() as i64,
        |all| cypher!("MATCH (o:Order) WHERE o.code IN ['EU-1', 'us-20', 'Asia-300'] RETURN count(o)", all).single(),
    );
}

fn lists(suite: &mut Suite<'_>, orders: &Data<Vec<Order>>) {
    suite.race(
        orders,
        "quantifier",
        |all| all.iter().filter(|o| o.discounts.iter().all(|&discount| discount < 40)).count() as i64,
        |all| cypher!("MATCH (o:Order) WHERE all(d IN o.discounts WHERE d < 40) RETURN count(o)", all).single(),
    );
    suite.race(
        orders,
        "unwind",
        |all| all.iter().flat_map(|o| &o.discounts).map(|&discount| i64::from(discount)).sum::<i64>(),
        |all| cypher!("MATCH (o:Order) UNWIND o.discounts AS d RETURN sum(d)", all).single(),
    );
    suite.race(
        orders,
        "size of a field",
        |all| all.iter().filter(|o| o.lines.len() > 2).count() as i64,
        |all| cypher!("MATCH (o:Order) WHERE size(o.lines) > 2 RETURN count(o)", all).single(),
    );
    suite.race(
        orders,
        "count neighbours",
        |all| all.iter().filter(|o| o.lines.is_empty()).count() as i64,
        |all| cypher!("MATCH (o:Order) WHERE COUNT { (o)-[:lines]->() } = 0 RETURN count(o)", all).single(),
    );
    suite.race(
        orders,
        "collect",
        |all| all.iter().filter(|o| o.quantity > 10).map(|o| o.id).collect::<Vec<_>>(),
        |all| cypher!("MATCH (o:Order) WHERE o.quantity > 10 RETURN collect(o.id)", all).single(),
    );
    suite.race(
        orders,
        "neighbouring items",
        |all| all.iter().map(|o| o.lines.windows(2).filter(|pair| pair[0].cents > pair[1].cents).count() as i64).sum(),
        |all| -> i64 {
            cypher!(
                "MATCH (a)<-[r:lines]-(:Order)-[s:lines]->(b) WHERE s.index = r.index + 1 AND a.cents > b.cents
                 RETURN count(*)",
                all
            )
            .single()
        },
    );
}
