//! The evaluator beside the compiled query, on typed objects and on a store.

use std::hint::black_box;
use std::time::{Duration, Instant};

use ogo::eval::Query;
use ogo::{Queryable, Store, cypher};

#[derive(Queryable)]
struct Entry {
    key: i64,
    low: Option<Box<Entry>>,
    high: Option<Box<Entry>>,
}

#[derive(Queryable)]
struct Customer {
    name: String,
    city: String,
    orders: Vec<Order>,
}

#[derive(Queryable)]
struct Order {
    cents: i64,
}

fn tree(low: i64, high: i64) -> Option<Box<Entry>> {
    let key = low.midpoint(high);
    (low <= high).then(|| Box::new(Entry { key, low: tree(low, key - 1), high: tree(key + 1, high) }))
}

fn scattered(number: i64) -> i64 {
    number * number % 1_000_003
}

fn customers(count: i64) -> Vec<Customer> {
    let customer = |id| Customer {
        name: format!("customer {}", scattered(id)),
        city: format!("city {}", scattered(id) % 50),
        orders: (0..id % 9).map(|order| Order { cents: scattered(9 * id + order) }).collect(),
    };
    (0..count).map(customer).collect()
}

fn store(count: i64) -> Store {
    let mut store = Store::new();
    cypher!(
        "UNWIND range(0, $count - 1) AS id CREATE (n:Item {id: id, weight: id % 100}) WITH collect(n) AS items
         UNWIND range(0, 4 * $count - 1) AS i WITH items[i / 4] AS a, items[i * i % 1000003 % $count] AS b
         CREATE (a)-[:LINKS]->(b)",
        dyn &mut store
    );
    store
}

/// The least time of some runs of each side, taken in turns.
fn report(name: &str, runs: usize, sides: [&dyn Fn(); 2]) {
    let mut least = [Duration::MAX; 2];
    for (side, _) in (0..2).cycle().zip(0..2 * runs) {
        let start = Instant::now();
        sides[side]();
        least[side] = least[side].min(start.elapsed());
    }
    let [compiled, evaluated] = least;
    println!("| {name} | {compiled:.2?} | {evaluated:.2?} | {:.1} |", evaluated.div_duration_f64(compiled));
}

fn main() {
    // `cargo test` passes no `--bench`, and only checks that both sides agree.
    let (size, runs) = if std::env::args().any(|argument| argument == "--bench") { (2_000, 400) } else { (500, 1) };
    macro_rules! race {
        ($name:literal, $text:tt, $graph:ident, $($root:tt)+) => {
            let query = Query::prepare($text).unwrap();
            assert_eq!(query.run(&$graph).unwrap().into_vec(), cypher!($text, $($root)+).into_values(), $name);
            let compiled = || drop(black_box(cypher!($text, $($root)+)));
            report($name, runs, [&compiled, &|| drop(black_box(query.run(&$graph)))]);
        };
    }
    let (tree, shop, store) = (tree(1, size), customers(size / 5), store(size / 5));
    println!("| workload | compiled | evaluator | ratio |\n| --- | --- | --- | --- |");
    race!("tree: filter and count", "MATCH (n:Entry) WHERE n.key % 3 = 0 RETURN count(n)", tree, tree);
    race!("tree: one hop", "MATCH (n:Entry)-[:low]->(l) WHERE l.key >= n.key RETURN count(*)", tree, tree);
    race!(
        "tree: walks",
        "MATCH (n:Entry)-[:low]->()-[:low|high*0..]->(d) WHERE d.key >= n.key RETURN count(*)",
        tree,
        tree
    );
    race!(
        "records: group",
        "MATCH (c:Customer)-[:orders]->(o) RETURN c.city AS city, sum(o.cents) ORDER BY city",
        shop,
        shop
    );
    race!("records: top ten", "MATCH (o:Order) RETURN o.cents AS cents ORDER BY cents DESC LIMIT 10", shop, shop);
    race!("records: text", "MATCH (c:Customer) WHERE c.name CONTAINS '77' RETURN c.name ORDER BY c.name", shop, shop);
    race!("records: join", "MATCH (a:Order), (b:Order) WHERE a.cents = b.cents + 1 RETURN count(*)", shop, shop);
    race!("records: mean", "MATCH (o:Order) RETURN avg(o.cents)", shop, shop);
    race!("records: equal text", "MATCH (c:Customer) WHERE c.city = 'city 9' RETURN count(*)", shop, shop);
    race!(
        "records: exists",
        "MATCH (c:Customer) WHERE EXISTS { (c)-[:orders]->(o) WHERE o.cents < 1000 } RETURN count(*)",
        shop,
        shop
    );
    race!("store: one hop", "MATCH (:Item)-[:LINKS]->(b) WHERE b.weight > 50 RETURN count(*)", store, dyn store);
    race!("store: group", "MATCH (a:Item)-[:LINKS]->(b) RETURN a.weight AS w, sum(b.id) ORDER BY w", store, dyn store);
    race!("store: reach", "MATCH (:Item {id: 7})-[:LINKS*]->(b) RETURN count(DISTINCT b)", store, dyn store);
}
