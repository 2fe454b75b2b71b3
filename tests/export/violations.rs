use std::sync::Mutex;

use ogo::{Invariant, Queryable, ogo_invariant};

use crate::graphviz::draw;

#[derive(Queryable)]
#[ogo_invariant(never = "MATCH (a:Link)-[r:next]->(b) WHERE a.key > b.key RETURN a, r")]
struct List {
    title: &'static str,
    head: Option<Box<Link>>,
    #[ogo(wait)]
    visits: Mutex<u32>,
}

#[derive(Queryable)]
struct Link {
    key: i32,
    next: Option<Box<Link>>,
}

fn list(keys: impl DoubleEndedIterator<Item = i32>) -> List {
    let head = keys.rfold(None, |next, key| Some(Box::new(Link { key, next })));
    List { title: "\"<q>\"", head, visits: Mutex::new(0) }
}

#[test]
fn witnesses_are_marked_on_their_way_from_the_root() {
    let list = list([1, 3, 2, 4].into_iter());
    let _held = list.visits.lock();
    let violation = list.check_invariants().unwrap_err();
    let dot = violation.to_dot();
    let label = |line: &str| line.split('"').nth(1).unwrap().to_owned();
    let marked: Vec<_> = dot.lines().filter(|line| line.contains("penwidth")).map(label).collect();
    assert_eq!(marked, [r"a:Link\nkey = 3", r":Link\nkey = 2", "next"]);

    let chart = violation.to_mermaid();
    assert_eq!((chart.matches("  style ").count(), chart.matches("linkStyle 0 ").count()), (2, 1));

    let Some(drawn) = draw(&dot) else { return };
    assert_eq!((drawn.boxes, drawn.arrows), (4, 3));
    assert!(drawn.lines.contains(&"title = '\"<q>\"'".to_owned()), "{:?}", drawn.lines);
}

#[test]
fn a_long_way_loses_its_middle() {
    let dot = list((0..500).chain([0])).check_invariants().unwrap_err().to_dot();
    assert_eq!(dot.matches(" nodes …").count(), 1);
    let Some(drawn) = draw(&dot) else { return };
    assert!(drawn.boxes <= 50 && drawn.arrows == drawn.boxes - 1, "{dot}");
}

#[test]
fn with_no_node_among_the_witnesses_the_picture_is_empty() {
    #[derive(Queryable)]
    #[ogo_invariant(holds = "RETURN 1 = 2")]
    struct Wrong(u8);

    assert_eq!(Wrong(0).check_invariants().unwrap_err().to_mermaid(), "flowchart TD\n");
}
