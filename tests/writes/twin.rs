//! Random writes to structs and to a store, which must stay alike.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use ogo::{Queryable, Store, Writable, cypher, ogo_invariant, try_cypher};

thread_local! {
    static DICE: RefCell<Option<fastrand::Rng>> = const { RefCell::new(None) };
    static LIVING: Cell<isize> = const { Cell::new(0) };
}

/// Sometimes panics when it is made or dropped. The payload tells whether it was being dropped.
struct Moody;

fn sometimes_panic(is_drop: bool) {
    if !std::thread::panicking() && DICE.with_borrow_mut(|dice| dice.as_mut().is_some_and(|dice| dice.u8(..12) == 0)) {
        resume_unwind(Box::new(is_drop));
    }
}

impl Default for Moody {
    fn default() -> Self {
        sometimes_panic(false);
        LIVING.set(LIVING.get() + 1);
        Self
    }
}

impl Drop for Moody {
    fn drop(&mut self) {
        LIVING.set(LIVING.get() - 1);
        sometimes_panic(true);
    }
}

#[derive(Queryable, Writable)]
#[ogo_invariant(never = "MATCH (p:Part)-[:parts]->(q) WHERE p.id = 0 AND q.size % 4 = 3")]
struct Part {
    id: i64,
    size: u8,
    parts: Vec<Part>,
    spare: Option<Box<Part>>,
    #[ogo(skip)]
    _moody: Moody,
}

type Outline = Vec<String>;

macro_rules! outline {
    ($($root:tt)+) => {{
        let query = cypher!("MATCH (p:Part) OPTIONAL MATCH (p)-[r]->(q) RETURN p.id, p.size, type(r), q.id", $($root)+);
        let mut rows = Vec::from_iter(query.into_values().iter().map(|row| format!("{row:?}")));
        rows.sort();
        rows
    }};
}

/// Runs a write on the structs, and on the store if it took effect.
macro_rules! both {
    ($top:ident, $store:ident, $query:literal, $($name:ident),*) => {{
        let before: Outline = outline!($top);
        match catch_unwind(AssertUnwindSafe(|| try_cypher!($query, &mut $top, $($name = $name),*))) {
            Ok(Ok(rows)) => assert_eq!(rows.changes(), cypher!($query, dyn &mut $store, $($name = $name),*).changes(), "{}", $query),
            // What a write displaced is dropped once it is whole, and what a failed one made once it is undone.
            Err(is_drop) if *is_drop.downcast_ref::<bool>().unwrap() && outline!($top) != before => {
                cypher!($query, dyn &mut $store, $($name = $name),*);
            }
            _ => assert_eq!(outline!($top), before, "{}", $query),
        }
    }};
}

#[test]
#[rustfmt::skip]
fn structs_and_a_store_stay_alike() {
    for seed in 0..12 {
        let (mut random, mut store) = (fastrand::Rng::with_seed(seed), Store::new());
        let mut top: Part = cypher!("CREATE (p:Part) RETURN p").single();
        cypher!("CREATE (:Part {id: 0, size: 0})", dyn &mut store);
        DICE.set(Some(random.fork()));
        for id in 1..80_i64 {
            let ids: Vec<i64> = cypher!("MATCH (p:Part) RETURN p.id", top).into_vec();
            let (a, b, size) = (ids[random.usize(..ids.len())], ids[random.usize(..ids.len())], random.i64(0..280));
            match random.u8(..10) {
                0..3 => both!(top, store, "MATCH (a:Part {id: $a}) CREATE (a)-[:parts]->(:Part {id: $id, size: $size})", a, id, size),
                3 => both!(top, store, "MATCH (a:Part {id: $a}) MERGE (a)-[:spare]->(s:Part)
                                        ON CREATE SET s.id = $id, s.size = 1 ON MATCH SET s.size = $size", a, id, size),
                4 => both!(top, store, "MATCH (:Part {id: $a})-[*0..]->(p) SET p.size = p.size + $size / 9", a, size),
                5 | 6 => both!(top, store, "MATCH (o)-[r]->(a:Part {id: $a}), (b:Part {id: $b}) WHERE o <> b DELETE r
                                            CREATE (b)-[:parts]->(a) SET a.size = $size", a, b, size),
                7 => both!(top, store, "MATCH (a:Part {id: $a}), (b:Part {id: $b}) CREATE (b)-[:spare]->(a)", a, b),
                8 => both!(top, store, "MATCH (o)-->(a:Part {id: $a}) OPTIONAL MATCH (a)-->(c) WITH o, a, collect(c) AS all
                                        DETACH DELETE a FOREACH (c IN all | CREATE (o)-[:parts]->(c))", a),
                _ => both!(top, store, "MATCH (:Part {id: $a})-[:spare]->()-[*0..]->(p) DETACH DELETE p", a),
            }
            assert_eq!(outline!(top), outline!(dyn store), "seed {seed}, step {id}");
        }
        DICE.set(None);
        drop(top);
        assert_eq!(LIVING.get(), 0, "seed {seed}");
    }
}
