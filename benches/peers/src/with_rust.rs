//! The questions, and the loops that answer them with `std` alone.

use std::collections::{HashMap, HashSet, VecDeque};

use crate::data::{COUNTRY, Entry, LARGE, Registry, Shop};

/// How many entries are large?
pub fn large_entries(entry: &Entry) -> i64 {
    i64::from(entry.size > LARGE) + entry.children.iter().map(large_entries).sum::<i64>()
}

/// What did the customers of one country spend?
pub fn sales_in_country(shop: &Shop) -> i64 {
    let residents = shop.customers.iter().filter(|customer| customer.country == COUNTRY);
    let ids: HashSet<_> = residents.map(|customer| customer.id).collect();
    shop.orders.iter().filter(|order| ids.contains(&order.customer)).map(|order| order.total).sum()
}

/// What is the most that one customer spent?
pub fn best_customer(shop: &Shop) -> i64 {
    let mut spent = HashMap::new();
    for order in &shop.orders {
        *spent.entry(order.customer).or_insert(0) += order.total;
    }
    spent.into_values().max().unwrap_or(0)
}

/// How often does a package need one that is newer than itself?
pub fn newer_needs(Registry { packages }: &Registry) -> i64 {
    let newer =
        packages.iter().map(|package| package.needs.iter().filter(|&&at| packages[at].year > package.year).count());
    newer.sum::<usize>() as i64
}

/// How many packages does the first one bring in, itself included?
pub fn reachable(Registry { packages }: &Registry) -> i64 {
    let (mut seen, mut pending, mut count) = (vec![false; packages.len()], vec![0], 0);
    seen[0] = true;
    while let Some(at) = pending.pop() {
        count += 1;
        pending.extend(packages[at].needs.iter().filter(|&&next| !std::mem::replace(&mut seen[next], true)));
    }
    count
}

/// Does any package need itself, however indirectly?
pub fn has_cycle(registry: &Registry) -> i64 {
    #[derive(Clone, Copy)]
    enum Mark {
        New,
        Open,
        Done,
    }
    fn meets_open(registry: &Registry, marks: &mut [Mark], at: usize) -> bool {
        let Mark::New = marks[at] else { return matches!(marks[at], Mark::Open) };
        marks[at] = Mark::Open;
        let found = registry.packages[at].needs.iter().any(|&next| meets_open(registry, marks, next));
        marks[at] = Mark::Done;
        found
    }
    let mut marks = vec![Mark::New; registry.packages.len()];
    (0..marks.len()).any(|at| meets_open(registry, &mut marks, at)).into()
}

/// How many steps are there from the first package to the last?
pub fn distance(registry: &Registry) -> i64 {
    let (mut seen, mut queue) = (vec![false; registry.packages.len()], VecDeque::from([(0, 0)]));
    seen[0] = true;
    while let Some((at, steps)) = queue.pop_front() {
        for &next in &registry.packages[at].needs {
            if next == registry.last() {
                return steps + 1;
            }
            if !std::mem::replace(&mut seen[next], true) {
                queue.push_back((next, steps + 1));
            }
        }
    }
    unreachable!("each package needs the next")
}
