//! A filtered count over captured objects, beside a loop over the same pointers.

use std::hint::black_box;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ogo::{Queryable, Store, cypher};

const OBJECTS: u32 = 100_000;
const ROUNDS: usize = 500;

#[derive(Queryable)]
struct Order {
    total: u32,
    customer: String,
}

#[inline(never)]
fn by_hand(orders: &[Arc<Order>], least: u32) -> i64 {
    orders.iter().filter(|order| order.total >= least).count() as i64
}

#[inline(never)]
fn by_query(store: &Store, least: u32) -> i64 {
    cypher!("MATCH (o:Order) WHERE o.total >= $least RETURN count(o)", store).single()
}

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let order = |number| Arc::new(Order { total: random.u32(..1000), customer: format!("customer {number}") });
    let (orders, mut store): (Vec<_>, _) = ((0..OBJECTS).map(order).collect(), Store::new());
    orders.iter().for_each(|order| store.capture(order));
    assert_eq!(by_query(&store, 500), by_hand(&orders, 500));

    // The two take turns and each keeps its best time, so other load on the machine hardly moves the ratio.
    let (mut plain, mut query) = (Duration::MAX, Duration::MAX);
    for _ in 0..ROUNDS {
        plain = plain.min(time(|| by_hand(black_box(&orders), black_box(500))));
        query = query.min(time(|| by_query(black_box(&store), black_box(500))));
    }
    println!("plain Rust {plain:.1?}, ogo {query:.1?}, ratio {:.2}", query.div_duration_f64(plain));
}

fn time(count: impl FnOnce() -> i64) -> Duration {
    let start = Instant::now();
    black_box(count());
    start.elapsed()
}
