//! Queries over random owned trees.

use std::cmp::Reverse;

use fastrand::Rng;
use ogo::{Queryable, cypher};

use crate::{count, distinct, for_each_seed, or_null, pairs, printed, sorted};

#[derive(Queryable)]
struct Node {
    id: i64,
    key: i64,
    rank: Option<u8>,
    name: String,
    tags: Vec<i64>,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
    others: Vec<Node>,
    note: Option<Note>,
}

#[derive(Queryable)]
struct Note {
    key: i64,
}

impl Node {
    fn random(rng: &mut Rng, depth: u32, next_id: &mut i64) -> Self {
        *next_id += 1;
        let id = *next_id;
        let mut child = |odds| (rng.u32(..4) < depth.min(odds)).then(|| Self::random(rng, depth - 1, next_id));
        Self {
            id,
            left: child(3).map(Box::new),
            right: child(3).map(Box::new),
            others: (0..2).filter_map(|_| child(1)).collect(),
            key: rng.i64(-4..8),
            rank: rng.bool().then(|| rng.u8(..4)),
            name: (0..rng.usize(..4)).map(|_| ['a', 'b', 'é'][rng.usize(..3)]).collect(),
            tags: (0..rng.usize(..4)).map(|_| rng.i64(0..5)).collect(),
            note: rng.bool().then(|| Note { key: rng.i64(0..8) }),
        }
    }

    fn is_leaf(&self) -> bool {
        self.children().is_empty()
    }

    fn sides(&self) -> Vec<&Self> {
        self.left.as_deref().into_iter().chain(self.right.as_deref()).collect()
    }

    fn children(&self) -> Vec<&Self> {
        self.sides().into_iter().chain(&self.others).collect()
    }

    /// The ways down from this node, the one of no length included.
    fn ways(&self, next: fn(&Self) -> Vec<&Self>) -> Vec<Vec<&Self>> {
        let longer = next(self).into_iter().flat_map(|child| child.ways(next));
        [vec![]].into_iter().chain(longer).map(|way| [vec![self], way].concat()).collect()
    }

    fn below(&self, next: fn(&Self) -> Vec<&Self>) -> Vec<&Self> {
        self.ways(next).iter().map(|way| way[way.len() - 1]).collect()
    }

    fn links(&self) -> Vec<(&Self, &Self)> {
        self.below(Self::children).into_iter().flat_map(|parent| pairs(&[parent], &parent.children())).collect()
    }
}

/// A test for each query. The names between the bars are the root, all its nodes, and a number for `$bound`.
macro_rules! agree {
    (|$root:ident, $all:ident, $bound:ident| $($name:ident: $query:literal => $expected:expr;)*) => {$(
        #[test]
        #[allow(unused_variables)]
        fn $name() {
            for_each_seed(|seed, rng| {
                let depth = rng.u32(..5);
                let ($root, $bound) = (&Node::random(rng, depth, &mut 0), rng.i64(0..6));
                let $all = &$root.below(Node::children);
                let expected = printed($query, $expected);
                assert_eq!(printed($query, cypher!($query, $root)), expected, "seed {seed}");
                expected.len()
            });
        }
    )*};
}

agree! {
    |root, all, bound|

    filter: "MATCH (n:Node) WHERE n.key > $bound XOR n.key % 3 = -1 RETURN n.id, n.key / 2"
        => all.iter().filter(|n| (n.key > bound) != (n.key % 3 == -1)).map(|n| (n.id, n.key / 2));

    three_valued_logic: "MATCH (n:Node) RETURN n.id, NOT (n.rank > 1 AND n.key > 0), n.rank IN [0, null]"
        => all.iter().map(|n| {
            let both = if n.key > 0 { n.rank.map(|rank| rank > 1) } else { Some(false) };
            (n.id, both.map(|both| !both), (n.rank == Some(0)).then_some(true))
        });

    text: "MATCH (n:Node) WHERE n.name STARTS WITH 'a' OR n.name CONTAINS 'éb' RETURN toUpper(n.name), size(n.name)"
        => all.iter().map(|n| &n.name).filter(|name| name.starts_with('a') || name.contains("éb"))
            .map(|name| (name.to_uppercase(), count(name.chars())));

    lists: "MATCH (n:Node)
            RETURN [t IN n.tags WHERE t < $bound | t * 2], n.tags[-1], reduce(s = 0, t IN n.tags | s + t)"
        => all.iter().map(|n| {
            let doubled = Vec::from_iter(n.tags.iter().filter(|&&tag| tag < bound).map(|tag| tag * 2));
            (doubled, n.tags.last().copied(), n.tags.iter().sum::<i64>())
        });

    cases_and_methods: "MATCH (n:Node) RETURN CASE WHEN n.is_leaf() THEN n.id ELSE coalesce(n.left.key, n.rank, -9) END"
        => all.iter().map(|n| match n.is_leaf() {
            true => n.id,
            false => n.left.as_ref().map(|left| left.key).or(n.rank.map(i64::from)).unwrap_or(-9),
        });

    aggregates: "MATCH (n:Node) WHERE n.key > $bound
                 RETURN count(*), count(n.rank), sum(n.key), min(n.rank), avg(n.key)"
        => {
            let found = || all.iter().filter(|n| n.key > bound);
            let (total, ranks) = (found().map(|n| n.key).sum::<i64>(), found().filter_map(|n| n.rank));
            let mean = (count(found()) > 0).then(|| total as f64 / count(found()) as f64);
            [(count(found()), count(ranks.clone()), total, ranks.min(), mean)]
        };

    groups: "MATCH (n:Node) RETURN n.rank, count(DISTINCT n.key), max(n.name)"
        => distinct(all.iter().map(|n| n.rank)).into_iter().map(|rank| {
            let group = || all.iter().filter(|n| n.rank == rank);
            (rank, count(distinct(group().map(|n| n.key))), group().map(|n| n.name.clone()).max())
        });

    unwind: "MATCH (n:Node) UNWIND n.tags AS tag WITH tag, count(*) AS uses WHERE uses > 1 RETURN tag, uses"
        => (0..5).map(|tag| (tag, count(all.iter().flat_map(|n| &n.tags).filter(|&&other| other == tag))))
            .filter(|&(_, uses)| uses > 1);

    order_and_slice: "MATCH (n:Node) RETURN n.id ORDER BY n.rank, n.key DESC, n.id SKIP 1 LIMIT $bound"
        => sorted(all.iter().map(|n| (n.rank.is_none(), n.rank, Reverse(n.key), n.id)))
            .into_iter().skip(1).take(bound as usize).map(|row| row.3);

    ordered_collect: "MATCH (n:Node) WITH n ORDER BY n.id DESC LIMIT 6 RETURN collect(n.rank)"
        => [Vec::from_iter(sorted(all.iter().map(|n| (-n.id, n.rank))).into_iter().take(6).filter_map(|row| row.1))];

    open_scan: "MATCH (x) WHERE x.key >= $bound RETURN DISTINCT x.key, x:Note"
        => distinct(all.iter().flat_map(|n| [Some((n.key, false)), n.note.as_ref().map(|note| (note.key, true))]))
            .into_iter().flatten().filter(|&(key, _)| key >= bound);

    union: "MATCH (n:Node) RETURN n.key AS key UNION MATCH (n:Note) RETURN n.key AS key"
        => distinct(all.iter().map(|n| n.key).chain(all.iter().flat_map(|n| &n.note).map(|note| note.key)));

    positions: "MATCH (c)<-[r:others]-(p:Node) RETURN p.id, r.index, c.id"
        => all.iter().flat_map(|p| p.others.iter().zip(0..).map(|(c, index)| (p.id, index, c.id)));

    siblings: "MATCH (a:Node)<--()-->(b:Node) RETURN a.id, b.id"
        => all.iter().flat_map(|p| pairs(&p.children(), &p.children())).map(|(a, b)| (a.id, b.id))
            .filter(|(a, b)| a != b);

    neighbours: "MATCH (a:Node)--(b:Node) WHERE a.key <= b.key RETURN a.id, b.id"
        => root.links().into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).filter(|(a, b)| a.key <= b.key)
            .map(|(a, b)| (a.id, b.id));

    search_order: "MATCH (n:Node)-[:left]->()-[:left|right*0..]->(d) WHERE d.key >= n.key RETURN n.id, d.id"
        => all.iter().flat_map(|n| n.left.iter().flat_map(|left| left.below(Node::sides)).map(move |d| (n, d)))
            .filter(|(n, d)| d.key >= n.key).map(|(n, d)| (n.id, d.id));

    ancestors: "MATCH (d:Node {key: $bound})<-[*2..3]-(a) RETURN a.id, d.id"
        => all.iter().flat_map(|a| a.ways(Node::children)).filter(|way| (3..=4).contains(&way.len()))
            .filter(|way| way[way.len() - 1].key == bound).map(|way| (way[0].id, way[way.len() - 1].id));

    paths_to_leaves: "MATCH p = ({$1})-[:left|right|others*0..]->(n) WHERE NOT (n)-->(:Node)
                      RETURN length(p), [x IN nodes(p) | x.id]"
        => root.ways(Node::children).into_iter().filter(|way| way[way.len() - 1].is_leaf())
            .map(|way| (count(&way) - 1, Vec::from_iter(way.iter().map(|n| n.id))));

    optional: "MATCH (n:Node) OPTIONAL MATCH (n)-[:left|right]->(c) WHERE c.key > n.key RETURN n.id, c.id"
        => all.iter().flat_map(|n| pairs(&[n.id], &or_null(n.sides().iter().filter(|c| c.key > n.key).map(|c| c.id))));

    subqueries: "MATCH (n:Node) WHERE EXISTS { (n)-[:note]->() } RETURN n.id, COUNT { (n)-[*]->(:Node) }"
        => all.iter().filter(|n| n.note.is_some()).map(|n| (n.id, count(n.below(Node::children)) - 1));

    join_with_nulls: "MATCH (a:Node), (b:Node) WHERE a.rank = b.key RETURN a.id, b.id"
        => pairs(all, all).into_iter().filter(|(a, b)| a.rank.map(i64::from) == Some(b.key)).map(|(a, b)| (a.id, b.id));
}
