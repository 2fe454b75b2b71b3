//! Each limit stops what it should, and nothing else.

use std::time::Duration;

use ogo::eval::{Cancel, ErrorKind, Options};

use crate::graphs::Expr;
use crate::{clique, run, shown, tree};

const FOREVER: &str = "9223372036854775806";

#[track_caller]
fn stopped_by(text: &str, options: &Options<'static>) -> ErrorKind {
    let (mut store, text) = (clique(8), text.replace("FOREVER", FOREVER));
    let error = run(&text, &mut store, options).expect_err(&text);
    assert_eq!((store.node_count(), store.relationship_count()), (8, 56));
    error.kind()
}

/// `WITH` clauses that each put `a` in a list twice.
fn doublings(count: usize) -> String {
    "WITH [1] AS a ".to_owned() + &"WITH [a, a] AS a ".repeat(count)
}

#[test]
fn rows() {
    let (root, options) = (tree(1, 3), Options::new().max_rows(3));
    assert_eq!(run("MATCH (n) RETURN n", &root, &options).unwrap().len(), 3);
    assert_eq!(stopped_by("UNWIND range(1, 4) AS i CREATE () RETURN i", &options), ErrorKind::RowLimit);
}

#[test]
fn steps() {
    let options = Options::new().max_steps(50_000);
    for text in [
        "UNWIND range(1, FOREVER) AS i RETURN count(*)",
        "UNWIND range(1, FOREVER) AS i CREATE ()",
        "FOREACH (i IN range(1, FOREVER) | MERGE (:N {id: 1}))",
        "MATCH ()-[*]-() RETURN count(*)",
        "MATCH ()-[*57]->() RETURN 1 LIMIT 1",
        "MATCH (a), (b), (c), (d), (e), (f), (g), (h), (i), (j) RETURN count(*)",
        "RETURN all(i IN range(1, FOREVER) WHERE i > 0)",
        "RETURN [i IN range(1, FOREVER) WHERE false]",
        "RETURN reduce(s = 0, i IN range(1, FOREVER) | i)",
        "RETURN reduce(s = 'x', i IN range(1, 60) | s + s)",
        "RETURN size(range(1, 1000000000))",
        "WITH range(1, 10000) AS xs UNWIND xs AS x RETURN count([0] IN xs)",
        &(doublings(60) + "RETURN a = a"),
    ] {
        assert_eq!(stopped_by(text, &options), ErrorKind::StepLimit, "{text}");
    }
}

#[test]
fn objects_that_do_not_match_are_steps_too() {
    let (root, options) = (tree(1, 2000), Options::new().max_steps(1000));
    for text in ["MATCH (n {key: 0}) RETURN n", "MATCH ({key: 1000})-[*]->(n {key: 0}) RETURN n"] {
        assert_eq!(run(text, &root, &options).unwrap_err().kind(), ErrorKind::StepLimit, "{text}");
    }
    let terms = Vec::from_iter((0..2000).map(Expr::Number));
    assert_eq!(run("MATCH (n:Add) RETURN n", &terms, &options).unwrap_err().kind(), ErrorKind::StepLimit);
    // No type leads to this label, so nothing is looked at.
    assert!(run("MATCH (n:Missing) RETURN n", &root, &options).unwrap().is_empty());
}

#[test]
fn memory() {
    let options = Options::new().max_memory(1 << 20);
    let each = |rest: &str| format!("UNWIND range(1, FOREVER) AS i {rest}");
    let long = "WITH reduce(s = 'x', i IN range(1, 17) | s + s) AS s";
    for text in [
        &each("RETURN i"),
        &each("RETURN collect(i)"),
        &each("RETURN count(DISTINCT i)"),
        &each("RETURN percentileCont(i, 0.5)"),
        &each("WITH DISTINCT i RETURN count(*)"),
        &each("WITH i, count(*) AS n RETURN max(n)"),
        &each("WITH i ORDER BY i RETURN count(*)"),
        &each("CREATE ()"),
        "RETURN range(1, FOREVER)",
        "RETURN [i IN range(1, FOREVER) | i]",
        "RETURN COLLECT { UNWIND range(1, FOREVER) AS i RETURN i }",
        "RETURN reduce(s = 'x', i IN range(1, 60) | s + s)",
        "RETURN reduce(s = [1], i IN range(1, 60) | s + s)",
        "RETURN reduce(s = [1], i IN range(1, 60) | [s, s])",
        &format!("{long} RETURN size(replace(s, 'x', s))"),
        &format!("{long} RETURN size(split(s, ''))"),
        &format!("{long} CREATE (n {{s: s}}) WITH n UNWIND range(1, 100) AS i RETURN n"),
        &(doublings(60) + "RETURN a"),
    ] {
        assert_eq!(stopped_by(text, &options), ErrorKind::MemoryLimit, "{text}");
    }
}

#[test]
fn memory_that_is_given_back_or_shared_does_not_add_up() {
    let options = Options::new().max_memory(1 << 20);
    for (text, expected) in [
        ("UNWIND range(1, 1000) AS i RETURN sum(size(range(1, 100) + i))", "101000"),
        (
            "UNWIND range(1, 300) AS i CALL (i) { UNWIND range(i, i + 99) AS j RETURN collect(j) AS js } RETURN count(js)",
            "300",
        ),
        ("UNWIND range(1, 30000) AS i RETURN i ORDER BY i DESC LIMIT 1", "30000"),
        ("WITH range(1, 500) AS xs UNWIND xs AS x WITH xs, x ORDER BY x RETURN sum(xs[x - 1])", "125250"),
    ] {
        assert_eq!(shown(&run(text, &tree(1, 1), &options).unwrap()), expected);
    }
}

#[cfg(feature = "regex")]
#[test]
fn regular_expressions() {
    let options = Options::new().max_steps(1_000_000);
    assert_eq!(shown(&run(r"RETURN 'ab 12' =~ '\\w+ \\d+'", &tree(1, 1), &options).unwrap()), "true");
    assert_eq!(
        stopped_by("UNWIND range(1, 1000) AS i RETURN count('a' =~ toString(i))", &options),
        ErrorKind::StepLimit
    );
    let too_large = stopped_by(r"RETURN 'a' =~ '\\pL{100}'", &options);
    assert_eq!(too_large, ErrorKind::Failed(ogo::ErrorKind::InvalidValue));
}

#[test]
fn cancelling() {
    let cancel = Cancel::new();
    let options = Options::new().cancel_on(&cancel);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(50));
            cancel.cancel();
        });
        assert_eq!(
            stopped_by("CREATE () WITH 1 AS one MATCH ()-[*]-() RETURN count(*)", &options),
            ErrorKind::Cancelled
        );
    });
    assert_eq!(stopped_by("RETURN 1", &options), ErrorKind::Cancelled);
}
