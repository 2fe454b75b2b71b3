use super::{map, null, text};
use crate::value::Val;
use crate::value::operators::*;

#[test]
fn arithmetic() {
    assert_eq!(call!(add, 1, 2.5), "3.5");
    assert_eq!(call!(divide, -7, 2), "-3");
    assert_eq!(call!(divide, 1.0, 0), "Infinity");
    assert_eq!(call!(remainder, -7.5, 2), "-1.5");
    assert_eq!(call!(power, 2, 10), "1024.0");
    assert_eq!(call!(subtract, null(), 1), "null");
    assert_eq!(call!(negate, 2.0), "-2.0");
}

#[test]
fn errors_name_the_operands() {
    assert_eq!(call!(divide, 1, 0), "DivisionByZero: division by zero in 1 / 0");
    assert_eq!(
        call!(multiply, i64::MAX, 2),
        "Overflow: integer overflow: 9223372036854775807 * 2 does not fit in 64 bits"
    );
    assert_eq!(call!(subtract, text("a"), 1), "InvalidType: cannot apply `-` to text and an integer");
    assert_eq!(call!(plus, true), "InvalidType: `+` takes a number, but was given a boolean");
}

#[test]
fn joining() {
    assert_eq!(call!(add, text("a"), text("b")), "'ab'");
    assert_eq!(call!(add, text("a"), 1.0), "'a1.0'");
    assert_eq!(call!(add, list![1], list![2, list![]]), "[1, 2, []]");
    assert_eq!(call!(add, list![1], text("a")), "[1, 'a']");
    assert_eq!(call!(add, 0, list![1]), "[0, 1]");
    assert_eq!(call!(add, list![1], null()), "null");
    assert_eq!(call!(concatenate, list![1], 2), "InvalidType: cannot apply `||` to a list and an integer");
}

#[test]
fn membership_has_three_values() {
    assert_eq!(call!(is_in, 1, list![null(), 1.0]), "true");
    assert_eq!(call!(is_in, 2, list![null(), 1]), "null");
    assert_eq!(call!(is_in, null(), list![]), "false");
    assert_eq!(call!(is_in, list![1, 2], list![list![null(), 3]]), "false");
    assert_eq!(call!(is_in, list![1, 2], list![list![null(), 2]]), "null");
}

#[test]
fn text_tests_are_null_for_other_types() {
    assert_eq!(call!(starts_with, text("abc"), text("ab")), "true");
    assert_eq!(call!(ends_with, text("abc"), text("ab")), "false");
    assert_eq!(call!(contains, text("1"), 1), "null");
}

#[test]
fn indexing() {
    assert_eq!(call!(index, list![1, 2, 3], -1), "3");
    assert_eq!(call!(index, list![1, 2, 3], -4), "null");
    assert_eq!(call!(index, list![1, 2, 3], u128::MAX), "null");
    assert_eq!(call!(index, list![1], 0.0), "InvalidType: `[]` on a list takes an integer, but was given a float");
    assert_eq!(call!(index, map([("b", 1.into()), ("a", 2.into())]), text("b")), "1");
    assert_eq!(call!(index, map([]), 0), "InvalidType: `[]` on a map takes text, but was given an integer");
}

#[test]
fn slicing() {
    assert_eq!(call!(slice, list![1, 2, 3], Val::from(1), None), "[2, 3]");
    assert_eq!(call!(slice, list![1, 2, 3], Val::from(i64::MIN), Val::from(-1)), "[1, 2]");
    assert_eq!(call!(slice, list![1, 2, 3], Val::from(2), Val::from(1)), "[]");
    assert_eq!(call!(slice, list![1, 2, 3], None, null()), "null");
}

#[test]
fn the_later_of_two_keys_wins() {
    assert_eq!(call!(index, list![map([("b", 1.into()), ("a", 2.into()), ("b", 3.into())])], 0), "{a: 2, b: 3}");
}
