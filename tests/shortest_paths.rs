//! Shortest paths that must pass a test, or go around the rest of their pattern.

use ogo::{Queryable, cypher};

#[derive(Queryable)]
struct Town {
    #[ogo(arena)]
    stops: Vec<Stop>,
}

#[derive(Queryable)]
struct Stop {
    id: i64,
    #[ogo(index = Town::stops)]
    next: Vec<usize>,
}

/// From 0 to 5 there are the ways 0-1-5, 0-2-3-5 and 0-2-4-5.
fn town() -> Town {
    let next = [vec![1, 2], vec![5], vec![3, 4], vec![5], vec![5], vec![]];
    Town { stops: next.into_iter().zip(0..).map(|(next, id)| Stop { id, next }).collect() }
}

#[test]
fn the_shortest_of_the_paths_that_pass_is_found() {
    let town = town();
    let one = cypher!(
        "MATCH p = shortestPath((:Stop {id: 0})-[:next*]->(:Stop {id: 5})) WHERE length(p) > 2 RETURN length(p)",
        town
    );
    assert_eq!(one.into_vec(), [3]);
    let all = cypher!(
        "MATCH p = allShortestPaths((:Stop {id: 0})-[:next*]->(:Stop {id: 5})) WHERE length(p) <> 2 RETURN length(p)",
        town
    );
    assert_eq!(all.into_vec(), [3, 3]);
}

#[test]
fn a_test_of_each_node_steers_the_search() {
    let lengths = cypher!(
        "MATCH p = allShortestPaths((:Stop {id: 0})-[:next*]->(:Stop {id: 5}))
         WHERE none(stop IN nodes(p) WHERE stop.id = 1 OR stop.id = 3) RETURN length(p)",
        town()
    );
    assert_eq!(lengths.into_vec(), [3]);
}

#[test]
fn a_path_goes_around_a_hop_that_is_written_after_it() {
    let rows = cypher!(
        "MATCH p = shortestPath((:Stop {id: 0})-[:next*]->(end)), (other:Stop)-[:next]->(end) WHERE end.id = 5
         RETURN other.id, length(p) ORDER BY other.id",
        town()
    );
    assert_eq!(rows.into_vec(), [(1, 3), (3, 2), (4, 2)]);
}
