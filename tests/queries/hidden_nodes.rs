//! A label lends no lifetime to a node that the shapes do not show.

use ogo::{Error, ErrorKind, Queryable, Value, cypher, try_cypher};

#[derive(Queryable)]
struct Leaf<A> {
    text: A,
}

#[derive(Queryable)]
struct Root<A, B> {
    leaves: Vec<Leaf<A>>,
    other: B,
}

type K = &'static str;

#[track_caller]
fn assert_unproved<T>(outcome: Result<T, Error>) {
    assert_eq!(outcome.err().map(|error| error.kind()), Some(ErrorKind::ShortBorrow));
}

#[test]
fn in_a_field_that_is_a_value() {
    let local = String::from("local");
    let leaf = Leaf { text: &*local };
    let root =
        Root::<K, _> { leaves: Vec::new(), other: Value::from(cypher!("MATCH (l {$1}) RETURN l", leaf).single()) };
    assert_unproved(try_cypher!("MATCH (r {$1}) WITH r.other AS x MATCH (x:Leaf<K>) RETURN x", root));
}

#[test]
fn in_an_opaque_tuple() {
    #[derive(Queryable)]
    struct Pair<A, B> {
        leaves: Vec<Leaf<A>>,
        #[ogo(opaque)]
        both: (Leaf<B>, u8),
    }
    let local = String::from("local");
    let pair = Pair::<K, _> { leaves: Vec::new(), both: (Leaf { text: &*local }, 0) };
    assert_unproved(try_cypher!(
        "MATCH (p {$1}) UNWIND [p.both[0], 1] AS x WITH x LIMIT 1 MATCH (x:Leaf<K>) RETURN x",
        pair
    ));
}

#[test]
fn in_an_argument_of_a_root_that_is_out_of_sight() {
    #[derive(Queryable)]
    struct Outer<A, B, C> {
        inner: Root<A, B>,
        unseen: C,
    }
    fn find<A: Queryable, B: Queryable, C>(outer: &Outer<A, B, C>) -> Result<usize, Error> {
        try_cypher!("MATCH (:Root<A, B>)-->(l:Leaf<A>) RETURN l", outer).map(|rows| rows.len())
    }
    let local = String::from("local");
    assert_unproved(find(&Outer::<K, _, _> {
        inner: Root { leaves: Vec::new(), other: Leaf { text: &*local } },
        unseen: (),
    }));
}

#[test]
fn a_root_that_is_out_of_sight_still_proves_its_own_nodes() {
    fn find<A: Copy, B>(root: &Root<A, B>) -> A {
        cypher!("MATCH ({$1})-->(l:Leaf<A>) RETURN l", root).single().text
    }
    assert_eq!(find(&Root { leaves: vec![Leaf { text: 1 }], other: Leaf { text: 2 } }), 1);
}
