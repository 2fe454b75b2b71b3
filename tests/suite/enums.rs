//! Enums: variants as labels, and enums with no fields as text.

use std::borrow::Cow;

use ogo::{Queryable, Value, cypher};

#[derive(Queryable)]
enum Term {
    Number {
        value: i64,
        line: u32,
    },
    Word {
        value: String,
        line: u32,
    },
    Negate(Box<Self>),
    #[ogo(rename = "Sum", rename_all = "UPPERCASE")]
    Add {
        terms: Vec<Term>,
    },
    Nothing,
}

fn sum() -> Term {
    let negated = Term::Negate(Box::new(Term::Number { value: 4, line: 1 }));
    Term::Add { terms: vec![negated, Term::Word { value: "x".into(), line: 2 }, Term::Nothing] }
}

fn shown<'g>(values: impl IntoIterator<Item = Value<'g>>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

#[test]
fn a_variant_gives_its_fields_their_types() {
    let sum = sum();
    let number: (i64, u32) =
        cypher!("MATCH (:Term::Negate)-[:`0`]->(n:Term::Number) RETURN n.value, n.line", sum).single();
    let word: Cow<str> = cypher!("MATCH (w:Term::Word) RETURN w.value", sum).single();
    assert_eq!((number, &*word), ((4, 1), "x"));
}

#[test]
fn a_field_that_a_variant_lacks_is_null() {
    let sum = sum();
    let lines: Vec<Option<u32>> = cypher!("MATCH (t:Term) RETURN t.line ORDER BY t.line", sum).into_vec();
    assert_eq!(lines, [Some(1), Some(2), None, None, None]);
}

#[test]
fn a_field_whose_type_varies_is_open() {
    let sum = sum();
    let values = cypher!("MATCH (t:Term) WHERE t.value IS NOT NULL RETURN t.value ORDER BY t.line", sum);
    assert_eq!(shown(values), ["4", "'x'"]);
}

#[test]
fn a_renamed_variant_keeps_its_rust_path() {
    let sum = sum();
    let terms: i64 = cypher!("MATCH (:Term::Add)-[:TERMS]->(t) RETURN count(t)", sum).single();
    let node = cypher!("MATCH (n) WHERE (n)-[:TERMS]->() RETURN n", sum).single().to_string();
    assert_eq!(terms, 3);
    assert!(node.contains(":Term:Sum"), "{node}");
}

#[test]
fn a_field_that_every_variant_has_is_never_null() {
    #[derive(Queryable)]
    enum Event<T> {
        Start { at: u64, with: T },
        Stop { at: u64 },
    }
    let events = [Event::Start { at: 1, with: 'a' }, Event::Stop { at: 2 }];
    let times: Vec<u64> = cypher!("MATCH (e:Event<char>) RETURN e.at ORDER BY e.at", events).into_vec();
    assert_eq!(times, [1, 2]);
}

#[test]
fn an_enum_with_no_fields_is_text() {
    #[derive(Queryable)]
    #[ogo(rename_all = "kebab-case")]
    enum Shade {
        DarkRed = 3,
        #[ogo(rename = "sky")]
        LightBlue,
    }
    #[derive(Queryable)]
    enum Never {}
    #[derive(Queryable)]
    struct Wall {
        shade: Shade,
        older: Vec<Shade>,
        never: Option<Never>,
    }
    let wall = Wall { shade: Shade::DarkRed, older: vec![Shade::LightBlue], never: None };
    let read: (Cow<str>, bool) = cypher!("MATCH (w:Wall) RETURN w.shade, 'sky' IN w.older", wall).single();
    assert_eq!(read, ("dark-red".into(), true));
    assert_eq!(shown(cypher!("MATCH (n) RETURN n.shade", wall)), ["'dark-red'"]);
}

#[test]
fn a_variant_named_as_its_enum_is_one_label() {
    #[derive(Queryable)]
    enum Word {
        Word(u8),
    }
    let word = Word::Word(0);
    assert_eq!(cypher!("MATCH (w) RETURN size(labels(w))", dyn word).single(), 1);
}
