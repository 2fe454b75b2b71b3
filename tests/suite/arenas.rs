//! Arenas, their keys, and relationship structs.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::marker::PhantomData;

use ogo::{DynQueryable, ErrorKind, NodeRef, Queryable, ResultSet, cypher, try_cypher};

#[derive(Queryable)]
struct List {
    #[ogo(arena)]
    slots: Vec<Option<Entry>>,
    #[ogo(index = Self::slots)]
    head: Next,
}

type Next = Option<u32>;

#[derive(Queryable)]
struct Entry {
    value: i64,
    #[ogo(index = List::slots)]
    next: Next,
}

fn list(values: [i64; 2], last: Next) -> List {
    let slots =
        vec![Some(Entry { value: values[1], next: last }), None, Some(Entry { value: values[0], next: Some(0) })];
    List { slots, head: Some(2) }
}

#[test]
fn keys_resolve_in_the_nearest_owner() {
    let lists = [list([1, 2], None), list([3, 4], None)];
    let pairs: Vec<(i64, i64)> =
        cypher!("MATCH (:List)-[:head]->(a)-[:next]->(b) RETURN a.value, b.value ORDER BY a.value", lists).into_vec();
    assert_eq!(pairs, [(1, 2), (3, 4)]);
    let entries: i64 = cypher!("MATCH (e:Entry) RETURN count(e)", lists).single();
    assert_eq!(entries, 4);
}

#[test]
fn a_key_to_a_vacant_or_missing_slot_dangles() {
    for key in [1, 9] {
        let list = list([1, 2], Some(key));
        let typed: Result<ResultSet<i64>, _> = try_cypher!("MATCH (:Entry)-[:next]->(e) RETURN sum(e.value)", list);
        let open: Result<ResultSet<i64>, _> = try_cypher!("MATCH ()-->(e) RETURN count(e)", list);
        for error in [typed.unwrap_err(), open.unwrap_err()] {
            assert_eq!(error.kind(), ErrorKind::DanglingKey);
            assert!(error.to_string().contains("`next`") && error.to_string().contains("List::slots"), "{error}");
        }
    }
}

#[test]
fn a_key_outside_its_owner_is_an_error() {
    let follow = |entry: &Entry| -> Result<i64, ogo::Error> {
        try_cypher!("MATCH ({$1})-[:next]->(e) RETURN count(e)", entry).map(ResultSet::single)
    };
    assert_eq!(follow(&Entry { value: 0, next: None }), Ok(0));
    assert_eq!(follow(&Entry { value: 0, next: Some(0) }).unwrap_err().kind(), ErrorKind::NoOwner);
}

#[derive(Queryable)]
struct Item {
    value: i64,
}

#[test]
fn keys_of_every_type() {
    #[derive(Queryable)]
    struct Plain(u8);
    #[derive(Queryable)]
    #[ogo(transparent)]
    struct Typed<T>(u16, PhantomData<T>);
    #[derive(Clone, Copy)]
    struct Converts(usize);
    impl From<Converts> for usize {
        fn from(key: Converts) -> Self {
            key.0
        }
    }
    #[derive(Queryable, Clone, Copy)]
    struct FromOne(usize);
    impl From<FromOne> for usize {
        fn from(key: FromOne) -> Self {
            key.0 - 1
        }
    }
    #[derive(Queryable)]
    struct Owner {
        #[ogo(arena)]
        items: VecDeque<Box<Item>>,
        #[ogo(index = Owner::items)]
        plain: Plain,
        #[ogo(index = Owner::items)]
        typed: Cell<Option<u64>>,
        #[ogo(index = Owner::items)]
        marked: RefCell<Vec<Option<Typed<Item>>>>,
        #[ogo(index = Owner::items)]
        converts: [Converts; 1],
        #[ogo(index = "Owner::items")]
        named: BTreeMap<String, FromOne>,
    }
    let owner = Owner {
        items: (0..5).map(|at| Box::new(Item { value: 1 << at })).collect(),
        plain: Plain(0),
        typed: Cell::new(Some(1)),
        marked: RefCell::new(vec![None, Some(Typed(2, PhantomData))]),
        converts: [Converts(3)],
        named: [("last".into(), FromOne(5))].into(),
    };
    let all: i64 =
        cypher!("MATCH ({$1})-[:plain|typed|marked|converts|named]->(i) RETURN sum(i.value)", owner).single();
    let index: i64 = cypher!("MATCH ({$1})-[r:marked]->() RETURN r.index", owner).single();
    let by_key: i64 = cypher!("MATCH ()-[r]->(i:Item) WHERE r.key = 'last' RETURN i.value", owner).single();
    assert_eq!((all, index, by_key), (31, 1, 16));
}

#[test]
fn maps_are_arenas() {
    #[derive(Queryable, PartialEq, Eq, PartialOrd, Ord)]
    #[ogo(transparent)]
    struct Id(u32);
    #[derive(Queryable)]
    struct Owner {
        #[ogo(arena, rename = "names")]
        by_name: HashMap<String, Item>,
        #[ogo(arena)]
        by_id: BTreeMap<Id, Item>,
        #[ogo(index = Owner::by_name)]
        name: &'static str,
        #[ogo(index = Owner::by_name)]
        owned: Vec<String>,
        #[ogo(index = Owner::by_id)]
        id: Id,
    }
    let by_name = [("a".into(), Item { value: 1 }), ("b".into(), Item { value: 2 })].into();
    let owner =
        Owner { by_name, by_id: [(Id(70), Item { value: 4 })].into(), name: "a", owned: vec!["b".into()], id: Id(70) };
    let all: i64 = cypher!("MATCH ({$1})-[:name|owned|id]->(i) RETURN sum(i.value)", owner).single();
    assert_eq!(all, 7);
}

#[test]
fn an_arena_of_trait_objects() {
    trait Part: DynQueryable {}
    impl Part for Item {}
    #[derive(Queryable)]
    struct Owner {
        #[ogo(arena)]
        parts: Vec<Box<dyn Part>>,
        #[ogo(index = Owner::parts)]
        chosen: usize,
    }
    let owner = Owner { parts: vec![Box::new(Item { value: 1 }), Box::new(Item { value: 2 })], chosen: 1 };
    let value: i64 = cypher!("MATCH ({$1})-[:chosen]->(i:Item) RETURN i.value", owner).single();
    assert_eq!(value, 2);
}

pub mod library {
    use super::{Cow, NodeRef, PhantomData, Queryable, cypher};

    #[derive(Queryable)]
    pub struct Graph<T> {
        #[ogo(arena)]
        vertices: Vec<Vertex<T>>,
    }

    #[derive(Queryable)]
    struct Vertex<T> {
        payload: T,
        edges: Vec<Edge<T>>,
    }

    #[derive(Queryable)]
    #[ogo(relationship)]
    struct Edge<T> {
        #[ogo(target, index = Graph::vertices)]
        to: usize,
        label: &'static str,
        payload: PhantomData<T>,
    }

    impl<T> Graph<T> {
        pub fn pair(from: T, to: T) -> Self {
            let edges = vec![Edge { to: 1, label: "only", payload: PhantomData }];
            Self { vertices: vec![Vertex { payload: from, edges }, Vertex { payload: to, edges: vec![] }] }
        }

        pub fn head(&self) -> (Cow<'_, str>, NodeRef<'_, T>) {
            let (label, head): (Cow<str>, NodeRef<Vertex<T>>) =
                cypher!("MATCH ({$1})-[:vertices]->()-[e:edges]->(v) RETURN e.label, v", self).single();
            let payload = cypher!("MATCH (v {$1}) RETURN v.payload", NodeRef::plain(head).unwrap()).single();
            (label, payload)
        }

        pub fn ways(&self) -> i64 {
            cypher!("MATCH (:Graph<T>)-[*]->(n) RETURN count(n)", self).single()
        }
    }
}

#[test]
fn a_generic_arena_of_a_private_type() {
    struct Unknown<'a>(&'a str);
    let text = String::from("head");
    let graph = library::Graph::pair(Unknown("tail"), Unknown(&text));
    let (label, head) = graph.head();
    assert_eq!((&*label, head.0, graph.ways()), ("only", "head", 3));
}

#[test]
fn an_arena_whose_parameter_has_a_bound_of_its_own() {
    trait Weight {}
    impl Weight for u8 {}
    #[derive(Queryable)]
    struct Ring<W: Weight> {
        #[ogo(arena)]
        beads: Vec<Bead<W>>,
    }
    #[derive(Queryable)]
    struct Bead<W: Weight> {
        weight: W,
        #[ogo(index = Ring<W>::beads)]
        next: usize,
    }
    let ring = Ring { beads: vec![Bead { weight: 1_u8, next: 1 }, Bead { weight: 2, next: 1 }] };
    let total: i64 = cypher!("MATCH ({$1})-[:beads]->()-[:next]->(b) RETURN sum(b.weight)", ring).single();
    assert_eq!(total, 4);
}

#[derive(Queryable)]
enum Expr<'src> {
    Name(&'src str),
    Not(#[ogo(index = Ast::exprs)] usize),
}

#[derive(Queryable)]
struct Ast<'src> {
    #[ogo(arena)]
    exprs: Box<[Expr<'src>]>,
}

#[test]
fn an_arena_that_borrows() {
    let source = String::from("x");
    let ast = Ast { exprs: [Expr::Name(&source), Expr::Not(0)].into() };
    let name: Cow<str> = cypher!("MATCH (:Expr::Not)-[:`0`]->(e:Expr::Name) RETURN e.`0`", ast).single();
    assert_eq!(name, "x");
}

#[test]
fn a_key_cannot_lengthen_a_lifetime() {
    #[derive(Queryable)]
    struct Owner<'a> {
        #[ogo(arena)]
        words: Vec<Word<'a>>,
        stray: Word<'static>,
    }
    #[derive(Queryable)]
    struct Word<'a> {
        text: &'a str,
        #[ogo(index = Owner::words)]
        next: usize,
    }
    let short = String::from("short");
    let owner = Owner { words: vec![Word { text: &short, next: 0 }], stray: Word { text: "", next: 0 } };
    let laundered: Result<ResultSet<NodeRef<Word<'static>>>, _> =
        try_cypher!("MATCH ({$1})-[:stray]->()-[:next]->(w) RETURN w", owner);
    assert!(laundered.err().unwrap().to_string().contains("lifetimes"));
    let honest: NodeRef<Word> = cypher!("MATCH ({$1})-[:words]->()-[:next]->(w) RETURN w", owner).single();
    assert_eq!(honest.text, "short");
}

#[test]
fn a_relationship_struct_may_own_its_target() {
    #[derive(Queryable)]
    struct Recipe {
        needs: Vec<Amount>,
    }
    #[derive(Queryable)]
    #[ogo(relationship)]
    struct Amount {
        grams: u16,
        #[ogo(target)]
        of: Option<Item>,
    }
    let recipe =
        Recipe { needs: vec![Amount { grams: 1, of: None }, Amount { grams: 20, of: Some(Item { value: 3 }) }] };
    let typed: (u16, i64, i64) =
        cypher!("MATCH ({$1})-[r:needs]->(i) RETURN r.grams, r.index, i.value", recipe).single();
    let nodes: i64 = cypher!("MATCH (n) RETURN count(n)", recipe).single();
    let open = cypher!("MATCH ()-[r]->() RETURN r.grams", recipe).single().to_string();
    assert_eq!((typed, nodes, &*open), ((20, 1, 3), 2, "20"));
}

#[test]
fn an_argument_in_a_cell_within_an_arena_keeps_its_guard() {
    #[derive(Queryable)]
    struct Pool {
        #[ogo(arena)]
        items: Vec<Item>,
    }
    #[derive(Queryable)]
    struct Item {
        inner: std::cell::RefCell<Inner>,
    }
    #[derive(Queryable)]
    struct Inner {
        #[ogo(index = Pool::items)]
        next: usize,
    }
    let pool = Pool { items: vec![Item { inner: Inner { next: 0 }.into() }] };
    let cell = &pool.items[0].inner;
    assert_eq!(cypher!("MATCH ({$2})-[:next]->(i) RETURN count(i)", pool, cell).single(), 1);
    assert_eq!(cypher!("MATCH ({$2})-[:next]->(i) RETURN i", pool, &*cell.borrow()).len(), 1);
    let inner = cypher!("MATCH (n {$2}) RETURN n", pool, cell).single();
    assert!(cell.try_borrow_mut().is_err(), "a result refers into the cell");
    drop(inner);
    assert!(cell.try_borrow_mut().is_ok());
}
