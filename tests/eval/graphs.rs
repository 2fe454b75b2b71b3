//! Each kind of graph, and parameters.

use std::cell::RefCell;
use std::rc::Rc;

use ogo::eval::{ErrorKind, Options, Query};
use ogo::{Queryable, Store};

use crate::{answer, clique, run, shown, tree};

#[derive(Queryable)]
pub enum Expr {
    Number(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[derive(Queryable)]
struct Task {
    name: &'static str,
    needs: RefCell<Vec<Rc<Task>>>,
}

#[test]
fn one_query_runs_many_times_with_other_parameters_and_roots() {
    let query = Query::prepare("MATCH (n:Node) WHERE n.key > $least RETURN count(n) AS above").unwrap();
    let (small, large) = (tree(1, 7), tree(1, 100));
    for (root, least, expected) in [(&small, 2, "5"), (&small, 7, "0"), (&large, 2, "98")] {
        assert_eq!(shown(&query.run_with(root, &Options::new().parameter("least", least)).unwrap()), expected);
    }
    assert_eq!(query.columns(), ["above"]);
    assert!(query.explain().starts_with("Scan (n:Node)") && !query.writes());
}

#[test]
fn threads_share_a_query() {
    let query = Query::prepare("MATCH (n) RETURN sum(n.key)").unwrap();
    std::thread::scope(|scope| {
        for (high, sum) in [(3, "6"), (4, "10")] {
            let query = &query;
            scope.spawn(move || assert_eq!(shown(&query.run(&tree(1, high)).unwrap()), sum));
        }
    });
}

#[test]
fn walks_keep_to_their_lengths() {
    let root = tree(1, 15);
    for (length, ends) in [("*", "14"), ("*0..", "15"), ("*2", "4"), ("*2..", "12"), ("*..2", "6"), ("*3..1", "0")] {
        for counted in ["d", "DISTINCT d"] {
            assert_eq!(answer(&format!("MATCH ({{key: 8}})-[{length}]->(d) RETURN count({counted})"), &root), ends);
        }
    }
    let between = |length| format!("MATCH p = shortestPath(({{key: 1}})-[{length}]-({{key: 15}})) RETURN length(p)");
    assert_eq!([answer(&between("*..6"), &root), answer(&between("*..5"), &root)], ["6", ""]);
}

#[test]
fn no_relationship_is_used_twice_in_a_match() {
    let store = clique(2);
    assert_eq!(answer("MATCH ({id: 1})-[*]->()-->(c) RETURN c.id", &store), "1");
    assert_eq!(answer("MATCH ({id: 1})-[*]->()-[*]->(c) RETURN c.id", &store), "1");
}

#[test]
fn a_variant_is_a_second_label() {
    let sum = Expr::Add(Box::new(Expr::Number(1)), Box::new(Expr::Number(2)));
    for label in ["Expr:Number", "Expr::Number", "Number"] {
        assert_eq!(answer(&format!("MATCH (e:{label}) RETURN sum(e.`0`)"), &sum), "3");
        assert_eq!(answer(&format!("MATCH (e) WHERE NOT e:{label} RETURN labels(e)"), &sum), "['Expr', 'Add']");
    }
    assert_eq!(answer("MATCH (e:Other:Number) RETURN count(e)", &sum), "0");
}

#[test]
fn the_root_is_the_first_parameter_unless_that_is_given() {
    let root = tree(1, 3).unwrap();
    assert_eq!(answer("MATCH (r {$1})-[:left]->(n) RETURN r, $1.key, n.key", &root), "(:Node {key: 2}), 2, 1");
    assert_eq!(answer("MATCH (r {[]1}) RETURN sum(r.key)", &vec![tree(1, 3), tree(5, 5)]), "7");
    assert_eq!(shown(&run("RETURN $1", &root, &Options::new().parameter("1", "given")).unwrap()), "'given'");
}

#[test]
fn a_node_of_one_result_is_a_parameter_of_the_next() {
    let (root, store) = (tree(1, 7), clique(3));
    let node = run("MATCH (n {key: 6}) RETURN n", &root, &Options::new()).unwrap()[0][0].clone();
    let rows = run("MATCH (n {$n})-->(c) RETURN n.key, sum(c.key)", &root, &Options::new().parameter("n", node));
    assert_eq!(shown(&rows.unwrap()), "6, 12");
    let node = run("MATCH (n {id: 1}) RETURN n", &store, &Options::new()).unwrap()[0][0].clone();
    let rows = run("MATCH (n {$n})-->(c) RETURN n, sum(c.id)", &store, &Options::new().parameter("n", node));
    assert_eq!(shown(&rows.unwrap()), "(:N {id: 1}), 5");
}

#[test]
fn the_heap_and_cells() {
    let lex = Rc::new(Task { name: "lex", needs: RefCell::default() });
    let parse = Rc::new(Task { name: "parse", needs: RefCell::new(vec![lex]) });
    ogo::track(&parse);
    let text = "MATCH (a:Task)-[r:needs]->(b) RETURN a.name, r.index, b.name";
    assert_eq!(answer(text, ogo::heap()), "'parse', 0, 'lex'");
    let _borrowed = parse.needs.borrow_mut();
    let error = run(text, &parse, &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Failed(ogo::ErrorKind::Busy));
}

#[test]
fn a_store_shows_what_it_has_captured() {
    let mut store = clique(2);
    store.capture_all(&std::sync::Arc::new(*tree(1, 3).unwrap()));
    let text = "MATCH (a)-->(b) RETURN labels(a) AS labels, count(b) ORDER BY labels";
    assert_eq!([answer(text, &store), answer(text, &mut store)], ["['N'], 2; ['Node'], 2"; 2]);
}

#[test]
fn a_write_applies_whole_or_not_at_all() {
    let mut store = Store::new();
    let rows =
        run("UNWIND [1, 2, 1] AS id MERGE (n:N {id: id}) RETURN n LIMIT 0", &mut store, &Options::new()).unwrap();
    assert_eq!((rows.len(), rows.changes().nodes_added), (0, 2));
    let error = run("MATCH (n:N) SET n.id = 1 / (2 - n.id) CREATE ()", &mut store, &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Failed(ogo::ErrorKind::DivisionByZero));
    assert_eq!(answer("MATCH (n) RETURN n ORDER BY n.id", &store), "(:N {id: 1}); (:N {id: 2})");
}

#[test]
fn rows_display_as_a_table() {
    let root = tree(1, 1);
    let rows = run("MATCH (n) RETURN n.key AS key", &root, &Options::new()).unwrap();
    assert_eq!(rows.to_string(), "+-----+\n| key |\n+-----+\n|   1 |\n+-----+\n1 row");
}
