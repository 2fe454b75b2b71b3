use alloc::{string::ToString, vec, vec::Vec};
use core::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;

use crate::context::{Context, Outcome};
use crate::error::ErrorKind;
use crate::value::Number;

/// Groups of equal numbers, in ascending order.
fn ladder() -> Vec<Vec<Number>> {
    macro_rules! groups {
        ($([$($number:expr),*]),* $(,)?) => { vec![$(vec![$(Number::from($number)),*]),*] };
    }
    let two_to = |power: u32| (1_u128 << power) as f64;
    groups![
        [f64::NEG_INFINITY],
        [-1e300],
        [-2.0 * two_to(127)],
        [-1.5 * two_to(127)],
        [i128::MIN, -two_to(127)],
        [i128::MIN + 1],
        [i128::from(i64::MIN) - 1],
        [i64::MIN, -two_to(63)],
        [i64::MIN + 1],
        [-(1_i64 << 53) - 1],
        [-(1_i64 << 53), -two_to(53)],
        [-1.5],
        [-1, -1.0],
        [-1e-300],
        [0, 0.0, -0.0],
        [0.5],
        [1, 1.0, 1_u128],
        [1_i64 << 53, two_to(53)],
        [(1_i64 << 53) + 1],
        [(1_i64 << 53) + 2, two_to(53) + 2.0],
        [i64::MAX],
        [1_u64 << 63, two_to(63)],
        [u64::MAX],
        [1_i128 << 64, two_to(64)],
        [i128::MAX],
        [1_u128 << 127, two_to(127)],
        [(1_u128 << 127) + 1],
        [u128::MAX],
        [2.0 * two_to(127)],
        [1e300],
        [f64::INFINITY],
    ]
}

fn hash(number: Number) -> u64 {
    let mut state = FixedState::default().build_hasher();
    number.hash_into(&mut state);
    state.finish()
}

#[test]
fn numbers_compare_exactly_and_equal_ones_hash_alike() {
    let ranked = ladder().into_iter().enumerate().flat_map(|(rank, group)| group.into_iter().map(move |n| (rank, n)));
    let ranked: Vec<_> = ranked.collect();
    let nan = Number::Float(f64::NAN);
    for &(rank, a) in &ranked {
        for &(other_rank, b) in &ranked {
            assert_eq!(a.compare(b), Some(rank.cmp(&other_rank)), "{a} and {b}");
            assert!(rank != other_rank || hash(a) == hash(b), "{a} and {b}");
        }
        assert_eq!((a.compare(nan), nan.compare(a)), (None, None));
        assert!(a.order(nan).is_lt() && nan.order(a).is_gt());
    }
    assert!(nan.order(nan).is_eq());
    assert_eq!(hash(nan), hash(Number::Float(-f64::NAN)));
    assert_eq!(hash(Number::Float(-7.0)), FixedState::default().hash_one(-7_i64));
}

type Operation = fn(Number, Number, &Context) -> Outcome<Number>;

fn apply(operation: Operation, a: impl Into<Number>, b: impl Into<Number>) -> Result<i64, ErrorKind> {
    let cx = Context::default();
    match cx.conclude(operation(a.into(), b.into(), &cx)).map_err(|error| error.kind())? {
        Number::Integer(result) => Ok(result),
        other => panic!("{other} is no i64"),
    }
}

#[test]
fn integer_arithmetic_agrees_with_i128() {
    let sizes = [0, 1, 2, 7, 1 << 32, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, 1 << 64, 1 << 100, i128::MAX];
    let operands = || sizes.into_iter().flat_map(|size| [size, -size]);
    for (a, b) in operands().flat_map(|a| operands().map(move |b| (a, b))) {
        let narrow = |exact: Option<i128>| exact.and_then(|exact| exact.try_into().ok()).ok_or(ErrorKind::Overflow);
        let quotient = |exact| if b == 0 { Err(ErrorKind::DivisionByZero) } else { narrow(exact) };
        assert_eq!(apply(Number::add, a, b), narrow(a.checked_add(b)), "{a} + {b}");
        assert_eq!(apply(Number::subtract, a, b), narrow(a.checked_sub(b)), "{a} - {b}");
        assert_eq!(apply(Number::multiply, a, b), narrow(a.checked_mul(b)), "{a} * {b}");
        assert_eq!(apply(Number::divide, a, b), quotient(a.checked_div(b)), "{a} / {b}");
        assert_eq!(apply(Number::remainder, a, b), quotient(a.checked_rem(b)), "{a} % {b}");
        assert_eq!(apply(|a, _, cx| a.negate(cx), a, 0), narrow(Some(-a)), "-{a}");
    }
}

#[test]
fn arithmetic_is_exact_above_i128() {
    assert_eq!(apply(Number::subtract, u128::MAX - 5, u128::MAX), Ok(-5));
    assert_eq!(apply(Number::add, 1_u128 << 127, i128::MIN), Ok(0));
    assert_eq!(apply(Number::divide, u128::MAX, i128::MIN), Ok(-1));
    assert_eq!(apply(Number::remainder, u128::MAX, 10), Ok(5));
    assert_eq!(apply(Number::add, u128::MAX, 1), Err(ErrorKind::Overflow));
}

#[test]
fn floats_print_as_floats() {
    let printed = [1.0, -0.5, 1e21, 1e-7, f64::NAN, f64::NEG_INFINITY].map(|x| Number::Float(x).to_string());
    assert_eq!(printed, ["1.0", "-0.5", "1e21", "1e-7", "NaN", "-Infinity"]);
}
