//! A query reads cells without guards until it comes to the user's code. Each way there must find the cells borrowed.

use std::borrow::{Borrow, Cow};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use ogo::{Collection, ErrorKind, Mapping, Queryable, cypher, try_cypher};

thread_local! {
    static IS_BORROWED: RefCell<Box<dyn Fn() -> bool>> = RefCell::new(Box::new(|| true));
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

/// Stands for code that would change the cell if it could.
fn intrude() {
    assert!(IS_BORROWED.with_borrow(|is_borrowed| is_borrowed()), "the user's code ran beside a cell with no guard");
    CALLS.set(CALLS.get() + 1);
}

/// Puts `content` in a cell, and checks that `query` comes to the user's code, with the cell borrowed.
fn watch<T: 'static>(content: T, query: impl FnOnce(&Rc<RefCell<T>>) -> usize) {
    let cell = Rc::new(RefCell::new(content));
    let watched = Rc::clone(&cell);
    IS_BORROWED.set(Box::new(move || watched.try_borrow_mut().is_err()));
    CALLS.set(0);
    assert_eq!(query(&cell), 1);
    assert!(CALLS.get() > 0);
    assert!(cell.try_borrow_mut().is_ok());
}

#[derive(Queryable)]
struct Leaf {
    n: i64,
}

#[test]
fn a_method_and_a_comparison() {
    struct Nosy;
    impl PartialEq for Nosy {
        fn eq(&self, _: &Self) -> bool {
            intrude();
            true
        }
    }
    #[derive(Queryable)]
    struct Holder(#[ogo(opaque)] Nosy);
    impl Holder {
        fn pry(&self) -> bool {
            intrude();
            true
        }
    }
    watch(Holder(Nosy), |root| cypher!("MATCH (h:Holder) WHERE h.`0` = h.`0` RETURN 1", root).len());
    assert_eq!(CALLS.get(), 1);
    watch(Holder(Nosy), |root| cypher!("MATCH (h:Holder) RETURN $2 = $2", root, Nosy).len());
    watch(Holder(Nosy), |root| cypher!("MATCH (h:Holder) WHERE EXISTS { WITH h WHERE h.pry() } RETURN 1", root).len());
    watch(Holder(Nosy), |root| cypher!("MATCH (h:Holder) RETURN h.pry()", root).len());
    watch(Holder(Nosy), |root| {
        ogo::assert_never!("MATCH (h:Holder) WHERE NOT h.pry()", root);
        1
    });
}

#[test]
fn a_function_that_converts_a_field() {
    fn number(n: &i64) -> i64 {
        intrude();
        *n
    }
    fn node(n: &i64) -> Leaf {
        Leaf { n: number(n) }
    }
    #[derive(Queryable)]
    struct Holder(#[ogo(with = number)] i64, #[ogo(with = node)] i64);
    watch(Holder(1, 2), |root| cypher!("MATCH (h:Holder) RETURN h.`0`", root).len());
    watch(Holder(1, 2), |root| cypher!("MATCH (l:Leaf) RETURN l.n", root).len());
}

struct One<T>(T);

impl<T> Collection for One<T> {
    type Item = T;

    fn items(&self) -> impl Iterator<Item = &T> {
        intrude();
        [&self.0].into_iter()
    }
}

ogo::container!(impl[T] One<T>: sequence of T);

struct Entry<T>(i64, T);

impl<T> Mapping for Entry<T> {
    type Key = i64;
    type Value = T;

    fn entries(&self) -> impl Iterator<Item = (&i64, &T)> {
        intrude();
        [(&self.0, &self.1)].into_iter()
    }
}

ogo::container!(impl[T] Entry<T>: map of i64 => T);

#[test]
fn containers_of_the_users_own() {
    #[derive(Queryable)]
    struct Holder<C>(C);
    watch(Holder(One(Leaf { n: 1 })), |root| cypher!("MATCH (l:Leaf) RETURN l.n", root).len());
    watch(Holder(One(Leaf { n: 1 })), |root| cypher!("MATCH ({$1})-[:`0`]->(l) RETURN l.n", root).len());
    watch(Holder(One(1)), |root| cypher!("MATCH (h {$1}) RETURN size(h.`0`)", root).len());
    watch(Holder(One(1)), |root| cypher!("MATCH (h) RETURN h.`0`", root).len());
    watch(Holder(Entry(1, Leaf { n: 1 })), |root| cypher!("MATCH (l:Leaf) RETURN l.n", root).len());
    watch(Holder(Entry(1, Leaf { n: 1 })), |root| cypher!("MATCH ({$1})-[:`0`]->(l) RETURN l.n", root).len());
    watch(Holder(Entry(1, 2)), |root| cypher!("MATCH (h {$1}) RETURN h.`0`", root).len());
    watch(Leaf { n: 1 }, |root| cypher!("MATCH (l:Leaf) WHERE l.n IN $2 RETURN 1", root, One(1)).len());
}

#[test]
fn keys_into_an_arena() {
    #[derive(Queryable, Clone, PartialEq, Eq)]
    #[ogo(transparent)]
    struct Key(u8);
    impl PartialOrd for Key {
        fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
            Some(self.cmp(other))
        }
    }
    impl Ord for Key {
        fn cmp(&self, other: &Self) -> std::cmp::Ordering {
            intrude();
            self.0.cmp(&other.0)
        }
    }
    #[derive(Clone)]
    struct Position;
    impl From<Position> for usize {
        fn from(_: Position) -> Self {
            intrude();
            0
        }
    }
    #[derive(Queryable)]
    struct Owner {
        #[ogo(arena)]
        map: BTreeMap<Key, Leaf>,
        #[ogo(arena)]
        list: Vec<Leaf>,
        #[ogo(index = Owner::map)]
        key: Key,
        #[ogo(index = Owner::list)]
        position: Position,
        #[ogo(index = Owner::list)]
        several: One<usize>,
    }
    let owner = || {
        let mut map = BTreeMap::new();
        map.insert(Key(0), Leaf { n: 1 });
        Owner { map, list: vec![Leaf { n: 2 }], key: Key(0), position: Position, several: One(0) }
    };
    watch(owner(), |root| cypher!("MATCH ({$1})-[:key]->(l) RETURN l.n", root).len());
    watch(owner(), |root| cypher!("MATCH ({$1})-[:position]->(l) RETURN l.n", root).len());
    watch(owner(), |root| cypher!("MATCH ({$1})-[:several]->(l) RETURN l.n", root).len());
    watch(owner(), |root| cypher!("MATCH (l:Leaf) WHERE ()-[:position]->(l) RETURN l.n", root).len());
}

struct Kept(Leaf);

impl Borrow<Leaf> for Kept {
    fn borrow(&self) -> &Leaf {
        intrude();
        &self.0
    }
}

impl ToOwned for Leaf {
    type Owned = Kept;

    fn to_owned(&self) -> Kept {
        Kept(Leaf { n: self.n })
    }
}

#[test]
fn the_owned_form_of_a_cow() {
    watch(Cow::<Leaf>::Owned(Kept(Leaf { n: 1 })), |root| cypher!("MATCH (l:Leaf) RETURN l.n", root).len());
}

#[derive(Queryable)]
struct Link {
    name: String,
    next: Weak<RefCell<Link>>,
}

#[test]
fn a_result_keeps_what_a_glance_would_not() {
    let far = Rc::new(RefCell::new(Link { name: "far".into(), next: Weak::new() }));
    let near = RefCell::new(Link { name: "near".into(), next: Rc::downgrade(&far) });
    let name = cypher!("MATCH ({$1})-[:next]->(l) RETURN l.name", near).single();
    assert!(matches!(name, Cow::Owned(_)) && far.try_borrow_mut().is_ok());
    let rows = cypher!("MATCH ({$1})-[:next]->(l) RETURN l.name, l", near);
    assert!(far.try_borrow_mut().is_err() && near.try_borrow_mut().is_err());
    drop(far);
    assert_eq!(rows.len(), 1);
    assert_eq!(rows[0].1.name, "far");
    drop(rows);
    assert_eq!(cypher!("MATCH (l:Link) RETURN count(l)", near).single(), 1);
}

#[test]
fn a_cell_that_is_being_written_is_an_error() {
    let cell = RefCell::new(Leaf { n: 1 });
    let _writing = cell.borrow_mut();
    assert_eq!(try_cypher!("MATCH (l:Leaf) RETURN l.n", cell).unwrap_err().kind(), ErrorKind::Busy);
}
