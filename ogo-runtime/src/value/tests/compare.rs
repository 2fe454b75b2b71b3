use alloc::string::ToString;
use core::cmp::Ordering::{Greater, Less};
use core::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;

use super::{map, null, text};
use crate::context::Context;
use crate::value::compare::*;
use crate::value::{Opaque, Val};

#[test]
fn equality_is_null_only_where_a_null_decides_it() {
    let equal = |a: Val<'_>, b: Val<'_>| equals(&Context::default(), &a, &b).unwrap();
    assert_eq!(equal(list![1, 2], list![1.0, 2]), Some(true));
    assert_eq!(equal(list![null(), 2], list![1, 2]), None);
    assert_eq!(equal(list![null(), 2], list![1, 3]), Some(false));
    assert_eq!(equal(list![null()], list![1, 2]), Some(false));
    assert_eq!(equal(map([("a", null())]), map([("a", null())])), None);
    assert_eq!(equal(map([("a", null())]), map([("b", null())])), Some(false));
    assert_eq!(equal(list![f64::NAN], list![f64::NAN]), Some(false));
    assert_eq!(equal(text("1"), 1.into()), Some(false));
}

#[test]
fn only_like_types_compare() {
    let compared = |a: Val<'_>, b: Val<'_>| compare(&Context::default(), &a, &b).unwrap();
    assert_eq!(compared(list![1, null()], list![1]), Some(Some(Greater)));
    assert_eq!(compared(list![1, 2], list![3, null()]), Some(Some(Less)));
    assert_eq!(compared(list![1, 2], list![1, null()]), None);
    assert_eq!(compared(f64::NAN.into(), 1.into()), Some(None));
    assert_eq!(compared(f64::NAN.into(), text("a")), None);
    assert_eq!(compared(map([]), map([])), None);
}

#[test]
fn the_order_is_total() {
    let lists = [list![], list![text("a")], list![1], list![1, null()], list![null()]];
    let scalars = [text(""), text("a"), false.into(), true.into(), 1.into(), 1.5.into(), f64::NAN.into(), null()];
    let ascending = [&[map([]), map([("a", 1.into())])][..], &lists, &scalars].concat();
    for (i, a) in ascending.iter().enumerate() {
        for (j, b) in ascending.iter().enumerate() {
            assert_eq!((order(a, b), equivalent(a, b)), (i.cmp(&j), i == j), "values {i} and {j}");
        }
    }
}

#[test]
fn values_hash_as_their_typed_forms() {
    let hasher = FixedState::default();
    let hashed = |value: Val<'_>| {
        let mut state = hasher.build_hasher();
        hash(&value, &mut state);
        state.finish()
    };
    assert_eq!(hashed(text("ab")), hasher.hash_one("ab"));
    assert_eq!(hashed(true.into()), hasher.hash_one(1_u8));
    assert_eq!(hashed(list![1, null()]), hashed(list![1.0, null()]));
}

#[test]
fn opaque_values_refuse_comparison() {
    let cx = Context::default();
    let nested = list![Val::Opaque(Opaque { type_name: "Instant" })];
    assert!(equals(&cx, &nested, &nested).is_err() && compare(&cx, &nested, &nested).is_err());
    let message = cx.conclude(require_comparable(&cx, &nested)).unwrap_err().to_string();
    assert!(message.contains("`Instant`") && message.contains("a label"), "{message}");
}
