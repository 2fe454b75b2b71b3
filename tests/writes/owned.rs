use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};

use ogo::{ErrorKind, Queryable, Writable, cypher, ogo_invariant, try_cypher};

use crate::refused;

#[derive(Queryable, Writable, Default, Debug, PartialEq, Clone)]
struct Shop {
    #[ogo(read_only)]
    id: u8,
    items: Vec<Item>,
    shelves: HashMap<String, Box<Item>>,
    offer: Option<Box<Item>>,
}

#[derive(Queryable, Writable, Default, Debug, PartialEq, Clone)]
struct Item {
    name: String,
    price: u8,
    note: Option<String>,
    tags: Vec<i32>,
    part: Option<Box<Item>>,
}

fn shop() -> Shop {
    let item = |name: &str, price| Item { name: name.into(), price, ..Item::default() };
    let shelves = [("top".to_owned(), Box::new(item("d", 200)))].into();
    Shop { id: 1, items: vec![item("a", 1), item("b", 2), item("c", 3)], shelves, offer: None }
}

fn names(shop: &Shop) -> String {
    shop.items.iter().map(|item| &*item.name).collect()
}

#[test]
fn later_clauses_see_earlier_writes() {
    let mut shop = shop();
    let rows = cypher!(
        "MATCH (i:Item {name: 'b'}) SET i.price = i.price + 5, i += {note: 'x', tags: [1, 2]}
         CREATE (i)-[:part]->(:Item {name: 'p'})
         WITH i MATCH (j:Item {price: 7})-[:part]->(p)
         RETURN j.price, j.note, j.tags, p.name, j.part.price, size(keys(j)), j['price'] = 7",
        &mut shop
    );
    assert_eq!((rows.changes().nodes_added, rows.changes().relationships_added), (1, 1));
    assert_eq!(rows.single(), (7_u8, Some("x".into()), vec![1_i32, 2], "p".into(), Some(0), Some(4), Some(true)));
    cypher!("MATCH (i) REMOVE i.note", &mut shop.items);
    assert_eq!(shop.items[1].note, None);
}

#[test]
fn sequences_and_maps_gain_and_lose_items() {
    let mut shop = shop();
    let boxed = &raw const *shop.shelves["top"];
    cypher!("MATCH (s:Shop)-[r:shelves]->(d) DELETE r CREATE (s)-[:offer]->(d)", &mut shop);
    assert_eq!(boxed, &raw const **shop.offer.as_ref().unwrap());
    cypher!(
        "MATCH (s:Shop)-[r:items]->(a {name: 'a'}), (c:Item {name: 'c'}) DELETE r
         CREATE (s)-[:shelves {key: 'low'}]->(a), (s)-[:items]->(:Item {name: 'z'})
         CREATE (s)-[:items {index: 0}]->(:Item {name: 'y'}), (c)-[:part]->(:Item)",
        &mut shop
    );
    assert_eq!((&*names(&shop), &*shop.shelves["low"].name, shop.items[2].part.is_some()), ("ybcz", "a", true));
    cypher!("MATCH (i:Item) WHERE i.name IN ['b', 'c'] DETACH DELETE i", &mut shop.items);
    assert_eq!(names(&shop), "yz");
}

#[test]
fn merge_sees_what_earlier_rows_made() {
    let mut shop = shop();
    cypher!(
        "MATCH (s:Shop) UNWIND ['a', 'n', 'n'] AS name MERGE (s)-[:items]->(i:Item {name: name})
         ON CREATE SET i.price = 10 ON MATCH SET i.price = i.price + 1",
        &mut shop
    );
    assert_eq!(Vec::from_iter(shop.items.iter().map(|item| item.price)), [2, 2, 3, 11]);
}

#[test]
fn a_node_argument_may_borrow_from_the_root() {
    let mut shop = shop();
    cypher!("MATCH (i {$2}) SET i.price = $price", &mut shop, shop.items[2], price = shop.id);
    assert_eq!(shop.items[2].price, 1);
}

#[test]
fn bad_writes_change_nothing() {
    use ErrorKind::*;
    let mut it = shop();
    refused(try_cypher!("MATCH (i:Item) SET i.price = i.price * 2", &mut it), Overflow, "`price` of (:Item {name: 'd'");
    refused(try_cypher!("MATCH (i:Item) WHERE i.price > 1 SET i.price = i.price * 2", &mut it), Overflow, "400");
    refused(try_cypher!("MATCH (i:Item) SET i.name = i.note", &mut it), InvalidProperty, "cannot be null");
    refused(try_cypher!("MATCH (s {id: 1}) SET s.id = 2", &mut it), NotWritable, "read-only");
    refused(try_cypher!("CREATE (:Item)", &mut it), Ownership, "no owner");
    refused(try_cypher!("MATCH (i:Item) DELETE i", &mut it), StillConnected, "DETACH");
    refused(try_cypher!("MATCH (s:Shop) DETACH DELETE s", &mut it), Cardinality, "root");
    refused(try_cypher!("MATCH (s:Shop)-[:shelves]->(d) CREATE (s)-[:offer]->(d)", &mut it), Ownership, "second owner");
    refused(try_cypher!("MATCH ()-[r:shelves]->(d) DELETE r CREATE (d)-[:part]->(d)", &mut it), Ownership, "cycle");
    refused(try_cypher!("MATCH (s:Shop), (:Item) CREATE (s)-[:offer]->(:Item)", &mut it), Cardinality, "`offer`");
    refused(try_cypher!("MATCH (s:Shop) CREATE (s)-[:shelves {key: 'top'}]->(:Item)", &mut it), Cardinality, "key");
    let past_the_end = try_cypher!(
        "MATCH (s:Shop)-[r:items]->(i) SET i.price = 0 DELETE r CREATE (s)-[:items {index: 3}]->(i)",
        &mut it
    );
    refused(past_the_end, InvalidValue, "`index`");
    assert_eq!(it, shop());
}

#[derive(Queryable, Writable, Debug, PartialEq)]
enum Term {
    Minus { of: Box<Term> },
    Number(i64),
}

#[test]
fn a_required_field_is_exchanged_and_never_emptied() {
    let mut term: Term =
        cypher!("CREATE (t:Term::Minus)-[:of]->(:Term::Minus)-[:of]->(:Term::Number {`0`: 4}) RETURN t").single();
    refused(try_cypher!("MATCH (n:Term::Number) DETACH DELETE n", &mut term), ErrorKind::Cardinality, "`of`");
    refused(try_cypher!("CREATE (t:Term::Minus) RETURN t"), ErrorKind::Cardinality, "`of`");
    cypher!("MATCH (a:Term::Minus)-[:of]->(b:Term::Minus)-[:of]->(c) DETACH DELETE b CREATE (a)-[:of]->(c)", &mut term);
    assert_eq!(term, Term::Minus { of: Box::new(Term::Number(4)) });
}

#[derive(Queryable, Writable, Debug, PartialEq, Clone)]
#[ogo_invariant(name = "cheap", never = "MATCH (i:Item) WHERE i.price > 200")]
struct Mall<K> {
    key: K,
    shop: Shop,
}

#[test]
fn a_broken_invariant_undoes_the_write() {
    let mut mall = Mall { key: 1_u8, shop: shop() };
    let outcome = try_cypher!(
        "MATCH (s:Shop)-[r:items]->(b {name: 'b'}), (s)-[q:shelves]->(d) DELETE r, q
         CREATE (s)-[:items {index: 0}]->(d)-[:part]->(b) SET b.price = 201",
        &mut mall
    );
    assert_eq!(outcome.unwrap_err().violation().unwrap().name(), "cheap");
    refused(try_cypher!("MATCH (i:Item) SET i.price = i.price + 1", &mut mall), ErrorKind::Invariant, "cheap");
    assert_eq!(mall.shop, shop());
}

#[test]
fn invariants_are_found_behind_pointers_and_cells() {
    macro_rules! guarded {
        ($($wrap:expr),*) => {$({
            let mut root = $wrap(Mall { key: 1_u8, shop: shop() });
            refused(try_cypher!("MATCH (i:Item) SET i.price = i.price + 1", &mut root), ErrorKind::Invariant, "cheap");
            cypher!("MATCH (i:Item) SET i.price = i.price - 1", &mut root);
            assert_eq!(cypher!("MATCH (i:Item) RETURN sum(i.price)", root).single(), 202);
        })*};
    }
    guarded!(Box::new, RefCell::new, |mall| Rc::new(RefCell::new(mall)));
    guarded!(|mall| Arc::new(Mutex::new(mall)), |mall| Arc::new(RwLock::new(Box::new(mall))));
}

#[test]
fn depth_costs_no_stack() {
    let mut chain = (0..50_000).fold(Item::default(), |part, _| Item { part: Some(part.into()), ..Item::default() });
    cypher!("MATCH (i:Item) SET i.price = 1", &mut chain);
    let count = cypher!("MATCH (i:Item) SET i.price = i.price + 1 RETURN sum(i.price)", &mut chain).single();
    assert_eq!(count, 100_002);
    while let Some(part) = chain.part.take() {
        chain = *part;
    }
}
