//! Any text gives rows or an error, promptly, and on a small stack.

use std::time::Instant;

use ogo::eval::{ErrorKind, Options, Query};

use crate::{answer, clique, run, tree};

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

fn limited() -> Options<'static> {
    Options::new().max_steps(200_000).max_memory(8 << 20).max_rows(1000)
}

/// An eighth of the longest text, which a debug build plans in a second or two.
const LONG: usize = Query::MAX_LENGTH / 8;

/// `start`, then as many items as a long text has room for, with `#` as their number, then `end`.
fn longest(start: &str, item: &str, end: &str) -> String {
    let mut text = start.to_owned();
    for item in (0..).map(|number| item.replace('#', &number.to_string())) {
        if text.len() + item.len() + end.len() > LONG {
            break;
        }
        text += &item;
    }
    text + end
}

#[test]
fn text_that_is_too_long_or_too_deep_is_refused() {
    on_a_small_stack(|| {
        let nested = |open: &str, close: &str| format!("RETURN {}1{}", open.repeat(2000), close.repeat(2000));
        let long = format!("RETURN '{}'", "é".repeat(Query::MAX_LENGTH));
        let deep = [nested("(", ")"), nested("[", "]"), nested("NOT ", ""), nested("COUNT { RETURN ", "}")];
        let large = [format!("MATCH (){}", "--()".repeat(200)), "MERGE () ".repeat(2000)];
        for text in deep.into_iter().chain(large).chain([long]) {
            assert_eq!(Query::prepare(&text).unwrap_err().kind(), ErrorKind::InvalidQuery);
        }
    });
}

#[test]
fn the_deepest_text_runs() {
    on_a_small_stack(|| {
        for (open, close) in [("abs(", ")"), ("COUNT { MATCH (n) RETURN ", " AS x }"), ("head([i IN [1] | ", "])")] {
            let nested = |depth: usize| format!("RETURN {}1{}", open.repeat(depth), close.repeat(depth));
            let deepest = (1..100).map(nested).rfind(|text| Query::prepare(text).is_ok()).unwrap();
            assert_eq!(answer(&deepest, &tree(1, 1)), "1");
        }
    });
}

#[test]
fn thousands_of_clauses_run() {
    on_a_small_stack(|| {
        let mut store = ogo::Store::new();
        run(&"CREATE () ".repeat(5000), &mut store, &Options::new()).unwrap();
        assert_eq!(store.node_count(), 5000);
        let text = format!("WITH 0 AS a {}RETURN a", "UNWIND [a + 1] AS b WITH b AS a ".repeat(400));
        assert_eq!(answer(&text, &store), "400");
        let text = format!("{}MATCH (){} RETURN 1 LIMIT 1", "MATCH () ".repeat(500), "-[*0..]-()".repeat(100));
        assert_eq!(answer(&text, &tree(1, 3)), "1");
    });
}

#[test]
fn a_long_text_of_each_shape_ends() {
    on_a_small_stack(|| {
        for (start, item, end) in [
            ("MATCH ()", "--()", " RETURN 1"),
            ("MATCH p = ()", "-[*]-()", " RETURN p"),
            ("MATCH ()", ",()", " RETURN 1"),
            ("MATCH (a)", ",(a)-->(b#)", " RETURN *"),
            ("MATCH (a) ", "MATCH (a)-->() ", "RETURN 1"),
            ("MATCH (a) ", "OPTIONAL MATCH (a)-->(b#) ", "RETURN *"),
            ("MATCH (a) ", "MATCH (b# {id: a.id}) ", "RETURN *"),
            ("MATCH (a) WHERE true", " AND (a)-->()", " RETURN 1"),
            ("MATCH (a) WHERE false", " OR a.id=#", " RETURN 1"),
            ("WITH 1 AS a ", "WITH DISTINCT a ORDER BY a LIMIT 1 ", "RETURN a"),
            ("WITH 1 AS a ", "WITH *,1 AS b# ", "RETURN a"),
            ("WITH 1 AS a ", "WITH [[[[[[[[a]]]]]]]] AS a ", "RETURN a"),
            ("WITH 1 AS a ", "WITH collect(a) AS a ", "RETURN a"),
            ("WITH 1 AS a ", "WITH a+a AS a ", "RETURN a"),
            ("RETURN 1 AS a", " UNION RETURN # AS a", ""),
            ("RETURN 1", "+1", ""),
            ("RETURN 1 AS a", ",sum(#)", ""),
            ("", "MERGE (a# {id: #}) ", ""),
            ("", "MERGE () ", ""),
            ("CREATE ()", "-[:R]->()", ""),
            ("MATCH (a) ", "SET a.x=a.id WITH a ", "RETURN a"),
        ] {
            let (text, began) = (longest(start, item, end), Instant::now());
            let outcome = run(&text, &mut clique(3), &limited()).map(drop);
            assert!(began.elapsed().as_secs() < 60, "{item}");
            assert!(outcome.err().is_none_or(|error| error.line() == 1), "{item}");
        }
    });
}

#[test]
fn values_cannot_nest_without_bound_even_with_no_limit() {
    on_a_small_stack(|| {
        let reduce = |inner: &str| format!("reduce(a = a, i IN range(1, 15) | {inner})");
        let by_reduce =
            format!("WITH 1 AS a RETURN size({})", (0..5).fold("[a]".to_owned(), |inner, _| reduce(&inner)));
        for text in [by_reduce, format!("WITH 1 AS a {}RETURN size(a)", "WITH [[[[[[[[a]]]]]]]] AS a ".repeat(100))] {
            let error = run(&text, &tree(1, 1), &Options::new()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Failed(ogo::ErrorKind::InvalidValue));
        }
    });
}

#[test]
fn damaged_queries_give_rows_or_an_error_in_the_text() {
    let whole = "MATCH p = (a:N {id: 1})-[r:R*1..2]->(b) WHERE b.id IN [1, 2.5, 'é'] OPTIONAL MATCH (b)<--(c) \
                 WITH a, collect(DISTINCT c {.*, k: nodes(p)[0..1]}) AS cs SET a.n = size(cs) \
                 RETURN a, [c IN cs WHERE c.id > 1 | -c.id % 2] ORDER BY a.n DESC SKIP 0 LIMIT 3";
    let (mut random, letters) = (fastrand::Rng::with_seed(8), Vec::from_iter(whole.chars()));
    for _ in 0..500 {
        let mut damaged = letters.clone();
        let (at, from) = (random.usize(..letters.len() - 8), random.usize(..letters.len() - 8));
        damaged.splice(at..at + random.usize(..8), letters[from..from + random.usize(..8)].iter().copied());
        let text = String::from_iter(&damaged);
        if let Err(error) = run(&text, &mut clique(3), &limited()) {
            assert!(error.line() == 1 && error.column() <= damaged.len() + 1, "{error}");
        }
    }
}
