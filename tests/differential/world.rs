//! Small random multigraphs, as objects and as a store.

use fastrand::Rng;
use ogo::eval::{Options, Query};
use ogo::{Queryable, Store, Value};

#[derive(Queryable, Debug)]
pub struct World {
    #[ogo(arena)]
    items: Vec<Item>,
}

#[derive(Queryable, Debug)]
pub struct Item {
    id: i64,
    size: Option<i64>,
    name: String,
    #[ogo(index = World::items)]
    likes: Vec<usize>,
    #[ogo(index = World::items)]
    next: Option<usize>,
}

impl World {
    /// It may be empty, and may have loops, cycles and parallel relationships.
    pub fn generate(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(..6);
        let item = |id| Item {
            id: id as i64,
            size: (random.u8(..4) > 0).then(|| random.i64(0..4)),
            name: ["a", "ab", "b", ""][random.usize(..4)].into(),
            likes: (0..random.usize(..3)).map(|_| random.usize(..count)).collect(),
            next: random.bool().then(|| random.usize(..count)),
        };
        Self { items: (0..count).map(item).collect() }
    }

    /// The same graph. With `indexed`, ids and sizes have an index.
    pub fn to_store(&self, indexed: bool) -> Store {
        let fields = |item: &Item| Value::from((item.id, item.size, item.name.clone(), item.likes.clone(), item.next));
        let options = Options::new().parameter("items", Value::from_iter(self.items.iter().map(fields)));
        let text = "CREATE (w:World) WITH w UNWIND $items AS item
                    CREATE (w)-[:items {index: item[0]}]->(a:Item {id: item[0], size: item[1], name: item[2]})
                    WITH collect(a) AS all UNWIND $items AS item WITH all, item, all[item[0]] AS a
                    FOREACH (i IN range(0, size(item[3]) - 1) |
                        FOREACH (b IN [all[item[3][i]]] | CREATE (a)-[:likes {index: i}]->(b)))
                    WITH a, all[item[4]] AS b WHERE b IS NOT NULL CREATE (a)-[:next]->(b)";
        let mut store = Store::new();
        Query::prepare(text).unwrap().run_with(&mut store, &options).unwrap();
        for key in ["id", "size"].into_iter().filter(|_| indexed) {
            store.create_index("Item", key);
        }
        store
    }
}
