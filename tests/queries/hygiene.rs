//! Generated code stands in hostile surroundings.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic, clippy::nursery, unused_qualifications, elided_lifetimes_in_paths)]

#[allow(dead_code, non_camel_case_types)]
mod shadowed {
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Option;
    struct Result;
    struct Vec;
    struct Default;
    struct Clone;
    struct usize;
    mod core {}

    #[derive(::ogo::Queryable)]
    pub struct Node {
        pub key: i64,
        pub next: ::std::vec::Vec<Self>,
    }

    pub fn query(root: &Node) -> i64 {
        ::ogo::cypher!(
            "MATCH (n:Node) OPTIONAL MATCH (n)-[:next*]->(m) WHERE m.key IN [n.key + 1, 5]
             WITH n.key AS k, count(DISTINCT m) AS c ORDER BY k LIMIT 5
             RETURN sum(CASE WHEN c > 0 THEN k ELSE coalesce(null, 0) END)",
            root
        )
        .single()
    }
}

use shadowed::Node;

fn chain() -> Node {
    Node { key: 4, next: vec![Node { key: 5, next: vec![] }] }
}

#[test]
fn with_a_shadowed_prelude() {
    assert_eq!(shadowed::query(&chain()), 4);
}

#[test]
fn inside_another_macro() {
    macro_rules! count {
        ($query:expr, $root:expr) => {{
            let least = 100;
            (ogo::cypher!($query, $root).single(), ogo::cypher!("RETURN $least").single())
        }};
    }
    let (least, root) = (5, chain());
    assert_eq!(count!("MATCH (n:Node) WHERE n.key >= $least RETURN count(n)", root), (1, 100));
}

#[test]
fn names_of_generated_variables_are_free() {
    let (__cx, __rows, __v0) = (1, 2, 3);
    assert_eq!(ogo::cypher!("UNWIND [1] AS n RETURN n + $__cx + $__rows + $__v0").single(), 7);
}
