//! Graphs of indices: a road map with cycles and weights, and a history of commits with none.

use std::collections::{HashSet, VecDeque};
use std::mem::replace;

use ogo::{Queryable, cypher};

use super::{Data, Random, Suite};

#[derive(Queryable)]
struct Atlas {
    #[ogo(arena)]
    towns: Vec<Town>,
}

#[derive(Queryable)]
struct Town {
    people: u32,
    roads: Vec<Road>,
}

#[derive(Queryable)]
#[ogo(relationship)]
struct Road {
    #[ogo(target, index = Atlas::towns)]
    to: usize,
    km: u32,
}

impl Atlas {
    /// No road leads back to the town that it leaves.
    fn new(size: usize) -> Self {
        let mut random = Random::default();
        let town = |at| {
            let people = random.below(100_000) as u32;
            let road = |_| Road { to: (at + 1 + random.below(size - 1)) % size, km: random.below(100) as u32 };
            Town { people, roads: (0..3).map(road).collect() }
        };
        Self { towns: (0..size).map(town).collect() }
    }

    fn neighbours(&self, town: usize) -> impl Iterator<Item = usize> {
        self.towns[town].roads.iter().map(|road| road.to)
    }

    fn reachable(&self, start: usize) -> i64 {
        let (mut seen, mut stack, mut count) = (vec![false; self.towns.len()], vec![start], 0);
        while let Some(town) = stack.pop() {
            for next in self.neighbours(town).filter(|&next| !replace(&mut seen[next], true)) {
                count += 1;
                stack.push(next);
            }
        }
        count
    }

    fn hops(&self, start: usize, goal: usize) -> Option<i64> {
        let (mut seen, mut queue) = (vec![false; self.towns.len()], VecDeque::from([(start, 0)]));
        seen[start] = true;
        while let Some((town, hops)) = queue.pop_front() {
            for next in self.neighbours(town).filter(|&next| !replace(&mut seen[next], true)) {
                if next == goal {
                    return Some(hops + 1);
                }
                queue.push_back((next, hops + 1));
            }
        }
        None
    }

    fn triangles(&self) -> i64 {
        let from = |a| self.neighbours(a).flat_map(|b| self.neighbours(b)).flat_map(|c| self.neighbours(c));
        (0..self.towns.len()).map(|a| from(a).filter(|&end| end == a).count() as i64).sum()
    }
}

#[derive(Queryable)]
struct History {
    #[ogo(arena)]
    commits: Vec<Commit>,
}

#[derive(Queryable)]
struct Commit {
    time: u64,
    #[ogo(index = History::commits)]
    parents: Vec<u32>,
}

impl History {
    fn new(size: usize) -> Self {
        let mut random = Random::default();
        let commit = |at: usize| {
            let parents = (0..at.min(1 + random.below(2))).map(|_| (at - 1 - random.below(at.min(8))) as u32);
            Commit { time: at as u64, parents: parents.collect() }
        };
        Self { commits: (0..size).map(commit).collect() }
    }

    fn children_per_commit(&self) -> Vec<u32> {
        let mut children = vec![0; self.commits.len()];
        self.commits.iter().flat_map(|commit| &commit.parents).for_each(|&parent| children[parent as usize] += 1);
        children
    }

    /// Peels off childless commits; only a cycle leaves some behind.
    fn has_cycle(&self) -> bool {
        let mut children = self.children_per_commit();
        let mut childless: Vec<usize> = (0..children.len()).filter(|&at| children[at] == 0).collect();
        while let Some(at) = childless.pop() {
            for parent in self.commits[at].parents.iter().map(|&parent| parent as usize) {
                children[parent] -= 1;
                if children[parent] == 0 {
                    childless.push(parent);
                }
            }
        }
        children.iter().any(|&left| left > 0)
    }
}

pub fn add(suite: &mut Suite<'_>) {
    for atlas in Data::sizes("roads", &[10, 1_000, 100_000], Atlas::new) {
        patterns(suite, &atlas);
        searches(suite, &atlas);
    }
    Data::sizes("commits", &[10, 1_000, 1_000_000], History::new).for_each(|history| ancestry(suite, &history));
}

fn patterns(suite: &mut Suite<'_>, atlas: &Data<Atlas>) {
    suite.race(
        atlas,
        "filter on relationships",
        |atlas| {
            let roads = atlas.towns.iter().flat_map(|town| &town.roads);
            roads.filter(|road| road.km < 20 && atlas.towns[road.to].people > 50_000).count() as i64
        },
        |atlas| {
            cypher!("MATCH (:Town)-[r:roads]->(t) WHERE r.km < 20 AND t.people > 50000 RETURN count(*)", atlas).single()
        },
    );
    suite.race(atlas, "triangles", Atlas::triangles, |atlas| {
        cypher!("MATCH (a:Town)-[:roads]->()-[:roads]->()-[:roads]->(a) RETURN count(*)", atlas).single()
    });
    suite.race(
        atlas,
        "within two hops",
        |atlas| atlas.neighbours(0).flat_map(|t| atlas.neighbours(t).chain([t])).collect::<HashSet<_>>().len() as i64,
        |atlas| cypher!("MATCH ({$2})-[:roads*1..2]->(t) RETURN count(DISTINCT t)", atlas, atlas.towns[0]).single(),
    );
}

fn searches(suite: &mut Suite<'_>, atlas: &Data<Atlas>) {
    suite.race(
        atlas,
        "reachable",
        |atlas| atlas.reachable(0),
        |atlas| cypher!("MATCH ({$2})-[:roads*]->(t) RETURN count(DISTINCT t)", atlas, atlas.towns[0]).single(),
    );
    let goal = atlas.size() / 2;
    suite.race(
        atlas,
        "shortest path",
        |atlas| atlas.hops(0, goal),
        |atlas| {
            let (start, goal) = (&atlas.towns[0], &atlas.towns[goal]);
            cypher!("MATCH p = shortestPath(({$2})-[:roads*]->({$3})) RETURN length(p)", atlas, start, goal)
                .first()
                .copied()
        },
    );
}

fn ancestry(suite: &mut Suite<'_>, history: &Data<History>) {
    suite.race(
        history,
        "parents are older",
        |h| h.commits.iter().all(|c| c.parents.iter().all(|&parent| h.commits[parent as usize].time < c.time)),
        |h| cypher!("MATCH (c:Commit)-[:parents]->(p) WHERE p.time >= c.time RETURN count(*) = 0", h).single(),
    );
    suite.race(
        history,
        "branch tips",
        |h| h.children_per_commit().iter().filter(|&&children| children == 0).count() as i64,
        |h| cypher!("MATCH (c:Commit) WHERE NOT ()-[:parents]->(c) RETURN count(c)", h).single(),
    );
    suite.race(history, "has a cycle", History::has_cycle, |h| {
        cypher!("RETURN EXISTS { MATCH (c:Commit)-[:parents*]->(c) }", h).single()
    });
}
