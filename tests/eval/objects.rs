//! What is done differently over objects gives the answers of a store, which takes none of those ways.

use std::rc::Rc;

use ogo::eval::{ErrorKind, Options};
use ogo::{DynQueryable, Queryable, Store, cypher};

use crate::{Node, answer, run, tree};

#[track_caller]
fn agree(root: &impl Queryable, texts: &[&str]) {
    let snapshot = Store::snapshot(root).unwrap();
    for text in texts {
        assert_eq!(answer(text, root), answer(text, &snapshot), "{text}");
    }
}

#[derive(Queryable)]
enum Reading {
    Whole { value: i64 },
    Huge { value: u64 },
    Real { value: f64 },
    Text { value: &'static str },
    Flag { value: Option<bool> },
    Nothing {},
}

fn readings() -> Vec<Reading> {
    let mut readings = Vec::from([i64::MIN, -1, 2, 2, 3, 40].map(|value| Reading::Whole { value }));
    readings.extend([2.0, 2.5, f64::NAN].map(|value| Reading::Real { value }));
    readings.extend([None, Some(true)].map(|value| Reading::Flag { value }));
    readings.extend([Reading::Huge { value: u64::MAX }, Reading::Text { value: "2" }, Reading::Nothing {}]);
    readings
}

#[test]
fn comparisons_of_every_kind_of_value() {
    let readings = readings();
    for (operator, expected) in [("<", 2), ("<=", 5), ("=", 3), ("<>", 9), (">=", 7), (">", 4)] {
        let count = |test: String| answer(&format!("MATCH (r) WHERE {test} RETURN count(*)"), &readings);
        for bound in ["2", "2.0", "4 / 2"] {
            assert_eq!(count(format!("r.value {operator} {bound}")), expected.to_string(), "{operator} {bound}");
            assert_eq!(count(format!("2 {operator} r.value")), count(format!("[{bound}][0] {operator} [r.value][0]")));
        }
    }
    let compiled = cypher!(
        "MATCH (r) RETURN count(r.value < 2), count(r.value = true), sum(CASE WHEN r.value = '2' THEN 1 END),
         sum(CASE WHEN 2 <= r.value THEN 1 END)",
        readings
    );
    assert_eq!(compiled.single(), (10, 12, 1, 7));
}

#[derive(Queryable)]
struct Tag {
    name: String,
    note: Option<String>,
    short: &'static str,
    shade: Shade,
    below: Vec<Tag>,
}

#[derive(Queryable)]
enum Shade {
    Ab,
    B,
}

fn tag(name: &'static str, below: Vec<Tag>) -> Tag {
    let (note, shade) =
        if name.len().is_multiple_of(2) { (None, Shade::Ab) } else { (Some(name.repeat(200)), Shade::B) };
    Tag { name: name.into(), note, short: name, shade, below }
}

#[test]
fn tests_of_text_and_of_neighbours() {
    let leaves = |names: &[&'static str]| names.iter().map(|name| tag(name, Vec::new())).collect();
    let tags = (tag("", vec![tag("Ab", leaves(&["B", "é"])), tag("BAb", leaves(&["AbB"]))]), readings());
    for field in ["name", "note", "short", "shade", "value", "below"] {
        for operator in ["=", "<>", "<", ">=", "STARTS WITH", "ENDS WITH", "CONTAINS"] {
            for bound in ["''", "'B'", "'Ab'", "'2'", "2", "null", "given", "n.short"] {
                let test = |node: &str| format!("{node}.{field} {operator} {bound}");
                let count =
                    |test: String| answer(&format!("WITH 'Ab' AS given MATCH (n) WHERE {test} RETURN count(*)"), &tags);
                // A test inside a list is left to the filter.
                assert_eq!(count(test("n")), count(format!("[{}][0]", test("n"))), "{}", test("n"));
                let exists = format!("EXISTS {{ (n)-[:below]->(m:Tag) WHERE {} }}", test("m"));
                assert_eq!(count(exists.clone()), count(format!("[{exists}][0]")), "{exists}");
            }
        }
    }
    assert_eq!(answer("MATCH (n) WHERE n.note ENDS WITH 'bB' RETURN n.name", &tags), "'AbB'");
}

#[test]
fn totals_of_a_scan() {
    agree(
        &readings(),
        &[
            "MATCH (r) RETURN count(*), count(r), count(r.value), min(r.value), max(r.value)",
            "MATCH (r:Whole) RETURN sum(r.value), avg(r.value), count(r.missing)",
            "UNWIND [1, 2] AS twice MATCH (r:Real) RETURN count(r.value), min(r.value), sum(twice)",
            "MATCH (r:Missing) RETURN count(*), sum(r.value), max(r.value)",
        ],
    );
    let error = run("MATCH (r) RETURN sum(r.value)", &readings(), &Options::new()).unwrap_err();
    assert_eq!((error.kind(), error.column()), (ErrorKind::Failed(ogo::ErrorKind::InvalidType), 22));
}

#[test]
fn comparisons_at_the_ends_of_the_integers() {
    let values = [i64::MIN, i64::MIN + 1, -1, 0, i64::MAX - 1, i64::MAX];
    let readings = values.map(|value| Reading::Whole { value });
    for bound in values {
        for operator in ["<", "<=", "=", "<>", ">=", ">"] {
            agree(&readings, &[&format!("MATCH (r) WHERE r.value {operator} {bound} RETURN count(*), max(r.value)")]);
        }
    }
}

#[test]
fn arithmetic_that_fails_is_still_an_error() {
    let error = run("MATCH (r:Whole) WHERE r.value - 1 < 0 RETURN r", &readings(), &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Failed(ogo::ErrorKind::Overflow));
}

#[test]
fn tables_of_mixed_values() {
    let readings = readings();
    for (text, expected) in [
        (
            "MATCH (r) WHERE r.value > -5 AND r.value < 99 RETURN sum(r.value), min(r.value), max(r.value)",
            "50.5, -1, 40",
        ),
        ("MATCH (r) RETURN count(r.value), count(DISTINCT r.value), min(r.value)", "12, 10, '2'"),
        (
            "MATCH (r) WITH r.value AS v WHERE v IS NOT NULL RETURN v ORDER BY v DESC SKIP 1 LIMIT 3",
            "18446744073709551615; 40; 3",
        ),
        ("MATCH (r) RETURN r.value ORDER BY r.value LIMIT 4", "'2'; true; -9223372036854775808; -1"),
        ("MATCH (a), (b) WHERE a.value = b.value RETURN count(*)", "17"),
    ] {
        assert_eq!(answer(text, &readings), expected, "{text}");
    }
}

#[test]
fn a_sort_with_a_limit_keeps_ties_in_the_order_that_they_came() {
    for (key, expected) in
        [("i % 7", "21; 28; 35"), ("toString(i % 7) DESC", "20; 27; 34"), ("-i / 500, i % 2", "1504; 1506; 1508")]
    {
        let text = format!("UNWIND range(1, 1999) AS i RETURN i ORDER BY {key} SKIP 2 LIMIT 3");
        assert_eq!(answer(&text, &tree(1, 1)), expected, "{key}");
    }
}

#[test]
fn many_rows_ask_about_one_list() {
    let (root, empty) = (tree(1, 1), Store::new());
    let text = "WITH [i IN range(0, 99) | 2 * i] + LAST AS list UNWIND range(0, 99) + [4.0, 0.0 / 0.0, 'a', null] AS x
                WITH x IN list AS found RETURN count(found), sum(toInteger(found))";
    for (last, expected) in [("[0.0 / 0.0]", "103, 51"), ("[null, 'a']", "52, 52"), ("[[1]]", "103, 51")] {
        assert_eq!(answer(&text.replace("LAST", last), &root), expected);
    }
    let compiled = cypher!(
        "UNWIND [2, 3] AS step WITH [i IN range(0, 99) | step * i] AS list UNWIND range(0, 99) AS x
         WITH x WHERE x IN list RETURN count(x)",
        dyn empty
    );
    assert_eq!(compiled.single(), 50 + 34);
}

const WALKS: &[&str] = &[
    "MATCH (n)-[:left]->()-[:left|right*0..]->(d) WHERE d.key < n.key RETURN count(*), sum(d.key)",
    "MATCH p = (n)-[*2..3]->(d) WHERE n.key <= d.key RETURN length(p), count(*) ORDER BY length(p)",
    "MATCH (n)-[:left*]->(m)-->(d) RETURN count(*), sum(d.key)",
    "MATCH (n)-[:left|right|other*0..1]->(d) RETURN count(DISTINCT d)",
    "MATCH (n) WHERE NOT (n)<--() RETURN count(n)",
    "MATCH (n) WHERE (n)-[*]->(n) RETURN count(n)",
    "MATCH (n)-[:right]->()-[:right]->(d) RETURN count(*), sum(d.key)",
    "MATCH (n)-->(d) WHERE 1 < d.key % 3 RETURN count(*), avg(d.key), max(d.key)",
    "MATCH (a)<-[:left]-(n)-[:left]->(b) RETURN count(*)",
    "MATCH (n)<-[:left]-(m {key: 2}) RETURN n.key",
];

#[test]
fn walks_over_owned_data() {
    agree(&tree(1, 40), WALKS);
    let list = (0..150).fold(None, |left, key| Some(Box::new(Node { key, left, right: tree(key, key) })));
    agree(&list, WALKS);
}

#[test]
fn walks_that_leave_owned_data() {
    #[derive(Queryable)]
    struct Knot {
        key: i64,
        left: Option<Box<Knot>>,
        right: std::cell::OnceCell<std::rc::Weak<Knot>>,
    }
    let root = Rc::new_cyclic(|root| {
        let knot = |left, key| Knot { key, left, right: root.clone().into() };
        knot(Some(Box::new(knot(Some(Box::new(knot(None, 1))), 2))), 3)
    });
    agree(&root, WALKS);
}

trait Part: DynQueryable {}

#[derive(Queryable)]
struct Group<'a> {
    owned: Vec<Box<dyn Part + 'a>>,
    shared: Vec<Rc<dyn Part>>,
    borrowed: std::cell::Cell<Option<&'a Bolt>>,
}

#[derive(Queryable)]
struct Bolt {
    size: i64,
}

#[derive(Queryable)]
struct Gap;

impl Part for Group<'_> {}
impl Part for Bolt {}
impl Part for &Bolt {}
impl Part for Gap {}

#[test]
fn a_node_behind_trait_objects_is_found_once_however_it_is_reached() {
    #[derive(Queryable)]
    struct Machine<'a> {
        group: Group<'a>,
        bolt: &'a Bolt,
    }
    let (loose, shared): (_, Rc<dyn Part>) = (Bolt { size: 1 }, Rc::new(Bolt { size: 10 }));
    let group = |owned| Group { owned, shared: vec![shared.clone(), shared.clone()], borrowed: Some(&loose).into() };
    let inner = group(vec![Box::new(&loose), Box::new(Gap), Box::new(Gap), Box::new(Bolt { size: 100 })]);
    let machine = Machine { group: group(vec![Box::new(inner), Box::new(Gap), Box::new(&loose)]), bolt: &loose };
    assert_eq!(cypher!("MATCH (b:Bolt) RETURN sum(b.size)", machine).single(), 111);
    assert_eq!(cypher!("MATCH (g:Gap) RETURN count(DISTINCT g)", machine).single(), 3);
    assert_eq!(answer("MATCH (n) RETURN count(n), sum(n.size)", &machine), "9, 111");
}

#[test]
fn a_reference_may_lead_back_to_what_the_root_owns() {
    #[derive(Queryable)]
    struct Machine<'a> {
        group: Group<'static>,
        bolt: Bolt,
        same_bolt: std::cell::Cell<Option<&'a Bolt>>,
    }
    let nest = |inner| Group { owned: vec![inner], shared: Vec::new(), borrowed: None.into() };
    let deep = (0..200).fold(Box::new(Bolt { size: 1 }) as Box<dyn Part>, |inner, _| Box::new(nest(inner)));
    let machine = Machine { group: nest(deep), bolt: Bolt { size: 10 }, same_bolt: None.into() };
    for same_bolt in [None, Some(&machine.bolt)] {
        machine.same_bolt.set(same_bolt);
        assert_eq!(cypher!("MATCH (b:Bolt) RETURN sum(b.size)", machine).single(), 11);
        assert_eq!(cypher!("MATCH (n) RETURN count(n)", machine).single(), 204);
    }
}

#[test]
fn a_node_from_an_earlier_result_finds_its_arena() {
    #[derive(Queryable)]
    struct Web {
        #[ogo(arena)]
        pages: Vec<Page>,
    }
    #[derive(Queryable)]
    struct Page {
        number: u8,
        #[ogo(index = Web::pages)]
        links: Vec<usize>,
    }
    let web = Web { pages: vec![Page { number: 1, links: vec![1] }, Page { number: 2, links: vec![] }] };
    let first = ogo::cypher!("MATCH (p {number: 1}) RETURN p", web).single();
    let two = ogo::Value::from(2);
    assert_eq!(ogo::cypher!("MATCH ({$first})-[:links]->(p) RETURN p.number", web).single(), two);
    assert_eq!(ogo::cypher!("MATCH ({$first})-[:links]->(p) RETURN p.number", dyn web).single(), two);
    let query = ogo::eval::Query::prepare("MATCH ({$first})-[:links]->(p) RETURN p.number").unwrap();
    assert_eq!(query.run_with(&web, &ogo::eval::Options::new().parameter("first", first)).unwrap()[0][0], two);
}
