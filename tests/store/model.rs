//! Random writes, failing ones among them, against a plain list of relationships.

use ogo::{Store, cypher, try_cypher};

/// Start, type and end.
type Link = (i64, i64, i64);

struct Random(u64);

impl Random {
    fn below(&mut self, bound: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as i64 % bound
    }
}

/// Fails at its very end if `divisor` is zero.
fn connect(store: &mut Store, links: &[Link], divisor: i64) -> bool {
    let links: Vec<_> = links.iter().map(|&(start, kind, end)| vec![start, kind, end]).collect();
    let result = try_cypher!(
        "UNWIND $links AS link MERGE (a:N {id: link[0]}) MERGE (b:N {id: link[2]})
         FOREACH (k IN [k IN [link[1]] WHERE k = 0] | CREATE (a)-[:A {kind: k}]->(b))
         FOREACH (k IN [k IN [link[1]] WHERE k = 1] | CREATE (a)-[:B {kind: k}]->(b))
         FOREACH (k IN [k IN [link[1]] WHERE k = 2] | CREATE (a)-[:C {kind: k}]->(b))
         RETURN count(*) / $divisor",
        dyn &mut *store
    );
    result.is_ok()
}

fn assert_holds(store: &Store, model: &mut [Link]) {
    let rows = cypher!(
        "MATCH (a) WITH a MATCH (a)-[r:A|B|C]->(b) RETURN a.id, r.kind, b.id
         UNION ALL MATCH (b) WITH b MATCH (b)<-[r:A|B|C]-(a) RETURN a.id, r.kind, b.id",
        dyn store
    );
    let mut found: Vec<Link> =
        rows.iter().map(|(a, kind, b)| (a.as_i64().unwrap(), kind.as_i64().unwrap(), b.as_i64().unwrap())).collect();
    found.sort_unstable();
    model.sort_unstable();
    assert_eq!(found, model.iter().flat_map(|&link| [link; 2]).collect::<Vec<_>>());
    assert_eq!(store.relationship_count(), model.len());
}

#[test]
fn a_store_stays_equal_to_its_model() {
    let (mut store, mut model, mut random) = (Store::new(), Vec::<Link>::new(), Random(7));
    store.create_index("N", "id");
    for _ in 0..120 {
        let (node, divisor) = (random.below(12), random.below(4));
        match random.below(4) {
            0 => {
                let write = try_cypher!(
                    "MATCH (n:N) WHERE n.id % 12 = $node DETACH DELETE n RETURN count(*) / $divisor",
                    dyn &mut store
                );
                model.retain(|link| write.is_err() || (link.0 % 12 != node && link.2 % 12 != node));
            }
            1 => {
                let write =
                    try_cypher!("MATCH ({id: $node})-[r:B]-() DELETE r RETURN count(*) / $divisor", dyn &mut store);
                model.retain(|link| write.is_err() || link.1 != 1 || (link.0 != node && link.2 != node));
            }
            _ => {
                let mut link = || (random.below(200), random.below(3), random.below(15).pow(2));
                let links: Vec<_> = (0..150).map(|_| link()).collect();
                assert_eq!(connect(&mut store, &links, divisor), divisor != 0);
                model.extend(links.into_iter().filter(|_| divisor != 0));
            }
        }
        assert_holds(&store, &mut model);
    }
}
