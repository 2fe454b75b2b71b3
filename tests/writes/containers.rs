//! Fields whose items are harder to tell apart or to take out than those of a vector.

use std::collections::HashMap;

use ogo::{ErrorKind, Queryable, Writable, cypher, try_cypher};

use crate::refused;

#[derive(Queryable, Writable, Debug, PartialEq, Clone)]
struct Leaf {
    id: u8,
}

#[test]
fn a_relationship_struct_keeps_its_other_nodes() {
    #[derive(Queryable, Writable, Debug, PartialEq)]
    #[ogo(relationship)]
    struct Twig {
        #[ogo(target)]
        to: Vec<Leaf>,
    }
    #[derive(Queryable, Writable)]
    struct Branch {
        twigs: Vec<Twig>,
        tip: Option<Twig>,
        fallen: Vec<Leaf>,
    }
    let twig = |ids: &[u8]| Twig { to: ids.iter().map(|&id| Leaf { id }).collect() };
    let mut branch =
        Branch { twigs: vec![twig(&[1, 3]), twig(&[4, 5, 6])], tip: Some(twig(&[8, 9, 10])), fallen: vec![] };
    cypher!(
        "MATCH (b:Branch)-[r:twigs|tip]->(l:Leaf) WHERE l.id % 2 = 1 DELETE r CREATE (b)-[:fallen]->(l)",
        &mut branch
    );
    assert_eq!((&branch.twigs, &branch.tip), (&vec![twig(&[4, 6])], &Some(twig(&[8, 10]))));
    assert_eq!(branch.fallen, twig(&[1, 3, 5, 9]).to);
    cypher!("MATCH (l:Leaf {id: 4}) DETACH DELETE l", &mut branch);
    assert_eq!(branch.twigs, [twig(&[6])]);
}

#[cfg(unix)]
#[test]
fn a_key_that_is_not_text_stands_for_no_other() {
    use std::os::unix::ffi::OsStrExt;
    use std::{collections::BTreeMap, ffi::OsStr, path::PathBuf};

    #[derive(Queryable, Writable)]
    struct Folder {
        files: BTreeMap<PathBuf, Leaf>,
    }
    let files = [(OsStr::from_bytes(b"caf\xe9").into(), Leaf { id: 1 }), ("caf\u{fffd}".into(), Leaf { id: 2 })];
    let mut folder = Folder { files: files.into() };
    refused(try_cypher!("MATCH (l:Leaf {id: 1}) DETACH DELETE l", &mut folder), ErrorKind::NotWritable, "key");
    refused(try_cypher!("MATCH (l:Leaf {id: 1}) DELETE l", &mut folder.files), ErrorKind::NotWritable, "key");
    cypher!("MATCH (l:Leaf) SET l.id = l.id + 10 RETURN l.id", &mut folder);
    cypher!("MATCH (l:Leaf {id: 12}) DETACH DELETE l", &mut folder);
    assert!(folder.files.values().eq([&Leaf { id: 11 }]));
}

#[test]
fn nodes_of_no_size() {
    #[derive(Queryable, Writable, Debug, PartialEq)]
    struct Mark;
    #[derive(Queryable, Writable, Debug, PartialEq)]
    struct Sheet {
        top: Option<Box<Mark>>,
        foot: Option<Mark>,
        lines: Vec<Mark>,
    }
    let mut sheet = Sheet { top: Some(Box::new(Mark)), foot: Some(Mark), lines: vec![Mark, Mark, Mark] };
    cypher!("MATCH (:Sheet)-[:foot]->(m) DETACH DELETE m", &mut sheet);
    cypher!("MATCH (:Sheet)-[:lines {index: 1}]->(m) DETACH DELETE m", &mut sheet);
    assert_eq!(sheet, Sheet { top: Some(Box::new(Mark)), foot: None, lines: vec![Mark, Mark] });
    cypher!("MATCH (s:Sheet)-[r:top]->(m) DELETE r SET s.foot = m", &mut sheet);
    cypher!("MATCH (m:Mark) WITH m SKIP 1 DELETE m", &mut sheet.lines);
    assert_eq!(sheet, Sheet { top: None, foot: Some(Mark), lines: vec![Mark] });
}

#[test]
fn tuples() {
    #[derive(Queryable, Writable)]
    struct Garden {
        size: (u8, u8),
        named: Vec<(String, Leaf)>,
        grid: HashMap<(u8, u8), Leaf>,
    }
    let grid = (0..20).map(|id| ((id, 0), Leaf { id })).collect();
    let mut garden = Garden { size: (0, 0), named: vec![("a".into(), Leaf { id: 50 })], grid };
    cypher!("MATCH (l:Leaf) SET l.id = l.id + 1", &mut garden);
    cypher!("MATCH (g:Garden)-->(l:Leaf) SET l.id = l.id * 2, g.size = [3, 4]", &mut garden);
    assert_eq!((garden.size, garden.named[0].1.id), ((3, 4), 102));
    assert!(garden.grid.iter().all(|(place, leaf)| leaf.id == 2 * (place.0 + 1)));
    refused(try_cypher!("MATCH (g:Garden) SET g.size = [3]", &mut garden), ErrorKind::InvalidProperty, "`size`");
    refused(try_cypher!("MATCH (l:Leaf {id: 2}) DETACH DELETE l", &mut garden), ErrorKind::NotWritable, "`grid`");
    refused(try_cypher!("MATCH (l:Leaf {id: 102}) DETACH DELETE l", &mut garden), ErrorKind::NotWritable, "`named`");
}

#[test]
fn a_node_is_taken_from_an_owner_that_is_dropped() {
    #[derive(Queryable, Writable, Debug, PartialEq)]
    enum Chain {
        Link { id: u8, next: Box<Chain>, spare: Option<Box<Chain>> },
        End {},
    }
    let chain =
        |ids: &[u8]| ids.iter().rfold(Chain::End {}, |next, &id| Chain::Link { id, next: next.into(), spare: None });
    let mut list = chain(&[1, 2, 3, 4]);
    cypher!("MATCH (a:Chain::Link {id: 1})-[:next]->()-[:next]->(c) SET a.next = c", &mut list);
    assert_eq!(list, chain(&[1, 3, 4]));
    let outcome = try_cypher!("MATCH (a:Chain::Link {id: 1})-[:next*2]->(c) SET a.spare = c", &mut list);
    refused(outcome, ErrorKind::Ownership, "second owner");
    let outcome = try_cypher!("MATCH (a:Chain::Link {id: 1})-[:next*2]->(c) SET a.spare = c, a.next = c", &mut list);
    refused(outcome, ErrorKind::Ownership, "second owner");
    assert_eq!(list, chain(&[1, 3, 4]));
}

#[derive(Queryable, Writable)]
struct Shelf {
    row: Vec<Leaf>,
    named: std::collections::BTreeMap<u8, Leaf>,
    counts: HashMap<u8, u8>,
}

fn shelf() -> Shelf {
    Shelf { row: vec![Leaf { id: 0 }, Leaf { id: 1 }], named: [(5, Leaf { id: 5 })].into(), counts: HashMap::new() }
}

#[test]
fn later_clauses_see_nodes_where_they_will_be() {
    let mut shelf = shelf();
    let seen = cypher!(
        "MATCH (s:Shelf) CREATE (s)-[:row {index: 0}]->(:Leaf {id: 9}), (s)-[:named {key: 2}]->(:Leaf {id: 2})
         RETURN [l IN s.row | l.id], [l IN s.named | l.id]",
        &mut shelf
    );
    assert_eq!(seen.single(), (vec![9, 0, 1], vec![2, 5]));
    cypher!(
        "MATCH (s:Shelf)-[:row {index: 0}]->(first) DETACH DELETE first CREATE (s)-[:row]->(:Leaf {id: 7})
         MERGE (s)-[:row {index: 2}]->(:Leaf)
         WITH s MATCH (l:Leaf {id: 1})<-[r:row]-() SET l.id = 10 + r.index",
        &mut shelf
    );
    assert_eq!(Vec::from_iter(shelf.row.iter().map(|leaf| leaf.id)), [0, 11, 7]);
    let appended = cypher!("MATCH (s:Shelf) CREATE (s)-[r:row]->(:Leaf) RETURN r.index", &mut shelf);
    assert_eq!(appended.single(), ogo::Value::from(3));
}

#[test]
fn two_texts_for_one_key_are_refused() {
    let outcome = try_cypher!("MATCH (s:Shelf) SET s.counts = {`1`: 5, `01`: 6}", &mut shelf());
    refused(outcome, ErrorKind::InvalidProperty, "`counts`");
}

#[test]
fn generic_code_writes_its_parameter_and_keeps_the_invariants() {
    #[derive(Queryable, Writable)]
    #[ogo::ogo_invariant(bound = "V: PartialOrd", holds = "RETURN $1.low <= $1.high")]
    struct Span<V> {
        low: V,
        high: V,
    }
    fn raise<V: Queryable + Writable + PartialOrd>(spans: &mut Vec<Span<V>>, low: V) -> Result<(), ErrorKind> {
        try_cypher!("MATCH (s:Span<V>) SET s.low = $low", &mut *spans).map(drop).map_err(|error| error.kind())
    }
    let mut spans = vec![Span { low: 1, high: 5 }];
    assert_eq!((raise(&mut spans, 3), raise(&mut spans, 6)), (Ok(()), Err(ErrorKind::Invariant)));
    assert_eq!(spans[0].low, 3);
    let mut by_name = HashMap::from([("a".to_owned(), [Span { low: 1, high: 5 }])]);
    let outcome = try_cypher!("MATCH (s:Span<i32>) SET s.low = 6", &mut by_name);
    assert_eq!((outcome.unwrap_err().kind(), by_name["a"][0].low), (ErrorKind::Invariant, 1));
}

#[test]
fn a_relationship_struct_copies_another() {
    #[derive(Queryable, Writable)]
    #[ogo(relationship)]
    struct Stem {
        #[ogo(target)]
        leaf: Leaf,
        length: u8,
    }
    #[derive(Queryable, Writable)]
    struct Plant(#[ogo(rename = "stems")] Vec<Stem>);
    let mut plant = Plant(vec![Stem { leaf: Leaf { id: 0 }, length: 5 }]);
    cypher!("MATCH (p:Plant)-[r:stems]->() CREATE (p)-[s:stems]->(:Leaf) SET s = r", &mut plant);
    assert_eq!(plant.0[1].length, 5);
}

#[test]
fn a_deleted_node_that_lives_on_keeps_what_was_set() {
    let kept = std::rc::Rc::new(std::cell::RefCell::new(Leaf { id: 1 }));
    let mut leaves = vec![kept.clone()];
    cypher!("MATCH (l:Leaf) SET l.id = 2 DELETE l", &mut leaves);
    assert_eq!((leaves.len(), kept.borrow().id), (0, 2));
}
