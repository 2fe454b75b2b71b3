//! A hop that wants one index goes straight to it, and must find what a loop over all the items finds.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use ogo::{ErrorKind, Queryable, cypher, try_cypher};

#[derive(Queryable)]
struct Item(#[ogo(rename = "n")] i64);

#[derive(Queryable)]
struct Mark;

#[derive(Queryable)]
struct Lists {
    plain: Vec<Item>,
    boxed: [Box<Item>; 4],
    queued: VecDeque<Item>,
    gaps: Vec<Option<Item>>,
    nested: Vec<Vec<Item>>,
    cells: Vec<Rc<RefCell<Item>>>,
    marks: Vec<Mark>,
}

fn lists() -> Lists {
    let items = || [10, 30, 20, 40].map(Item);
    Lists {
        plain: items().into(),
        boxed: items().map(Box::new),
        queued: items().into(),
        gaps: vec![None, Some(Item(30)), Some(Item(20)), None, Some(Item(5))],
        nested: vec![vec![Item(1), Item(2)], vec![Item(3), Item(4)]],
        cells: items().map(|item| Rc::new(RefCell::new(item))).into(),
        marks: vec![Mark, Mark, Mark],
    }
}

#[test]
fn one_index_of_any_type_and_value() {
    let lists = lists();
    macro_rules! at {
        ($index:expr) => {
            cypher!("MATCH ({$1})-[:plain {index: $2}]->(i) RETURN i.n", lists, $index).into_vec()
        };
    }
    assert_eq!([at!(0), at!(3_u8), at!(Some(1)), at!(2.0)], [[10], [40], [30], [20]]);
    assert!([at!(4), at!(-1), at!(u128::MAX), at!(None::<i64>), at!(1.5)].iter().all(Vec::is_empty));
}

#[test]
fn neighbours_however_they_are_worded() {
    let lists = lists();
    macro_rules! check {
        ($($query:literal),*) => {$(
            assert_eq!(cypher!($query, lists).into_vec(), [(10, 30), (30, 20), (20, 40)], $query);
        )*};
    }
    check!(
        "MATCH (a)<-[r:plain]-(:Lists)-[s:plain]->(b) WHERE s.index = r.index + 1 RETURN a.n, b.n ORDER BY r.index",
        "MATCH (a)<-[r:boxed]-(:Lists)-[s:boxed]->(b) WHERE r.index = s.index - 1 RETURN a.n, b.n ORDER BY r.index",
        "MATCH (a)<-[r:cells]-(:Lists)-[s:cells]->(b) WHERE s.index + 2 = r.index + 3 RETURN a.n, b.n ORDER BY r.index",
        "MATCH (a)<-[r:queued]-(:Lists)-[s:queued]->(b) WHERE r.index + 1 = s.index RETURN a.n, b.n ORDER BY r.index"
    );
}

#[test]
fn a_relationship_that_is_looked_up_is_the_one_that_a_loop_finds() {
    let lists = lists();
    let twice = cypher!(
        "MATCH (l:Lists) RETURN COUNT { (l)-[:plain {index: 2}]->(), (l)-[:plain]->() },
                COUNT { (l)-[:gaps {index: 2}]->(), (l)-[:gaps]->() }",
        lists
    );
    assert_eq!(twice.single(), (3, 2));
    let same = cypher!("MATCH ({$1})-[:marks {index: 1}]->(a) MATCH ({$1})-[r:marks]->(a) RETURN r.index", lists);
    assert_eq!(same.into_vec(), [1]);
}

#[test]
fn the_innermost_index_counts() {
    let found = cypher!("MATCH ({$1})-[:nested {index: 1}]->(i) RETURN i.n", lists()).into_vec();
    assert_eq!(found, [2, 4]);
}

#[test]
fn only_the_wanted_item_is_opened() {
    let lists = lists();
    let _busy = lists.cells[0].borrow_mut();
    let at = |index: usize| try_cypher!("MATCH ({$1})-[:cells {index: $index}]->(i) RETURN i.n", lists);
    assert_eq!(at(2).unwrap().single(), 20);
    assert_eq!(at(0).unwrap_err().kind(), ErrorKind::Busy);
}

#[test]
fn a_value_that_cannot_be_read_is_not_read_sooner() {
    let lists = lists();
    let found = cypher!(
        "MATCH (l:Lists) UNWIND [1, {at: 0}] AS m
         MATCH (l)-[r:plain]->(i) WHERE (m <> 1 OR i.n > 99) AND r.index = m.at RETURN i.n",
        lists
    );
    assert_eq!(found.into_vec(), [10]);
}
