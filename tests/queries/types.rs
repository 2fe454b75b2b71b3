//! The Rust type of each kind of column. An annotation here is an assertion.
#![allow(clippy::type_complexity, reason = "the types are what is tested")]

use std::borrow::Cow;

use ogo::{NodeRef, Value, cypher};

use crate::company::{Company, Person, Team, company};

#[test]
fn properties_keep_their_types() {
    let c = company();
    let row: (Cow<str>, u32, Option<i64>, Vec<Cow<str>>) =
        cypher!("MATCH (p:Person {name: 'c'}) RETURN p.name, p.age, p.salary, p.tags", c).single();
    assert!(matches!(row.0, Cow::Borrowed("c")));
    assert_eq!((row.1, row.2, row.3), (29, Some(50), vec!["x".into(), "y".into()]));
}

#[test]
fn only_what_can_be_null_is_an_option() {
    let c = company();
    let row: (i64, f64, Option<i64>, bool, Option<bool>, bool, i64, Option<u32>, i64) = cypher!(
        "MATCH (p:Person {name: 'd'})
         RETURN p.age + 1, p.age / 2.0, p.salary + 1, p.age > 1, p.salary > 1, p.salary IS NULL, coalesce(p.salary, 0),
                CASE WHEN true THEN p.age END, size(p.tags)",
        c
    )
    .single();
    assert_eq!(row, (36, 17.5, None, true, None, true, 0, Some(35), 0));
    let row: (i64, i64, f64, Option<u32>, Option<f64>, Vec<i64>, Option<i64>) = cypher!(
        "MATCH (p:Person) RETURN count(p), sum(p.salary), sum(p.age * 0.5), min(p.age), avg(p.age), collect(p.salary), max(p.salary)",
        c
    )
    .single();
    assert_eq!(row, (4, 210, 78.5, Some(29), Some(39.25), vec![90, 70, 50], Some(90)));
}

#[test]
fn nodes_and_relationships() {
    let c = company();
    let (ceo, teams): (NodeRef<Person>, Vec<NodeRef<Team>>) =
        cypher!("MATCH (c:Company) RETURN c.ceo, c.teams", c).single();
    assert!(std::ptr::eq(&*ceo, &c.ceo) && std::ptr::eq(&*teams[1], &c.teams[1]));
    let leads: Vec<Option<NodeRef<Person>>> = cypher!("MATCH (t:Team) RETURN t.lead ORDER BY t.name", c).into_vec();
    assert!(leads[0].is_some() && leads[1].is_none());
    let (index, name, length, link): (i64, Cow<str>, i64, Value) =
        cypher!("MATCH p = (:Team)-[r:members]->({age: 35}) RETURN r.index, type(r), length(p), r", c).single();
    assert_eq!((index, &*name, length, &*link.to_string()), (1, "members", 1, "[:members {index: 1}]"));
}

#[test]
fn open_variables_give_values() {
    let c = company();
    let row: (Value, Value, Value, Option<bool>) =
        cypher!("MATCH (n {name: 'new'}) OPTIONAL MATCH (n)-->(m) RETURN n.age, m, {a: n.name}, n.name = 'new'", c)
            .single();
    assert_eq!(format!("{} {} {} {:?}", row.0, row.1, row.2, row.3), "null null {a: 'new'} Some(true)");
}
