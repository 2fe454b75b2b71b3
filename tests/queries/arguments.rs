use std::borrow::Cow;
use std::cell::Cell;

use ogo::{NodeRef, cypher};

use crate::company::{Company, Person, Team, company, person};

#[test]
fn values_by_position_name_and_capture() {
    let (c, least, names, none) = (company(), 30, ["a", "c"], None::<i64>);
    let text = String::from("b");
    assert_rows!("MATCH (p:Person) WHERE p.age > $least AND p.name IN $names RETURN p.name", c => "'a'");
    assert_rows!("MATCH (p:Person) WHERE p.name = $text OR p.age = $2 RETURN p.name, $none", c, 29.0 => "'b', null; 'c', null");
    let r#type = 2;
    let row: (u8, i64, Cow<str>) = cypher!("RETURN $a, $type * $a, $b", a = 3_u8, b = text.to_uppercase()).single();
    assert_eq!(row, (3, 6, "B".into()));
    assert_rows!("RETURN size($1.teams), $2.age", c, c.ceo => "2, 52");
}

#[test]
fn each_is_evaluated_once() {
    let (c, calls) = (company(), Cell::new(0));
    let counted = || {
        calls.set(calls.get() + 1);
        &c
    };
    assert_eq!(
        cypher!("MATCH (p:Person), (t:Team), ({$1}) WHERE $2.ceo = p RETURN count(*)", counted(), counted()).single(),
        2
    );
    assert_eq!(calls.get(), 2);
}

#[test]
fn results_outlive_value_arguments_and_reference_variables() {
    fn find<'c>(company: &'c mut Company, name: &str, suffix: String) -> (&'c Person, Cow<'c, str>) {
        let (found, text) =
            cypher!("MATCH (p:Person {name: $name}) RETURN p, coalesce($suffix, p.name)", company).single();
        (NodeRef::plain(found).unwrap(), text)
    }
    let mut c = company();
    let (found, text) = find(&mut c, &String::from("c"), "!".into());
    assert_eq!((found.age, &*text), (29, "!"));
}

#[test]
fn a_temporary_lives_to_the_end_of_the_statement() {
    let name = cypher!("MATCH (p:Person {age: 41}) RETURN p", company()).single().name.clone();
    assert_eq!(name, "b");
}

#[test]
fn roots_of_every_kind() {
    let c = company();
    assert_rows!("MATCH (p:Person) RETURN count(p)", c.teams[..] => "3");
    assert_rows!("MATCH (p:Person) RETURN count(p)", &&c => "4");
    assert_rows!("MATCH (p:Person) RETURN count(p)", vec![&c.ceo, &c.ceo] => "1");
    assert_rows!("MATCH (p {$1}) RETURN p.name", c.teams[1].lead => "");
    assert_rows!("MATCH (t {[]1}) RETURN t.name", c.teams => "'core'; 'new'");
}

#[test]
fn node_arguments_join_the_graph_once() {
    let (c, visitor) = (company(), person("v", 1, None, ""));
    assert_rows!("MATCH (p:Person), ({$2}), ({$3}) RETURN count(p)", c, visitor, c.ceo => "5");
    assert_rows!("MATCH (n), ({$2}) RETURN count(n)", c.teams[0], c => "7");
    assert_rows!("MATCH (t:Team)-->(p {[]2}) RETURN p.name", c, [&c.ceo, &c.teams[0].members[0]] => "'c'");
    assert_rows!("MATCH (p {[]2}) RETURN count(*)", c, [&c.ceo, &c.ceo] => "1");
}

#[test]
fn results_and_iterators_are_arguments() {
    let c = company();
    let old = cypher!("MATCH (p:Person) WHERE p.age > 40 RETURN p", c);
    assert_rows!("MATCH (t:Team)-->(p {[]2}) RETURN p.name", c, old => "'b'");
    assert_rows!("MATCH (p {$2})<-[r]-() RETURN type(r)", c, old[0] => "'ceo'");
    assert_rows!("MATCH (p {[]2}) RETURN p.age", c, c.teams[0].members.iter().filter(|p| p.age > 30) => "35");
}
