//! `#[derive(Queryable)]` on structs: names, generics, and the places where generated code must work.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};
use std::marker::PhantomData;

use ogo::{NodeRef, Queryable, ResultSet, cypher, try_cypher};

/// A type that ogo knows nothing about.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Secret(u8);

#[derive(Queryable)]
struct Person {
    age: u32,
}

#[test]
fn fields_are_named_by_their_attributes() {
    #[derive(Queryable)]
    #[ogo(rename = "Record", rename_all = "camelCase")]
    struct Row {
        first_name: String,
        #[ogo(rename = "years")]
        age_in_years: u8,
        r#type: char,
        #[ogo(skip)]
        hidden: Secret,
    }
    let row = Row { first_name: "Ada".into(), age_in_years: 36, r#type: 'x', hidden: Secret(1) };
    let read: (Cow<str>, u8, char) = cypher!("MATCH (r:Row) RETURN r.firstName, r.years, r.type", row).single();
    assert_eq!(read, ("Ada".into(), 36, 'x'));
    let node = cypher!("MATCH (n) RETURN n", row).single().to_string();
    assert!(node.contains(":Record") && !node.contains("hidden"), "{node}");
    assert_eq!(row.hidden, Secret(1));
}

#[test]
fn tuple_and_unit_structs_are_nodes() {
    #[derive(Queryable)]
    struct Marker;
    #[derive(Queryable)]
    struct Pair(#[ogo(skip)] Secret, i16, Vec<Marker>);
    let pair = Pair(Secret(0), -4, vec![Marker, Marker]);
    let read: (i16, i64) = cypher!("MATCH (p:Pair)-[:`2`]->(m) RETURN p.`1`, count(DISTINCT m)", pair).single();
    assert_eq!((read, &pair.0), ((-4, 2), &Secret(0)));
}

#[test]
fn opaque_fields_keep_their_types() {
    #[derive(Queryable)]
    struct Safe {
        #[ogo(opaque)]
        code: Secret,
        #[ogo(opaque)]
        spare: Option<Secret>,
    }
    let safes = [Safe { code: Secret(1), spare: None }, Safe { code: Secret(2), spare: Some(Secret(3)) }];
    let code: NodeRef<Secret> = cypher!("MATCH (s:Safe) WHERE s.spare IS NULL RETURN s.code", safes).single();
    assert_eq!(*code, Secret(1));
}

type Link<K> = Option<Box<Node<K>>>;

#[derive(Queryable)]
struct Tree<K: Ord> {
    root: Link<K>,
}

#[derive(Queryable)]
struct Node<K: Ord> {
    key: K,
    left: Link<K>,
    right: Option<Box<Self>>,
}

impl<K: Ord> Tree<K> {
    fn of([low, middle, high]: [K; 3]) -> Self {
        let leaf = |key| Some(Box::new(Node { key, left: None, right: None }));
        Self { root: Some(Box::new(Node { key: middle, left: leaf(low), right: leaf(high) })) }
    }

    fn size(&self) -> i64 {
        cypher!("MATCH (n:Node<K>) RETURN count(n)", self).single()
    }

    fn leaves(&self) -> ResultSet<NodeRef<'_, Node<K>>> {
        cypher!("MATCH (n:Node<K>) WHERE n.left IS NULL RETURN n", self)
    }
}

#[test]
fn generic_code_needs_no_bound_on_a_parameter() {
    let tree = Tree::of([Secret(1), Secret(2), Secret(3)]);
    assert_eq!((tree.size(), tree.leaves().len()), (3, 2));
}

#[test]
fn a_parameter_that_can_be_read_is_read() {
    let tree = Tree::of([1_u8, 2, 3]);
    let keys: i64 = cypher!("MATCH (n:Node<u8>) RETURN sum(n.key)", tree).single();
    assert_eq!(keys, 6);
}

#[derive(Queryable)]
struct Holder<T> {
    held: T,
}

#[test]
fn nodes_behind_a_parameter_are_found() {
    let holder = Holder { held: vec![Holder { held: Person { age: 7 } }] };
    let age: u32 = cypher!("MATCH (p:Person) RETURN p.age", holder).single();
    assert_eq!(age, 7);
}

#[test]
fn nodes_that_generic_code_cannot_see_are_an_error() {
    type Hidden<K> = Holder<Vec<Holder<K>>>;
    #[derive(Queryable)]
    struct Wrapped<K> {
        inner: Hidden<K>,
    }
    #[derive(Queryable)]
    struct Mixed<K> {
        pairs: Vec<(K, Holder<K>)>,
    }
    fn blind<K>(wrapped: &Wrapped<K>, mixed: &Mixed<K>) -> [String; 2] {
        let wrapped: Result<ResultSet<i64>, _> = try_cypher!("MATCH (:Wrapped<K>)-[*]->(n) RETURN count(n)", wrapped);
        let mixed: Result<ResultSet<i64>, _> = try_cypher!("MATCH (:Mixed<K>)-[*]->(n) RETURN count(n)", mixed);
        [wrapped, mixed].map(|result| result.unwrap_err().to_string())
    }
    fn sighted<K: Queryable>(wrapped: &Wrapped<K>) -> i64 {
        cypher!("MATCH (:Wrapped<K>)-[*]->(n) RETURN count(n)", wrapped).single()
    }
    let wrapped = Wrapped { inner: Holder { held: vec![Holder { held: 1 }] } };
    let [inner, pairs] = blind(&wrapped, &Mixed { pairs: vec![(1, Holder { held: 2 })] });
    assert!(inner.contains("`inner`") && inner.contains("ogo::Queryable"), "{inner}");
    assert!(pairs.contains("`pairs`"), "{pairs}");
    assert_eq!(sighted(&wrapped), 2);
}

#[test]
fn definitions_may_have_any_bounds() {
    trait Kind {
        type Payload;
    }
    impl Kind for Secret {
        type Payload = Person;
    }
    #[derive(Queryable)]
    struct Chain<K>
    where
        K: Kind,
    {
        payload: K::Payload,
        next: Option<Box<Chain<K>>>,
    }
    let last = Chain { payload: Person { age: 2 }, next: None };
    let chain = Chain::<Secret> { payload: Person { age: 1 }, next: Some(Box::new(last)) };
    let ages: i64 = cypher!("MATCH (p:Person) RETURN sum(p.age)", chain).single();
    assert_eq!(ages, 3);
}

#[test]
fn parameters_of_every_kind() {
    #[derive(Queryable)]
    struct Odd<'a, T: ?Sized, M, S, C: Copy = u8, const N: usize = 2> {
        borrowed: &'a T,
        marker: PhantomData<M>,
        table: HashMap<u8, Person, S>,
        cell: Cell<C>,
        people: [Person; N],
    }
    let table = HashMap::from([(1, Person { age: 1 })]);
    let people = [Person { age: 2 }, Person { age: 4 }];
    let odd =
        Odd { borrowed: &[Person { age: 8 }][..], marker: PhantomData::<Secret>, table, cell: Cell::new(0), people };
    let ages: i64 = cypher!("MATCH (p:Person) RETURN sum(p.age)", odd).single();
    assert_eq!(ages, 15);
}

#[test]
fn a_bound_replaces_the_inferred_ones() {
    #[derive(Queryable)]
    struct Sealed<K> {
        #[ogo(opaque)]
        key: K,
    }
    #[derive(Queryable)]
    #[ogo(bound = "V: Queryable")]
    struct Table<K, V> {
        keys: Vec<Sealed<K>>,
        values: BTreeMap<u8, V>,
    }
    let table = Table { keys: vec![Sealed { key: Secret(1) }], values: [(0, Person { age: 5 })].into() };
    let age: u32 = cypher!("MATCH (p:Person) RETURN p.age", table).single();
    assert_eq!(age, 5);
}

#[test]
fn a_covariant_node_can_be_returned_by_its_label() {
    #[derive(Queryable)]
    #[ogo(covariant)]
    struct Word<'a> {
        text: &'a str,
    }
    #[derive(Queryable)]
    struct Page<'a> {
        title: Word<'static>,
        words: Vec<Word<'a>>,
    }
    let text = String::from("short");
    let page = Page { title: Word { text: "t" }, words: vec![Word { text: &text }] };
    let word: NodeRef<Word> = cypher!("MATCH (w:Word) WHERE size(w.text) > 1 RETURN w", page).single();
    assert_eq!(word.text, "short");
}

#[forbid(unsafe_code)]
#[deny(unused, unreachable_pub, clippy::pedantic)]
mod strict {
    #![no_implicit_prelude]

    pub(super) mod renamed {
        pub(crate) use ::ogo as graph;
    }

    macro_rules! define {
        ($name:ident, $field:ident: $type:ty) => {
            #[derive(::ogo::Queryable)]
            #[ogo(crate = renamed::graph)]
            pub(crate) struct $name<T> {
                pub(crate) $field: $type,
                pub(crate) _item: T,
            }
        };
    }

    define!(Made, next: ::std::option::Option<::std::boxed::Box<Made<T>>>);
}

#[test]
fn generated_code_stands_alone() {
    let made = strict::Made { next: Some(Box::new(strict::Made { next: None, _item: 1 })), _item: 2 };
    let nodes: i64 = cypher!("MATCH (n) RETURN count(n)", made).single();
    assert_eq!(nodes, 2);
}

#[test]
fn an_opaque_field_is_compared_with_a_readable_argument_by_its_method() {
    #[derive(Queryable)]
    struct Job(#[ogo(opaque)] std::time::Duration);
    let limit = std::time::Duration::from_secs(1);
    assert!(cypher!("RETURN $1.`0`.eq($limit)", Job(limit)).single());
}
