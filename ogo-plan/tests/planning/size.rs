//! Large queries are planned whole.

use ogo_plan::plan::Step;
use ogo_plan::{Options, compile};

const MANY: usize = 5000;

fn repeated(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn steps(query: &str, wanted: impl Fn(&Step) -> bool) -> usize {
    compile(query, &Options::default()).unwrap().pipeline.iter().filter(|step| wanted(step)).count()
}

#[test]
fn conjuncts_on_both_sides_of_a_join() {
    let tests = repeated(MANY, " AND ", |at| format!("a.x <> {at} AND b.y < a.x + {at}"));
    let query = format!("MATCH (a:A), (b:B) WHERE a.id = b.id AND {tests} RETURN count(*)");
    assert_eq!(steps(&query, |step| matches!(step, Step::Filter(_))), 2 * MANY);
}

#[test]
fn conjuncts_that_are_subqueries() {
    let tests = repeated(MANY, " AND ", |at| format!("(a)-[:f{at}]->()"));
    assert_eq!(steps(&format!("MATCH (a:A) WHERE {tests} RETURN a"), |step| matches!(step, Step::Filter(_))), MANY);
}

#[test]
fn conjuncts_on_one_walk() {
    let tests = repeated(MANY, " AND ", |at| format!("all(r IN rs WHERE r.x <> {at})"));
    let query = format!("MATCH (a:A)-[rs:next*]->(b) WHERE {tests} RETURN b");
    assert_eq!(steps(&query, |step| matches!(step, Step::Filter(_))), 0);
}

#[test]
fn a_long_chain_of_hops() {
    let query = format!("MATCH (a:A){} RETURN a", repeated(500, "", |at| format!("-[:f{at}]->()")));
    assert_eq!(steps(&query, |step| matches!(step, Step::Expand(_))), 500);
}
