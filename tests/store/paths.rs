//! A search between two nodes of a store starts from both. It must find what a search from one end finds.

use std::ops::Range;

use ogo::{Store, cypher};

use super::printed;

/// Loops and parallel relationships included. Every other store is loaded in one batch, and the rest one by one.
fn random_store(seed: u64) -> (Store, Range<i64>) {
    let (mut random, mut store) = (fastrand::Rng::with_seed(seed), Store::new());
    let (nodes, links) = (random.i64(2..14), random.usize(..if seed.is_multiple_of(4) { 90 } else { 26 }));
    let links = Vec::from_iter((0..links as i64).map(|id| vec![id, random.i64(0..nodes), random.i64(0..nodes)]));
    cypher!("UNWIND range(0, $nodes - 1) AS id CREATE (:N {id: id})", dyn &mut store);
    for batch in links.chunks(if seed.is_multiple_of(2) { 100 } else { 1 }) {
        cypher!(
            "UNWIND $batch AS link MATCH (a {id: link[1]}), (b {id: link[2]})
             FOREACH (_ IN CASE WHEN link[0] % 4 = 0 THEN [] ELSE [1] END | CREATE (a)-[:R {id: link[0]}]->(b))
             FOREACH (_ IN CASE WHEN link[0] % 4 = 0 THEN [1] ELSE [] END | CREATE (a)-[:S {id: link[0]}]->(b))",
            dyn &mut store
        );
    }
    (store, 0..nodes)
}

/// Compares each query, whose far end is bound, with one that searches everywhere from the near end.
macro_rules! agree {
    ($($name:ident: $both:literal, $one:literal;)*) => {$(
        #[test]
        fn $name() {
            let mut rows = 0;
            for seed in 0..40 {
                let (store, ids) = random_store(seed);
                for from in ids {
                    let (both, one) = (cypher!($both, dyn store, from = from), cypher!($one, dyn store, from = from));
                    rows += one.len();
                    assert_eq!(printed("", both.into_values()), printed("", one.into_values()), "{seed} from {from}");
                }
            }
            assert!(rows > 200);
        }
    )*};
}

agree! {
    lengths_along_the_arrows:
        "MATCH (a {id: $from}), (b) WITH a, b SKIP 0 MATCH p = shortestPath((a)-[:R*0..]->(b)) RETURN b.id, length(p)",
        "MATCH p = shortestPath((a {id: $from})-[:R*0..]->(b)) RETURN b.id, length(p)";
    one_trail_of_limited_length:
        "MATCH (a {id: $from}), (b) WITH a, b SKIP 0 MATCH p = shortestPath((a)<-[*..3]-(b))
         RETURN [n IN nodes(p) | n.id][-1], size(relationships(p))",
        "MATCH p = shortestPath((a {id: $from})<-[*..3]-(b)) RETURN b.id, length(p)";
    all_trails_along_the_arrows:
        "MATCH (a {id: $from}), (b) WITH a, b SKIP 0 MATCH p = allShortestPaths((a)-[*]->(b))
         RETURN [n IN nodes(p) | n.id], [r IN relationships(p) | r.id]",
        "MATCH p = allShortestPaths((a {id: $from})-[*]->(b)) RETURN [n IN nodes(p) | n.id], [r IN relationships(p) | r.id]";
    all_trails_either_way_that_pass_a_test:
        "MATCH (a {id: $from}), (b) WITH a, b SKIP 0 MATCH p = allShortestPaths((a)-[rs:R*0..4]-(b))
         WHERE all(r IN rs WHERE r.id % 3 <> 0) RETURN b.id, [r IN rs | r.id]",
        "MATCH p = allShortestPaths((a {id: $from})-[rs:R*0..4]-(b)) WHERE all(r IN rs WHERE r.id % 3 <> 0)
         RETURN b.id, [r IN rs | r.id]";
    whether_there_is_a_way:
        "MATCH (a {id: $from}), (b) WHERE (a)-[:R*]->(b) RETURN b.id",
        "MATCH (a {id: $from})-[:R*]->(b) RETURN DISTINCT b.id";
}

#[test]
fn a_write_follows_the_relationships_that_it_has_made() {
    let mut store = Store::new();
    let lengths = cypher!(
        "UNWIND range(0, 299) AS id CREATE (n:N {id: id}) WITH collect(n) AS all
         FOREACH (at IN range(1, 299) | FOREACH (a IN [all[at - 1]] | FOREACH (b IN [all[at]] |
             CREATE (a)-[:NEXT]->(b), (a)<-[:BACK]-(b))))
         WITH all[0] AS first, all[-1] AS last
         MATCH p = shortestPath((first)-[:NEXT*]->(last)) RETURN length(p)",
        dyn &mut store
    );
    assert_eq!(printed("", lengths.into_values()), "299");
}
