use std::cell::Cell;

use ogo::{Queryable, assert_holds, assert_never, debug_assert_holds, debug_assert_never};

use crate::{assert_panics, panic_of};

#[derive(Queryable)]
struct Item {
    name: &'static str,
    weight: i32,
    fragile: Option<bool>,
}

fn items() -> Vec<Item> {
    vec![Item { name: "cup", weight: 1, fragile: Some(true) }, Item { name: "pan", weight: 4, fragile: None }]
}

#[test]
fn each_way_of_not_holding_is_named() {
    let items = items();
    assert_holds!("MATCH (i:Item {name: 'cup'}) RETURN i.fragile", items);
    assert_panics("gave false", || assert_holds!("MATCH (i:Item) RETURN sum(i.weight) = 4", items));
    assert_panics("gave null", || assert_holds!("MATCH (i:Item {name: 'pan'}) RETURN i.fragile", items));
    assert_panics("gave null", || assert_holds!("RETURN null"));
    assert_panics("gave no row", || assert_holds!("MATCH (i:Item {name: 'jug'}) RETURN true", items));
    assert_panics("gave several rows", || assert_holds!("MATCH (i:Item) RETURN i.weight > 0", items));
    assert_panics("gave several rows", || assert_holds!("MATCH (i:Item) RETURN i.weight < 0", items));
    assert_panics("by zero", || assert_holds!("MATCH (i:Item) RETURN 1 / (count(i) - 2) = 0", items));
    assert_panics("expected a boolean", || assert_holds!("MATCH (i {name: 'cup'}) RETURN i.weight", items));
}

#[test]
fn any_row_fails_never_even_a_false_one() {
    let items = items();
    assert_never!("MATCH (i:Item) WHERE i.weight > 4", items);
    assert_panics("no = false", || assert_never!("RETURN false AS no"));
    assert_panics("must never be", || assert_never!("MATCH (:Item)", items));
    assert_panics("by zero", || assert_never!("MATCH (i:Item) WHERE 1 / (i.weight - 1) = 7", items));
}

#[test]
fn a_query_with_no_return_may_end_in_any_way() {
    let items = items();
    assert_panics("root[1]", || assert_never!("MATCH (i:Item {weight: 4});", items));
    assert_panics("root[1]", || assert_never!("MATCH (`an item`:Item {weight: 4}) // heavy", items));
}

#[test]
fn the_message_starts_after_the_arguments_that_the_query_uses() {
    let (items, day) = (items(), 3);
    let first_line = |message: String| message.lines().next().unwrap().to_owned();
    let messages = [
        panic_of(|| assert_never!("MATCH (i:Item)", items, "day {day}")),
        panic_of(|| assert_never!("MATCH (i:Item {name: $2})", items, "cup", "day {}", day,)),
        panic_of(|| assert_never!("MATCH (i:Item {name: $name})", items, name = "cup", "day {d}", d = day)),
        panic_of(|| assert_never!("MATCH (i:Item)", items; "day {}", day)),
        panic_of(|| assert_holds!("RETURN $day = 4", concat!("day", " {}"), day)),
        panic_of(|| assert_holds!("RETURN $1 = 'b'", "a", "day 3")),
    ];
    assert_eq!(messages.map(first_line), ["day 3"; 6]);
    assert_holds!("RETURN $1 = 'a'", "a",);
}

#[test]
fn arguments_are_evaluated_once_and_the_message_only_on_failure() {
    let calls = Cell::new(0);
    let counted = || {
        calls.set(calls.get() + 1);
        items()
    };
    assert_never!("MATCH (i:Item {weight: 9})", counted(), "{}", counted().len());
    assert_panics("root[0]", || assert_never!("MATCH (i:Item)", counted()));
    assert_eq!(calls.get(), 2);
}

#[test]
fn debug_forms_run_only_with_debug_assertions() {
    let items = items();
    let holds = std::panic::catch_unwind(|| debug_assert_holds!("MATCH (i:Item) RETURN count(i) = 0", items));
    let never = std::panic::catch_unwind(|| debug_assert_never!("MATCH (i:Item)", items, "{} items", items.len()));
    assert_eq!([holds.is_err(), never.is_err()], [cfg!(debug_assertions); 2]);
}

#[test]
fn a_root_can_be_dyn() {
    let items = items();
    assert_holds!("MATCH (i:Item) RETURN count(i) = 2", dyn items);
    assert_panics("at root[1]", || assert_never!("MATCH (i:Item) WHERE i.weight > 1", dyn items, "heavy"));
}

#[cfg(feature = "store")]
#[test]
fn a_root_can_be_a_store() {
    let mut store = ogo::Store::new();
    ogo::cypher!("CREATE (:Town {name: 'a'})-[:road]->(:Town {name: 'b'})", dyn &mut store);
    assert_never!("MATCH (t:Town)-[:road*]->(t)", dyn store);
    assert_panics("t = (:Town {name: 'a'})", || assert_never!("MATCH (t:Town) WHERE NOT (t)<--()", dyn store));
}
