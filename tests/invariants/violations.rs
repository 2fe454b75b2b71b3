use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::Duration;

use ogo::{Queryable, assert_holds, assert_never};

use crate::{assert_panics, panic_of};

#[derive(Queryable, Default)]
struct Part {
    id: u32,
    children: Vec<Part>,
    named: BTreeMap<String, Vec<(u8, Part)>>,
    guarded: Option<Box<RefCell<Part>>>,
}

fn part(id: u32) -> Part {
    Part { id, ..Part::default() }
}

#[test]
fn the_whole_text() {
    let top = Part { children: vec![part(1), part(2)], ..part(2) };
    let message = panic_of(|| assert_never!("MATCH (a:Part)-->(b) WHERE a.id = b.id RETURN b.id, a", top));
    let expected = "\
assertion failed: the query found what must never be
  query: MATCH (a:Part)-->(b) WHERE a.id = b.id RETURN b.id, a
  witness 1:
    b.id = 2
    a = (:Part {id: 2}) at root
    b = (:Part {id: 2}) at root.children[1]";
    assert_eq!(message, expected);
}

#[test]
fn a_false_comparison_shows_its_sides_unless_a_count_stopped_early() {
    let top = Part { children: vec![part(1), part(2)], ..part(7) };
    let message = panic_of(|| assert_holds!("MATCH (p:Part) RETURN count(p) = $1.id", top));
    assert!(message.ends_with("where:\n    count(p) = 3\n    $1.id = 7"), "{message}");
    let message = panic_of(|| assert_holds!("MATCH (p:Part) RETURN count(p) = 0", top));
    assert!(!message.contains("where:"), "{message}");
}

#[test]
fn ways_go_through_keys_tuples_and_arguments() {
    let top = Part { named: [("a b".into(), vec![(0, part(1)), (0, part(2))])].into(), ..part(0) };
    assert_panics(r#"at root.named["a b"][1].1"#, || assert_never!("MATCH (p:Part {id: 2})", top));
    let other = Part { children: vec![part(9)], ..part(8) };
    assert_panics("at $2.children[0]", || assert_never!("MATCH ({$2})-->(p)", top, other));
}

#[test]
fn a_busy_cell_elsewhere_does_not_hide_the_way() {
    let inner = Part { children: vec![part(5)], ..part(1) };
    let top = Part { guarded: Some(Box::new(part(3).into())), children: vec![inner], ..part(0) };
    let _busy = top.guarded.as_ref().unwrap().borrow_mut();
    assert_panics("at root.children[0].children[0]", || assert_never!("MATCH ({$1})-[:children*2]->(p)", top));
}

#[cfg(feature = "std")]
#[test]
fn the_search_waits_for_no_lock_that_the_query_did_not() {
    #[derive(Queryable)]
    struct Pool {
        #[ogo(wait)]
        locked: std::sync::Mutex<Part>,
        free: Part,
    }
    let pool = Pool { locked: part(0).into(), free: Part { children: vec![part(2)], ..part(1) } };
    assert_panics("at root.locked", || assert_never!("MATCH (p:Part {id: 0})", pool));
    let _held = pool.locked.lock().unwrap();
    assert_panics("at root.free.children[0]", || assert_never!("MATCH ({$1})-[:free]->()-[:children]->(p)", pool));
}

#[test]
fn many_witnesses_long_ways_and_large_values_are_cut_short() {
    let wide = Part { children: (1..1000).map(part).collect(), ..part(0) };
    let message = panic_of(|| assert_never!("MATCH (p:Part)", wide));
    assert!(message.contains("witness 5:") && !message.contains("witness 6:") && message.ends_with("and more"));
    let message = panic_of(|| assert_never!("MATCH (p:Part) RETURN collect(p.id) AS ids", wide));
    assert!(message.len() < 200 && message.ends_with(", <…>]"), "{message}");

    let deep = (1..=200).fold(part(0), |below, id| Part { children: vec![below], ..part(id) });
    assert_panics("[0] … 153 steps … .children", || assert_never!("MATCH (p:Part {id: 0})", deep));
}

#[test]
fn opaque_values_show_what_they_can() {
    struct Secret;
    #[derive(Queryable)]
    struct Job {
        #[ogo(opaque)]
        timeout: Duration,
        #[ogo(opaque)]
        secret: Secret,
    }
    let job = Job { timeout: Duration::from_millis(1500), secret: Secret };
    let message = panic_of(|| assert_never!("MATCH (j:Job) RETURN j.timeout, j.secret", job));
    assert!(message.contains("j.timeout = 1.5s") && message.contains("::Secret>"), "{message}");
}

#[test]
fn unreturned_paths_do_not_make_a_search_exponential() {
    #[derive(Queryable)]
    struct Ladder {
        #[ogo(arena)]
        rungs: Vec<Rung>,
    }
    #[derive(Queryable)]
    struct Rung {
        #[ogo(index = Ladder::rungs)]
        above: Vec<usize>,
    }
    let mut ladder = Ladder { rungs: (0..200).map(|at| Rung { above: (at + 1..200).take(2).collect() }).collect() };
    assert_never!("MATCH round = (r:Rung)-[steps:above*]->(r)", ladder);
    ladder.rungs[199].above.push(199);
    assert_panics("at root.rungs[199]", || assert_never!("MATCH round = (r:Rung)-[steps:above*]->(r)", ladder));
}

#[test]
fn numbers_whose_type_is_not_yet_inferred_are_shown() {
    assert_panics("n = 2", || assert_never!("UNWIND $1 AS n WITH n WHERE n > 1", [1, 2]));
    assert_panics("sum(n) = 1.5", || assert_holds!("UNWIND $1 AS n RETURN sum(n) = $2", [0.5, 1.0], 2));
}
