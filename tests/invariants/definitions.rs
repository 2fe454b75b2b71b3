use std::collections::BTreeMap;
use std::error::Error;

use ogo::{ErrorKind, Invariant, Queryable, Violation, ogo_invariant, ogo_invariant as invariant};

const LONGEST: u32 = 9;

#[ogo_invariant(name = "ordered", holds = "RETURN $1.start <= $1.end")]
#[derive(Queryable)]
#[invariant(name = "short", holds = "RETURN $1.end - $1.start <= $LONGEST")]
#[cfg_attr(test, ogo::ogo_invariant(holds = "RETURN 100 / $1.end > 0"))]
#[cfg_attr(not(test), ogo_invariant(holds = "RETURN false"))]
struct Interval {
    start: u32,
    end: u32,
}

#[test]
fn attributes_anywhere_and_under_any_name_are_checked_in_order() {
    let broken = |start, end| Interval { start, end }.check_invariants().err().map(|it| it.name().to_owned());
    assert_eq!(broken(1, 2), None);
    assert_eq!(broken(300, 200).unwrap(), "ordered");
    assert_eq!(broken(1, 200).unwrap(), "short");
    assert_eq!(broken(199, 200).unwrap(), "RETURN 100 / $1.end > 0");
}

#[test]
fn a_violation_is_an_error_that_can_cross_threads() {
    let violation: Violation = Interval { start: 0, end: 0 }.check_invariants().unwrap_err();
    let error: Box<dyn Error + Send + Sync> = violation.into();
    assert!(error.to_string().starts_with("an invariant of `Interval` is violated: the query failed"));
    assert_eq!(error.source().unwrap().downcast_ref::<ogo::Error>().unwrap().kind(), ErrorKind::DivisionByZero);
}

#[derive(Queryable)]
#[ogo_invariant(name = "no zero divisor", never = "MATCH (:Term::Quotient)-[:below]->(zero:Term::Number {`0`: 0})")]
enum Term {
    Number(i64),
    Quotient { above: Box<Term>, below: Box<Term> },
}

#[test]
fn enums_have_invariants() {
    let quotient = |above, below| Term::Quotient { above: Box::new(above), below: Box::new(Term::Number(below)) };
    quotient(Term::Number(0), 1).check_invariants().unwrap();
    let violation = quotient(quotient(Term::Number(1), 0), 2).check_invariants().unwrap_err();
    assert!(violation.to_string().contains("at root.above.below"), "{violation}");
}

#[derive(Queryable)]
#[ogo_invariant(
    name = "filed",
    bound = "K: PartialEq",
    never = "MATCH ({$1})-[r:cards]->(card) WHERE r.key <> card.key RETURN card.key"
)]
#[ogo_invariant(name = "few", holds = "MATCH (c:Card<K>) RETURN count(c) <= 2")]
struct Index<K> {
    cards: BTreeMap<K, Card<K>>,
}

#[derive(Queryable)]
struct Card<K> {
    key: K,
}

fn index<K: Ord>(filed_under: K, key: K) -> Index<K> {
    Index { cards: [(filed_under, Card { key })].into() }
}

#[test]
fn parameters_need_no_bound_for_ogo_and_plain_ones_are_still_shown() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Foreign(u8);
    index(Foreign(1), Foreign(1)).check_invariants().unwrap();
    assert_eq!(index(Foreign(1), Foreign(2)).check_invariants().unwrap_err().name(), "filed");

    let local = String::from("b");
    let text = index("a", &local).check_invariants().unwrap_err().to_string();
    assert!(text.ends_with("card.key = 'b'\n    card = (:Card {key: 'b'}) at root.cards[\"a\"]"), "{text}");
}

#[test]
fn lifetimes_and_constants_are_parameters_too() {
    #[derive(Queryable)]
    #[ogo_invariant(holds = "RETURN size($1.text) <= $MOST")]
    #[ogo_invariant(never = "MATCH (b:Self) WHERE b.text = ''")]
    struct Bounded<'t, const MOST: usize = 2> {
        text: &'t str,
    }
    let passes = |text| Bounded::<2> { text }.check_invariants().is_ok();
    assert_eq!(["", "ab", "abc"].map(passes), [false, true, false]);
}

mod renamed {
    use ogo as graphs;

    #[expect(dead_code, reason = "they only shadow the prelude")]
    enum Shadow {
        Ok,
        Err,
        Some,
        None,
    }
    #[expect(unused_imports, reason = "generated code must not pick them up")]
    use Shadow::*;

    #[derive(graphs::Queryable)]
    #[graphs::ogo_invariant(holds = "RETURN $1.`0` > 0")]
    #[ogo(crate = graphs)]
    struct Positive(i8);

    #[graphs::ogo_invariant(always, crate = graphs)]
    impl Positive {
        pub fn new(value: i8) -> Self {
            graphs::assert_holds!("RETURN $value < 100", "too large");
            Self(value)
        }
    }

    #[test]
    fn the_crate_can_have_another_name() {
        assert_eq!(Positive::new(1).0, 1);
        crate::assert_panics("`Positive`", || Positive::new(0));
    }
}
