use super::{map, null, text};
use crate::context::Context;
use crate::value::functions::*;
use crate::value::{Text, Val};

#[test]
fn mathematics() {
    assert_eq!([call!(round, 2.5), call!(round, -2.5), call!(round, 0.49999999999999994)], ["3.0", "-2.0", "0.0"]);
    assert_eq!([call!(ceil, 1.2), call!(floor, -1.2), call!(sqrt, 16)], ["2.0", "-2.0", "4.0"]);
    assert_eq!([call!(sign, -0.1), call!(sign, 0), call!(abs, -3), call!(abs, -3.0)], ["-1", "0", "3", "3.0"]);
    assert_eq!([call!(log10, 1000), call!(log, 1), call!(is_nan, f64::NAN)], ["3.0", "0.0", "true"]);
    assert_eq!(call!(atan2, 0, -1), call!(pi));
    assert!(call!(abs, i64::MIN).starts_with("Overflow"));
    assert_eq!(call!(sin, text("1")), "InvalidType: sin() takes a number, but was given text");
}

#[test]
fn conversions() {
    assert_eq!([call!(to_integer, -2.9), call!(to_integer, text("1.7")), call!(to_integer, true)], ["-2", "1", "1"]);
    assert_eq!(call!(to_integer, text("9007199254740993")), "9007199254740993");
    assert_eq!([call!(to_integer, text("inf")), call!(to_integer, f64::NAN), call!(to_float, text(""))], ["null"; 3]);
    assert!(call!(to_integer, 9.3e18).starts_with("Overflow"));
    assert_eq!([call!(to_integer_or_null, 9.3e18), call!(to_string_or_null, list![])], ["null"; 2]);
    assert_eq!([call!(to_boolean, text("TRUE")), call!(to_boolean, text(" tru "))], ["true", "null"]);
    assert!(call!(to_boolean, 1.0).starts_with("InvalidType"));
    assert_eq!([call!(to_string, 2.0), call!(to_float, text("1e3"))], ["'2.0'", "1000.0"]);
}

#[test]
fn text_is_counted_in_chars() {
    assert_eq!([call!(size, text("añ日")), call!(reverse, text("añ日"))], ["3", "'日ña'"]);
    assert_eq!([call!(substring_3, text("añ日b"), 1, 2), call!(substring_2, text("añ"), 9)], ["'ñ日'", "''"]);
    assert_eq!([call!(left, text("ñab"), 1), call!(right, text("abñ"), 2)], ["'ñ'", "'bñ'"]);
    assert_eq!([call!(right, text("ab"), 0), call!(right, text("ab"), u64::MAX)], ["''", "'ab'"]);
    assert!(call!(left, text("a"), -1).starts_with("InvalidValue"));
    assert_eq!([call!(to_upper, text("ß")), call!(l_trim, text(" a "))], ["'SS'", "'a '"]);
    assert_eq!(call!(replace, text("aXbX"), text("X"), text("--")), "'a--b--'");
}

#[test]
fn splitting() {
    assert_eq!(call!(split, text("a, b, "), text(", ")), "['a', 'b', '']");
    assert_eq!(call!(split, text("añ"), text("")), "['a', 'ñ']");
    assert_eq!(call!(split, text(""), text(",")), "['']");
    assert_eq!(call!(split, text("a"), null()), "null");
}

#[test]
fn parts_of_borrowed_text_stay_borrowed() {
    let cx = Context::default();
    let part = head(&cx, split(&cx, trim(&cx, text(" ab,c ")).unwrap(), text(",")).unwrap());
    assert!(matches!(part, Ok(Val::Text(Text::Borrowed(part))) if part.get() == "ab"));
}

#[test]
fn lists_and_maps() {
    assert_eq!([call!(head, list![]), call!(last, list![1, 2]), call!(tail, list![])], ["null", "2", "[]"]);
    assert_eq!(call!(keys, map([("b", null()), ("a", 1.into())])), "['a', 'b']");
    assert_eq!([call!(is_empty, map([])), call!(null_if, 1, 1.0), call!(null_if, 1, null())], ["true", "null", "1"]);
}

#[test]
fn ranges() {
    assert_eq!(
        [call!(range_2, 1, 3), call!(range_3, 5, 0, -2), call!(range_3, 0, 1, -9)],
        ["[1, 2, 3]", "[5, 3, 1]", "[]"]
    );
    assert_eq!(call!(range_3, i64::MIN, i64::MAX, i64::MAX), "[-9223372036854775808, -1, 9223372036854775806]");
    assert!(call!(range_2, i64::MIN, i64::MAX).contains("too many"));
    assert!(call!(range_3, 0, 0, 0).contains("zero"));
    assert!(call!(range_2, 0, 1.0).starts_with("InvalidType"));
}
