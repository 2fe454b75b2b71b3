//! Sequences: a linked list of boxes, and a flat vector of samples.

use std::collections::HashSet;
use std::iter::successors;

use ogo::{Queryable, cypher};

use super::{Data, Random, Suite};

#[derive(Queryable)]
struct List {
    head: Option<Box<Link>>,
}

#[derive(Queryable)]
struct Link {
    value: i64,
    next: Option<Box<Link>>,
}

impl List {
    fn ascending(size: usize) -> Self {
        Self { head: (0..size as i64).rev().fold(None, |next, value| Some(Box::new(Link { value, next }))) }
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        successors(self.head.as_deref(), |link| link.next.as_deref())
    }
}

/// The default would recurse once for each link.
impl Drop for List {
    fn drop(&mut self) {
        while let Some(link) = self.head.take() {
            self.head = link.next;
        }
    }
}

#[derive(Queryable)]
struct Sample {
    sensor: u32,
    level: f64,
    fault: Option<u16>,
}

#[derive(Queryable)]
struct Series {
    samples: Vec<Sample>,
}

fn samples(size: usize) -> Vec<Sample> {
    let mut random = Random::default();
    let sample = |_| Sample {
        sensor: random.below(500) as u32,
        // Quarters add up exactly, in any order.
        level: random.below(4_000) as f64 / 4.0,
        fault: (random.below(10) == 0).then(|| random.below(100) as u16),
    };
    (0..size).map(sample).collect()
}

pub fn add(suite: &mut Suite<'_>) {
    Data::sizes("list", &[10, 1_000, 1_000_000], List::ascending).for_each(|list| linked(suite, &list));
    Data::sizes("vector", &[10, 1_000, 1_000_000], samples).for_each(|samples| flat(suite, &samples));
    let series = |size| Series { samples: samples(size) };
    Data::sizes("vector", &[10, 1_000, 1_000_000], series).for_each(|series| indexed(suite, &series));
}

fn linked(suite: &mut Suite<'_>, list: &Data<List>) {
    suite.race(
        list,
        "sum",
        |list| list.links().map(|link| link.value).sum::<i64>(),
        |list| cypher!("MATCH (l:Link) RETURN sum(l.value)", list).single(),
    );
    suite.race(
        list,
        "is sorted",
        |list| list.links().map(|link| link.value).is_sorted(),
        |list| cypher!("MATCH (a:Link)-[:next]->(b) WHERE a.value > b.value RETURN count(*) = 0", list).single(),
    );
}

fn indexed(suite: &mut Suite<'_>, series: &Data<Series>) {
    suite.race(
        series,
        "count rises",
        |series| series.samples.windows(2).filter(|pair| pair[0].level < pair[1].level).count() as i64,
        |series| {
            cypher!(
                "MATCH (a)<-[r:samples]-(:Series)-[s:samples]->(b) WHERE s.index = r.index + 1 AND a.level < b.level
                 RETURN count(*)",
                series
            )
            .single()
        },
    );
}

fn flat(suite: &mut Suite<'_>, samples: &Data<Vec<Sample>>) {
    suite.race(
        samples,
        "count with nulls",
        |all| all.iter().filter(|s| s.fault.is_some_and(|fault| fault >= 50)).count() as i64,
        |all| cypher!("MATCH (s:Sample) WHERE s.fault >= 50 RETURN count(s)", all).single(),
    );
    suite.race(
        samples,
        "filtered mean",
        |all| {
            let chosen = all.iter().filter(|s| s.sensor < 250);
            let (sum, count) = chosen.fold((0.0, 0), |(sum, count), s| (sum + s.level, count + 1));
            (count > 0).then(|| sum / f64::from(count))
        },
        |all| cypher!("MATCH (s:Sample) WHERE s.sensor < 250 RETURN avg(s.level)", all).single(),
    );
    suite.race(
        samples,
        "count distinct",
        |all| all.iter().map(|s| s.sensor).collect::<HashSet<_>>().len() as i64,
        |all| cypher!("MATCH (s:Sample) RETURN count(DISTINCT s.sensor)", all).single(),
    );
}
