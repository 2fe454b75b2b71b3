//! One multigraph as cells, as an arena and as a petgraph, each against the brute-force matcher.

use ogo::cypher;

use crate::multigraph::Direction::{Both, In, Out};
use crate::multigraph::{Multigraph, Trail, shortest};
use crate::{count, distinct, for_each_seed, or_null, pairs, printed};

/// A test for each query, which `$shapes` runs. The names between the bars are the graph, and two indices for `$from`
/// and `$to`.
macro_rules! agree {
    ($shapes:ident |$graph:ident, $from:ident, $to:ident| $($name:ident: $query:literal => $expected:expr;)*) => {$(
        #[test]
        #[allow(unused_variables)]
        fn $name() {
            for_each_seed(|seed, rng| {
                let $graph = &Multigraph::random(rng);
                let [$from, $to] = [(); 2].map(|()| rng.usize(..$graph.weights.len()));
                let expected = printed($query, $expected);
                let check = |shape, rows: Vec<String>| assert_eq!(rows, expected, "{shape}, seed {seed}: {:?}", $graph);
                $shapes!(check, $query, $graph);
                expected.len()
            });
        }
    )*};
}

/// `@2` is the type of a vertex. That leaves out petgraph, whose vertices have no label.
macro_rules! typed {
    ($check:ident, $query:literal, $graph:ident) => {
        let (cells, arena) = ($graph.cells(), $graph.arena());
        $check("cells", printed($query, cypher!($query, cells.vertices, cells.vertices)));
        $check("arena", printed($query, cypher!($query, arena, arena.vertices)));
    };
}

macro_rules! open {
    ($check:ident, $query:literal, $graph:ident) => {
        $check("cells", printed($query, cypher!($query, $graph.cells())));
        $check("arena", printed($query, cypher!($query, $graph.arena())));
        #[cfg(feature = "petgraph")]
        $check("petgraph", printed($query, cypher!($query, $graph.petgraph())));
    };
}

/// The ways to go on from one of `first` along one of `second`, with no edge twice.
fn joined(first: &[Trail], second: &[Trail]) -> Vec<(Trail, Trail)> {
    pairs(first, second).into_iter().filter(|(a, b)| a.end() == b.start() && a.avoids(b)).collect()
}

fn starting(trails: Vec<Trail>, vertex: usize) -> Vec<Trail> {
    trails.into_iter().filter(|trail| trail.start() == vertex).collect()
}

agree! {
    typed |g, from, to|

    three_hops: "MATCH (a:@2)-[r:edges]->()-[s:edges]->()-[t:edges]->(d)
                 RETURN a.index, [r.weight, s.weight, t.weight], d.index"
        => g.trails(Out, 3..=3).into_iter().map(|t| (t.start(), t.edges.clone(), t.end()));

    undirected: "MATCH (a:@2)-[r:edges]-(b)-[s:edges]-(c) RETURN [a.index, b.index, c.index], [r.weight, s.weight]"
        => g.trails(Both, 2..=2).into_iter().map(|t| (t.vertices, t.edges));

    incoming: "MATCH (a:@2)-[r:edges]->(b)<-[s:edges]-(c) RETURN a.index, r.weight, s.weight, c.index"
        => joined(&g.hops(Out), &g.hops(In)).into_iter().map(|(r, s)| (r.start(), r.edges[0], s.edges[0], s.end()));

    closed_triangles: "MATCH (a:@2)-[:edges]->(b)-[:edges]-(c)<-[:edges]-(a) RETURN a.index, b.index, c.index"
        => pairs(&joined(&g.hops(Out), &g.hops(Both)), &g.hops(Out)).into_iter()
            .filter(|((r, s), t)| t.ends() == (r.start(), s.end()) && t.avoids(r) && t.avoids(s))
            .map(|((r, s), _)| (r.start(), r.end(), s.end()));

    uniqueness_across_patterns: "MATCH (:@2)-[r:edges]->(), ({index: $from})-[ss:edges*1..2]->()
                                 RETURN r.weight, size(ss)"
        => pairs(&g.hops(Out), &starting(g.trails(Out, 1..=2), from)).into_iter().filter(|(r, s)| r.avoids(s))
            .map(|(r, s)| (r.edges[0], s.edges.len()));

    no_uniqueness_across_clauses: "MATCH (:@2)-[r:edges]->(b) MATCH (b)-[s:edges]-() RETURN r.weight, s.weight, r = s"
        => pairs(&g.hops(Out), &g.hops(Both)).into_iter().filter(|(r, s)| r.end() == s.start())
            .map(|(r, s)| (r.edges[0], s.edges[0], r.edges == s.edges));

    paths: "MATCH p = (:@2)-[:edges*0..]->() RETURN [n IN nodes(p) | n.index], [r IN relationships(p) | r.weight]"
        => g.trails(Out, ..).into_iter().map(|t| (t.vertices, t.edges));

    bounded_incoming: "MATCH (:@2 {index: $from})<-[rs:edges*2..4]-(b) RETURN [r IN rs | r.weight], b.index"
        => starting(g.trails(In, 2..=4), from).into_iter().map(|t| (t.edges.clone(), t.end()));

    bounded_undirected: "MATCH p = (:@2 {index: $from})-[:edges*0..3]-() RETURN [n IN nodes(p) | n.index]"
        => starting(g.trails(Both, ..=3), from).into_iter().map(|t| t.vertices);

    two_walks: "MATCH (a:@2)-[:edges*1..2]->(b)<-[:edges*0..2]-(c) RETURN a.index, b.index, c.index"
        => joined(&g.trails(Out, 1..=2), &g.trails(In, ..=2)).into_iter().map(|(r, s)| (r.start(), r.end(), s.end()));

    reachable: "MATCH (a:@2)-[:edges*]->(b) RETURN DISTINCT a.index, b.index"
        => distinct(g.trails(Out, 1..).iter().map(Trail::ends));

    reachable_past_a_hop: "MATCH (a:@2)-[:edges]->()-[:edges*1..2]->(b) RETURN DISTINCT a.index, b.index"
        => distinct(g.trails(Out, 2..=3).iter().map(Trail::ends));

    on_a_cycle: "MATCH (a:@2) RETURN a.index, EXISTS { (a)-[:edges*]->(a) }, EXISTS { (a)-[:edges*]-(a) }"
        => {
            let ends = [Out, Both].map(|direction| distinct(g.trails(direction, 1..).iter().map(Trail::ends)));
            g.vertices().into_iter().map(move |a| (a, ends[0].contains(&(a, a)), ends[1].contains(&(a, a))))
        };

    shortest_between_two: "MATCH p = shortestPath((:@2 {index: $from})-[:edges*0..]->(:@2 {index: $to}))
                           RETURN length(p)"
        => g.trails(Out, ..).iter().filter(|t| t.ends() == (from, to)).map(|t| t.edges.len()).min();

    shortest_over_some_edges: "MATCH p = shortestPath((a:@2)-[:edges*..3]-(b:@2))
                               WHERE a <> b AND all(r IN relationships(p) WHERE r.weight <> 1)
                               RETURN a.index, b.index, length(p)"
        => {
            let allowed = |t: &Trail| t.start() != t.end() && !t.edges.contains(&1);
            let found = shortest(g.trails(Both, 1..=3).into_iter().filter(allowed));
            distinct(found.iter().map(|t| (t.start(), t.end(), t.edges.len())))
        };

    all_shortest: "MATCH p = allShortestPaths((a:@2)-[:edges*]->(b:@2))
                   RETURN a.index, [r IN relationships(p) | r.weight]"
        => shortest(g.trails(Out, 1..)).into_iter().map(|t| (t.start(), t.edges));

    all_shortest_between_two: "MATCH p = allShortestPaths((:@2 {index: $from})-[:edges*0..]-(:@2 {index: $to}))
                               RETURN [n IN nodes(p) | n.index], [r IN relationships(p) | r.weight]"
        => shortest(g.trails(Both, ..).into_iter().filter(|t| t.ends() == (from, to))).into_iter()
            .map(|t| (t.vertices, t.edges));

    optional: "MATCH (a:@2) OPTIONAL MATCH (a)<-[r:edges]-(b) WHERE b.weight > 0
               OPTIONAL MATCH (b)-[:edges*2]->(c) RETURN a.index, r.weight, c.index"
        => g.vertices().into_iter().flat_map(|a| {
            let first = or_null(starting(g.hops(In), a).into_iter().filter(|r| g.weights[r.end()] > 0));
            first.into_iter().flat_map(move |r| {
                let second = r.iter().flat_map(|r| starting(g.trails(Out, 2..=2), r.end()));
                let edge = r.as_ref().map(|r| r.edges[0]);
                or_null(second.map(|s| s.end())).into_iter().map(move |c| (a, edge, c))
            })
        });

    degrees: "MATCH (a:@2) RETURN a.index, COUNT { (a)-[:edges]-() }, size([(a)-[:edges]->(b) | b]),
              NOT EXISTS { (a)<-[:edges]-() }"
        => g.vertices().into_iter().map(|a| {
            let [both, out, inward] = [Both, Out, In].map(|direction| starting(g.hops(direction), a).len());
            (a, both, out, inward == 0)
        });

    call: "MATCH (a:@2) CALL { WITH a MATCH (a)-[:edges*1..2]->(b) RETURN max(b.weight) AS top, count(*) AS ways }
           RETURN a.index, top, ways"
        => g.vertices().into_iter().map(|a| {
            let ways = starting(g.trails(Out, 1..=2), a);
            (a, ways.iter().map(|t| g.weights[t.end()]).max(), count(ways))
        });

    join: "MATCH (a:@2)-[r:edges]->(), (:@2)-[s:edges]->(d) WHERE a.weight = d.weight RETURN r.weight, s.weight"
        => pairs(&g.hops(Out), &g.hops(Out)).into_iter()
            .filter(|(r, s)| r.avoids(s) && g.weights[r.start()] == g.weights[s.end()])
            .map(|(r, s)| (r.edges[0], s.edges[0]));
}

agree! {
    open |g, from, to|

    open_hops: "MATCH (a)-[r:edges]->()-[s:edges]-()<-[t:edges]-(d)
                RETURN a.index, [r.weight, s.weight, t.weight], d.index"
        => pairs(&joined(&g.hops(Out), &g.hops(Both)), &g.hops(In)).into_iter()
            .filter(|((r, s), t)| s.end() == t.start() && t.avoids(r) && t.avoids(s))
            .map(|((r, s), t)| (r.start(), vec![r.edges[0], s.edges[0], t.edges[0]], t.end()));

    open_paths: "MATCH p = ()-[:edges*2..3]-({index: $to})
                 RETURN [n IN nodes(p) | n.index], [r IN relationships(p) | r.weight]"
        => g.trails(Both, 2..=3).into_iter().filter(|t| t.end() == to).map(|t| (t.vertices, t.edges));

    open_uniqueness: "MATCH ({index: $from})-[rs:edges*]->(), ()<-[ss:edges*..2]-()
                      RETURN size(rs), [s IN ss | s.weight]"
        => pairs(&starting(g.trails(Out, 1..), from), &g.trails(In, 1..=2)).into_iter().filter(|(r, s)| r.avoids(s))
            .map(|(r, s)| (r.edges.len(), s.edges));

    open_reach: "MATCH ({index: $from})<-[:edges*0..]-(b) RETURN DISTINCT b.index"
        => distinct(starting(g.trails(In, ..), from).iter().map(Trail::end));

    open_cycles: "MATCH (a)-[:edges*]->(a) RETURN DISTINCT a.index"
        => distinct(g.trails(Out, 1..).iter().filter(|t| t.start() == t.end()).map(Trail::end));

    open_shortest: "MATCH p = shortestPath(({index: $from})-[:edges*]->(b)) RETURN b.index, length(p)"
        => distinct(shortest(starting(g.trails(Out, 1..), from)).iter().map(|t| (t.end(), t.edges.len())));

    open_all_shortest: "MATCH p = allShortestPaths(({index: $from})-[:edges*]-({index: $to})) WHERE $from <> $to
                        RETURN [r IN relationships(p) | r.weight]"
        => shortest(g.trails(Both, 1..).into_iter().filter(|t| from != to && t.ends() == (from, to))).into_iter()
            .map(|t| t.edges);

    open_optional: "MATCH (a {weight: 1}) OPTIONAL MATCH (a)<-[r:edges]-(b) WHERE NOT (a)-[:edges]->(b)
                    RETURN a.index, r.weight, COUNT { (b)-[:edges]-() }"
        => g.vertices().into_iter().filter(|&a| g.weights[a] == 1).flat_map(|a| {
            let is_one_way = |r: &Trail| g.hops(Out).iter().all(|s| s.ends() != r.ends());
            or_null(starting(g.hops(In), a).into_iter().filter(is_one_way)).into_iter().map(move |r| {
                (a, r.as_ref().map(|r| r.edges[0]), r.map_or(0, |r| starting(g.hops(Both), r.end()).len()))
            })
        });

    open_join: "MATCH (a), ()-[r:edges]->(b) WHERE a.weight = b.index RETURN a.index, count(r)"
        => g.vertices().into_iter().map(|a| (a, count(starting(g.hops(In), g.weights[a] as usize))))
            .filter(|&(_, edges)| edges > 0);
}
