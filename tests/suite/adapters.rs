//! `transparent`, `with`, `remote` and `unsafe(deref)`.

use std::borrow::Cow;
use std::cell::Cell;
use std::net::Ipv4Addr;
use std::ops::Range;
use std::ptr::{self, NonNull};

use ogo::{DynQueryable, Queryable, cypher};

#[derive(Queryable)]
struct Item {
    value: i64,
}

#[test]
fn a_transparent_struct_stands_for_its_field() {
    #[derive(Queryable)]
    #[ogo(transparent)]
    struct Metres(u32);
    #[derive(Queryable)]
    #[ogo(transparent)]
    struct Many<T> {
        all: Vec<T>,
    }
    #[derive(Queryable)]
    #[ogo(transparent)]
    struct Address(#[ogo(with = Ipv4Addr::octets)] Ipv4Addr);
    #[derive(Queryable)]
    struct Shelf {
        address: Address,
        width: Metres,
        items: Many<Item>,
    }
    let shelf = Shelf {
        address: Address(Ipv4Addr::UNSPECIFIED),
        width: Metres(2),
        items: Many { all: vec![Item { value: 5 }] },
    };
    let read: (u32, i64, i64) =
        cypher!("MATCH (s:Shelf)-[r:items]->(i) RETURN s.width, r.index, i.value", shelf).single();
    let nodes: i64 = cypher!("MATCH (n) RETURN count(n)", shelf).single();
    assert_eq!((read, nodes), ((2, 0, 5), 2));
    assert_eq!(cypher!("MATCH (n) WHERE n.width = 2 RETURN n.address", shelf).single().to_string(), "[0, 0, 0, 0]");
}

#[test]
fn a_function_makes_a_property() {
    fn first_word(text: &str) -> Option<&str> {
        text.split_whitespace().next()
    }
    #[derive(Queryable)]
    struct Host {
        #[ogo(with = ToString::to_string)]
        address: Ipv4Addr,
        #[ogo(with = "Ipv4Addr::octets")]
        mask: Ipv4Addr,
        #[ogo(with = first_word)]
        name: String,
        #[ogo(with = Vec::len)]
        peers: Vec<Ipv4Addr>,
    }
    let (address, mask) = (Ipv4Addr::new(192, 0, 2, 1), Ipv4Addr::new(255, 255, 255, 0));
    let host = Host { address, mask, name: "mail server".into(), peers: vec![address] };
    let read: (Cow<str>, Option<Cow<str>>, usize) =
        cypher!("MATCH (h:Host) RETURN h.address, h.name, h.peers", host).single();
    assert_eq!(read, ("192.0.2.1".into(), Some("mail".into()), 1));
    assert_eq!(cypher!("MATCH (h:Host) RETURN h.mask", host).single().to_string(), "[255, 255, 255, 0]");
}

#[test]
fn a_function_makes_nodes_that_keep_their_identities() {
    struct Foreign(Item);
    fn inner(foreign: &Foreign) -> &Item {
        &foreign.0
    }
    fn spread(range: &Range<i64>) -> Vec<Item> {
        range.clone().map(|value| Item { value }).collect()
    }
    #[derive(Queryable)]
    struct Source {
        #[ogo(with = inner)]
        borrowed: Foreign,
        #[ogo(with = spread)]
        made: Range<i64>,
    }
    let source = Source { borrowed: Foreign(Item { value: 10 }), made: 1..4 };
    let total: i64 = cypher!("MATCH (i:Item) RETURN sum(i.value)", source).single();
    let same: i64 = cypher!("MATCH ({$1})-[:made]->(a) MATCH ({$1})-[:made]->(a) RETURN count(a)", source).single();
    let kept = cypher!("MATCH (i:Item {value: 3}) RETURN i", source).single();
    assert_eq!((total, same, kept.value), (16, 3, 3));
}

mod foreign {
    pub struct Point {
        pub x: i32,
        y: i32,
    }

    impl Point {
        pub fn new(x: i32, y: i32) -> Self {
            Self { x, y }
        }

        pub fn y(&self) -> i32 {
            self.y
        }
    }
}

#[test]
fn a_remote_definition_describes_a_foreign_type() {
    #[derive(Queryable)]
    #[ogo(remote = "foreign::Point")]
    struct PointDef {
        x: i32,
        #[ogo(getter = foreign::Point::y)]
        y: i32,
    }
    #[derive(Queryable)]
    #[ogo(remote = Range)]
    struct RangeDef<T> {
        start: T,
        end: T,
    }
    #[derive(Queryable)]
    #[ogo(remote = std::cmp::Ordering)]
    enum OrderingDef {
        Less,
        Equal,
        Greater,
    }
    #[derive(Queryable)]
    struct Plot {
        #[ogo(with = "PointDef")]
        origin: foreign::Point,
        #[ogo(with = RangeDef)]
        span: Range<u8>,
        #[ogo(with = OrderingDef)]
        trend: std::cmp::Ordering,
    }
    let plot = Plot { origin: foreign::Point::new(1, 2), span: 3..4, trend: 1.cmp(&2) };
    let read: (i32, i32, u8, Cow<str>) =
        cypher!("MATCH (s)<-[:span]-(p:Plot)-[:origin]->(o) RETURN o.x, o.y, s.end, p.trend", plot).single();
    assert_eq!(read, (1, 2, 4, "Less".into()));
    let origin = cypher!("MATCH ({$1})-[:origin]->(o) RETURN o", plot).single();
    assert_eq!(origin.y(), 2);
}

#[test]
fn raw_pointers_are_followed_and_null_is_nothing() {
    type Link<T> = Option<NonNull<Entry<T>>>;
    #[derive(Queryable)]
    struct Entry<T> {
        value: T,
        #[ogo(unsafe(deref))]
        next: Cell<Link<T>>,
        #[ogo(unsafe(deref))]
        others: Vec<*const Self>,
    }
    let last = Entry { value: 2, next: Cell::new(None), others: vec![] };
    let first =
        Entry { value: 1, next: Cell::new(Some(NonNull::from(&last))), others: vec![ptr::null(), &raw const last] };
    last.next.set(Some(NonNull::from(&first)));
    let entries: i64 = cypher!("MATCH (n) RETURN count(n)", first).single();
    let other: (i64, i32) =
        cypher!("MATCH ({$1})-[r:others]->(e)-[:next]->({$1}) RETURN r.index, e.value", first).single();
    assert_eq!((entries, other), (2, (1, 2)));
}

#[test]
fn a_raw_pointer_may_lead_to_a_trait_object_or_a_property() {
    trait Part: DynQueryable {}
    impl Part for Item {}
    #[derive(Queryable)]
    struct Handle {
        #[ogo(unsafe(deref))]
        part: NonNull<dyn Part>,
        #[ogo(unsafe(deref))]
        count: *const u8,
    }
    let (item, count) = (Item { value: 9 }, 4);
    let handle = Handle { part: NonNull::from(&item as &dyn Part), count: &raw const count };
    let value: i64 = cypher!("MATCH (h:Handle)-[:part]->(i:Item) WHERE h.count = 4 RETURN i.value", handle).single();
    assert_eq!(value, 9);
}
