//! Each planner rule against the same query planned without it.

use ogo::__private::query;

use crate::multigraph::{Keyed, Multigraph, Shared};
use crate::{for_each_seed, printed};

/// A module for each rule, with a test for each query. `$from` is the index of a vertex.
macro_rules! agree {
    (|$graph:ident, $from:ident| $($rule:ident { $($name:ident: $query:literal, $root:expr;)* })*) => {$(
        mod $rule {
            use super::*;
            $(
                #[test]
                #[allow(unused_variables)]
                fn $name() {
                    let plain = query!(ogo explain [$rule] $query);
                    assert_ne!(query!(ogo explain $query), plain, "the rule does not fire");
                    for_each_seed(|seed, rng| {
                        let $graph = Multigraph::random(rng);
                        let (root, $from) = (&$root, rng.usize(..$graph.weights.len()));
                        let expected = printed($query, query!(ogo cypher [$rule] $query, root));
                        let rows = printed($query, query!(ogo cypher $query, root));
                        assert_eq!(rows, expected, "seed {seed}: {:?}", $graph);
                        expected.len()
                    });
                }
            )*
        }
    )*};
}

agree! {
    |g, from|

    length_of_path {
        hops_and_walks: "MATCH p = (a:Keyed)-[:edges]-()-[rs:edges*0..2]->()
                         RETURN a.index, length(p), size(rs)", g.arena();
        optional: "MATCH (a:Shared) OPTIONAL MATCH p = (a)-[:edges*2..]->() RETURN a.index, length(p)", g.cells();
    }

    on_cycle {
        any: "MATCH (a:Keyed)-[:edges*]->(a) RETURN count(a) = 0", g.arena();
        members: "MATCH (a:Shared) WHERE (a)<-[:edges*]-(a) RETURN a.index", g.cells();
        open: "MATCH (a)-[*]->(a) RETURN DISTINCT a.index", g.arena();
    }

    reach {
        from_one: "MATCH (:Keyed {index: $from})-[:edges*]->(b) RETURN count(DISTINCT b), max(b.index)", g.arena();
        bounded_incoming: "MATCH (a:Keyed)<-[:edges*0..2]-(b) RETURN DISTINCT a.index, b.index", g.arena();
        avoiding_a_hop: "MATCH (:Shared)-[r:edges]->()-[:edges*]->(b) RETURN DISTINCT r.weight, b.index", g.cells();
        with_a_condition: "MATCH (a:Keyed)-[r:edges* WHERE r.weight % 3 > 0]->(b)
                           RETURN DISTINCT a.index, b.index", g.arena();
        between_two: "MATCH (a:Keyed), (b:Keyed) WHERE NOT (a)-[:edges*]->(b) RETURN a.index, b.index", g.arena();
    }

    pointed_at {
        sources: "MATCH (a:Keyed) WHERE NOT (a)<-[:edges]-() RETURN a.index", g.arena();
        by_any_field: "MATCH (a:Shared) RETURN a.index, EXISTS { (a)<--() }", g.cells();
    }

    enough {
        several_bounds: "MATCH (:Keyed)-[:edges]->() WITH count(*) AS c WHERE 2 <= c RETURN c = 5, c > 3", g.arena();
        distinct_values: "MATCH (a:Keyed) RETURN count(DISTINCT a.weight) > 1", g.arena();
        without_nulls: "MATCH (a:Keyed) OPTIONAL MATCH (a)-[:edges]->(b {weight: 0}) RETURN count(b) >= 2", g.arena();
    }

    once {
        expression: "MATCH (a:Keyed) WHERE a.index >= COUNT { (:Keyed {weight: 0}) } RETURN a.index", g.arena();
        call: "MATCH (a:Shared) CALL { MATCH (b:Shared {weight: 1}) RETURN b.index AS other } RETURN a.index, other",
            g.cells();
    }

    hash_join {
        reachable_from_the_root: "MATCH (g {$1})-[:vertices]->(a) WHERE NOT (g)-[:vertices {index: 0}]->()-[:edges*0..]->(a)
                                  RETURN a.index", g.arena();
        two_fields_of_the_root: "MATCH ({$1})-[:vertices]->(a), ({$1})-[:vertices]->(b) WHERE a.weight = b.weight
                                 RETURN a.index, b.index", g.arena();
        equality: "MATCH (a:Keyed), (b:Keyed) WHERE a.weight = b.index AND a.index <= b.index
                   RETURN a.index, b.index", g.arena();
        floats_and_nulls: "MATCH (a:Keyed), (b:Keyed) WHERE CASE WHEN a.weight > 0 THEN a.index * 0.5 END = b.weight
                           RETURN a.index, b.index", g.arena();
        reverse_index: "MATCH (a:Shared) OPTIONAL MATCH (a)<-[r:edges]-(:Shared {weight: 1}) RETURN a.index, r.weight",
            g.cells();
        distinct_relationships: "MATCH (:Keyed)-[r:edges]->()<-[s:edges]-(:Keyed) RETURN r.weight, s.weight", g.arena();
    }

    top_k {
        skip_and_limit: "MATCH (a:Keyed)-[r:edges]->()
                         RETURN r.weight ORDER BY a.weight DESC, r.weight SKIP $from LIMIT 2",
            g.arena();
        ties: "MATCH (:Keyed)-[:edges*1..3]->(b) RETURN b.weight ORDER BY b.weight LIMIT $from", g.arena();
    }

    steady_keys {
        shared_keys: "MATCH (a:Keyed)-[r:edges]->(b) WHERE b.weight > 0
                      RETURN a.weight, sum(r.weight), count(DISTINCT b)",
            g.arena();
        optional: "MATCH (a:Shared) OPTIONAL MATCH (a)-[:edges*1..2]->(b) RETURN a.weight, count(b), min(b.index)",
            g.cells();
    }
}
