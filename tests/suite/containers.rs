//! The types of `std` that need no guard, trait objects, and a container from outside.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, LinkedList, VecDeque};
use std::ffi::CString;
use std::marker::PhantomData;
use std::num::{NonZero, Wrapping};
use std::path::PathBuf;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::atomic::AtomicU32;
use std::sync::{Arc, Mutex};
use std::{cell::RefCell, time::Duration};

use ogo::{DynQueryable, ErrorKind, NodeRef, Queryable, Value, cypher, try_cypher};

#[derive(Queryable, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    id: u8,
}

fn item(id: u8) -> Item {
    Item { id }
}

#[test]
fn properties_have_their_own_types() {
    #[derive(Queryable)]
    struct Settings {
        limit: NonZero<u16>,
        hits: AtomicU32,
        sum: Wrapping<i8>,
        nested: Option<Option<Box<i32>>>,
        timeout: Duration,
        path: PathBuf,
        bytes: CString,
        name: Rc<str>,
        marker: PhantomData<fn()>,
    }
    let settings = Settings {
        limit: NonZero::<u16>::MIN,
        hits: 2.into(),
        sum: Wrapping(-3),
        nested: Some(None),
        timeout: Duration::MAX,
        path: "a/b".into(),
        bytes: CString::new(*b"a\xff").unwrap(),
        name: "n".into(),
        marker: PhantomData,
    };
    let numbers: (u16, u32, i8, Option<i32>, u128) =
        cypher!("MATCH (s {$1}) RETURN s.limit, s.hits, s.sum, s.nested, s.timeout", settings).single();
    assert_eq!(numbers, (1, 2, -3, None, Duration::MAX.as_nanos()));
    let text: (Cow<str>, Cow<str>, Cow<str>) =
        cypher!("MATCH (s {$1}) RETURN s.path, s.bytes, s.name", settings).single();
    assert!(matches!(text, (Cow::Borrowed("a/b"), Cow::Owned(lossy), Cow::Borrowed("n")) if lossy == "a\u{fffd}"));
    let less = Duration::MAX - Duration::from_nanos(1);
    assert_eq!(cypher!("MATCH (s {$1}) RETURN s.timeout > $less, s.marker IS NULL", settings).single(), (true, true));
}

#[test]
fn containers_of_properties_are_lists_and_maps() {
    #[derive(Queryable)]
    struct Record {
        list: VecDeque<Option<u8>>,
        pair: (u8, &'static str),
        by_number: HashMap<u8, BTreeSet<char>>,
        outcome: Result<u8, String>,
    }
    let record = Record {
        list: [Some(1), None].into(),
        pair: (1, "a"),
        by_number: [(2, ['y', 'x'].into()), (10, [].into())].into(),
        outcome: Err("no".into()),
    };
    let list: Vec<Option<u8>> = cypher!("MATCH (r {$1}) RETURN r.list", record).single();
    assert_eq!(list, [Some(1), None]);
    let expected = "{a: [1, 'a'], b: {`10`: [], `2`: ['x', 'y']}, c: 'no'}";
    let typed: Value = cypher!("MATCH (r:Record) RETURN {a: r.pair, b: r.by_number, c: r.outcome}", record).single();
    let open: Value = cypher!("MATCH (r) RETURN {a: r.pair, b: r.by_number, c: r.outcome}", record).single();
    assert_eq!([typed.to_string(), open.to_string()], [expected; 2]);
}

#[test]
fn keys_that_print_alike_are_an_error() {
    #[derive(Queryable)]
    struct Record {
        map: BTreeMap<Option<&'static str>, u8>,
    }
    let record = Record { map: [(None, 1), (Some("null"), 2)].into() };
    let error = try_cypher!("MATCH (r:Record) RETURN r.map", record).err().unwrap();
    assert!(error.kind() == ErrorKind::InvalidValue && error.to_string().contains("`map`"), "{error}");
}

#[test]
fn nodes_are_found_through_any_nesting() {
    #[derive(Queryable)]
    struct Holder<'a> {
        list: LinkedList<Option<Pin<Box<Item>>>>,
        heap: BinaryHeap<Reverse<Item>>,
        tuple: (String, Item, [Item; 2]),
        results: Vec<Result<Item, String>>,
        cow: Cow<'a, [Item]>,
        unique: &'a mut Item,
    }
    let (borrowed, mut unique) = ([item(7)], item(8));
    let holder = Holder {
        list: [None, Some(Box::pin(item(1)))].into(),
        heap: [Reverse(item(2))].into(),
        tuple: (String::new(), item(3), [item(4), item(5)]),
        results: vec![Err(String::new()), Ok(item(6))],
        cow: Cow::Borrowed(&borrowed),
        unique: &mut unique,
    };
    let scanned: Vec<u8> = cypher!("MATCH (i:Item) RETURN i.id ORDER BY i.id", holder).into_vec();
    let followed: Vec<u8> =
        cypher!("MATCH ({$1})-[:list|heap|tuple|results|cow|unique]->(i) RETURN i.id ORDER BY i.id", holder).into_vec();
    assert_eq!([scanned, followed], [[1, 2, 3, 4, 5, 6, 7, 8]; 2]);
}

#[test]
fn the_innermost_container_gives_index_and_key() {
    #[derive(Queryable)]
    struct Holder {
        slots: Vec<BTreeMap<char, Vec<Option<Item>>>>,
    }
    let holder = Holder { slots: vec![[('k', vec![None, None, Some(item(1))])].into()] };
    let typed: (i64, char) = cypher!("MATCH ({$1})-[r:slots]->() RETURN r.index, r.key", holder).single();
    let open: Value = cypher!("MATCH ()-[r]->() RETURN properties(r)", holder).single();
    assert_eq!((typed, &*open.to_string()), ((2, 'k'), "{index: 2, key: 'k'}"));
}

#[test]
fn a_node_that_is_owned_and_borrowed_is_one_node() {
    let shared = Rc::new(item(1));
    let root = (shared.clone(), &*shared, [shared.clone()]);
    let found: NodeRef<Item> = cypher!("MATCH (i:Item) RETURN i", root).single();
    assert!(std::ptr::eq(NodeRef::plain(found).unwrap(), &*shared));
}

trait Shape: DynQueryable {}

impl Shape for Item {}

#[test]
fn trait_objects_in_any_container() {
    #[derive(Queryable)]
    struct Scene<'a> {
        boxed: Box<[Box<dyn Shape + Send>]>,
        cells: Vec<Rc<RefCell<dyn Shape>>>,
        named: BTreeMap<String, (u8, Arc<Mutex<dyn Shape + Send>>)>,
        borrowed: Option<&'a dyn Shape>,
        unique: &'a mut dyn Shape,
    }
    let (cell, borrowed, mut unique) = (Rc::new(RefCell::new(item(2))), item(4), item(5));
    let scene = Scene {
        boxed: Box::new([Box::new(item(1))]),
        cells: vec![cell.clone(), cell],
        named: [("k".into(), (0, Arc::new(Mutex::new(item(3))) as _))].into(),
        borrowed: Some(&borrowed),
        unique: &mut unique,
    };
    let ids: Vec<u8> = cypher!("MATCH (i:Item) RETURN i.id ORDER BY i.id", scene).into_vec();
    let by_key: u8 = cypher!("MATCH ({$1})-[:named {key: 'k'}]->(i:Item) RETURN i.id", scene).single();
    let in_root: i64 = cypher!("MATCH (i:Item) RETURN count(i)", scene.cells).single();
    assert_eq!((ids, by_key, in_root), (vec![1, 2, 3, 4, 5], 3, 1));
}

struct Stack<T>(Vec<T>);

impl<T> ogo::Collection for Stack<T> {
    type Item = T;

    fn items(&self) -> impl Iterator<Item = &T> {
        self.0.iter().rev()
    }
}

ogo::container!(impl[T] Stack<T>: sequence of T);

struct Persistent(Rc<[Item]>);

impl ogo::Collection for Persistent {
    type Item = Item;
    const SHARES: bool = true;

    fn items(&self) -> impl Iterator<Item = &Item> {
        self.0.iter()
    }
}

ogo::container!(impl Persistent: set of Item);

struct Pairs<'a, K, V>(&'a mut [(K, V)]);

impl<K: Eq, V> ogo::Mapping for Pairs<'_, K, V> {
    type Key = K;
    type Value = V;

    fn entries(&self) -> impl Iterator<Item = (&K, &V)> {
        self.0.iter().map(|(key, value)| (key, value))
    }
}

ogo::container!(impl['a, K: Eq, V] Pairs<'a, K, V>: map of K => V);

#[test]
fn containers_from_outside() {
    #[derive(Queryable)]
    struct Holder<'a> {
        numbers: Stack<u8>,
        stack: Stack<Item>,
        versions: [Persistent; 2],
        pairs: Pairs<'a, char, Item>,
    }
    let shared: Rc<[Item]> = Rc::new([item(3)]);
    let holder = Holder {
        numbers: Stack(vec![1, 2]),
        stack: Stack(vec![item(1), item(2)]),
        versions: [Persistent(shared.clone()), Persistent(shared)],
        pairs: Pairs(&mut [('k', item(4))]),
    };
    let row: (Vec<u8>, u8, char) =
        cypher!("MATCH (top)<-[:stack {index: 0}]-(h {$1})-[r:pairs]->() RETURN h.numbers, top.id, r.key", holder)
            .single();
    assert_eq!(row, (vec![2, 1], 2, 'k'));
    assert_eq!(cypher!("MATCH (i:Item) RETURN count(i)", holder).single(), 4);
}

#[test]
fn equal_hash_sets_are_equal() {
    #[derive(Queryable)]
    struct Two(std::collections::HashSet<u8>, std::collections::HashSet<u8>);
    let two = Two((0..50).collect(), (0..50).rev().collect());
    assert!(cypher!("RETURN $1.`0` = $1.`1`", two).single());
    assert_eq!(cypher!("MATCH (t) WHERE t.`0` = t.`1` RETURN count(t)", dyn two).single(), 1);
}
