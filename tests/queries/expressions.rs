use ogo::{ErrorKind, Queryable, try_cypher};

use crate::company::{Person, company};

#[test]
fn logic_has_three_values() {
    assert_values! {
        "RETURN null AND false, null AND true, null OR true, null OR false, null XOR true, NOT null"
            => "false, null, true, null, null, null",
        "RETURN null = null, 1 = 1.0, 1 = 'a', 1 < 'a', [1, null] = [1, 2], [1] < [1, 0], 0.0 / 0.0 > 1"
            => "null, true, false, null, null, true, false",
        "RETURN 1 IN [1, null], 2 IN [1, null], null IN [], 2 IN [1, 3], 1 < 2 <= 2" => "true, null, false, false, true",
        "RETURN all(x IN [1, null] WHERE x > 0), any(x IN [null, 1] WHERE x > 0), none(x IN [] WHERE x), \
         single(x IN [1, 2] WHERE x > 1)" => "null, true, true, true",
    }
}

#[test]
fn long_runs_of_comparisons_keep_their_nulls() {
    assert_values! {
        "UNWIND [0, 8, null] AS n
         RETURN n = 1 OR n = 2 OR n = 3 OR n = 4 OR n = 5 OR n = 6 OR n = 7 OR n = 8,
                n > 1 AND n > 2 AND n > 3 AND n > 4 AND n > 5 AND n > 6 AND n > 7 AND n > 0 AND n IS NOT NULL"
            => "false, false; null, false; true, true",
    }
}

#[test]
fn arithmetic_and_text() {
    assert_values! {
        "RETURN 7 / 2, -7 % 3, 7 / 2.0, 2 ^ 3, -(1 - 3), abs(-2), sign(-0.5), round(2.5), 1 + null"
            => "3, -1, 3.5, 8.0, 2, 2, -1, 3.0, null",
        "RETURN 'a' + 'b' + 1, toUpper('é'), size('héj'), substring('héj', 1), split('a,b', ','), reverse('ab'), trim(' a ')"
            => "'ab1', 'É', 3, 'éj', ['a', 'b'], 'ba', 'a'",
        "RETURN toInteger('12'), toInteger('x'), toFloat(1), toString(1.5), 'ab' CONTAINS 'b', nullIf(1, 1)"
            => "12, null, 1.0, '1.5', true, null",
    }
}

#[test]
fn lists_and_maps() {
    assert_values! {
        "WITH [1, 2, 3] AS xs RETURN xs[0], xs[-1], xs[5], xs[1..], xs[..-1], head(xs), last(xs), tail(xs), reverse(xs), xs + 4"
            => "1, 3, null, [2, 3], [1, 2], 1, 3, [2, 3], [3, 2, 1], [1, 2, 3, 4]",
        "RETURN [x IN range(1, 10, 3) WHERE x > 1 | x * 2], reduce(s = 0, x IN [1, 2] | s + x), range(2, 1), [[], [1]]"
            => "[8, 14, 20], 3, [], [[], [1]]",
        "WITH {a: 1, b: {c: [2]}} AS m RETURN m.a, m.b.c[0], m['a'], m.z, size(keys(m))" => "1, 2, 1, null, 2",
        "UNWIND null AS x RETURN x" => "",
    }
}

#[test]
fn choices() {
    let c = company();
    assert_rows!("MATCH (p:Person) RETURN CASE WHEN p.age > 50 THEN 'old' WHEN p.age > 40 THEN p.name WHEN p.age > 30 THEN 0 END", c
        => "'b'; 'old'; 0; null");
    assert_rows!("MATCH (p:Person) RETURN CASE p.salary WHEN null THEN 0 WHEN 50, 70 THEN 1 ELSE 2 END", c => "1; 1; 2; 2");
    assert_rows!("MATCH (p:Person) RETURN coalesce(null, p.salary, p.age)", c => "35; 50; 70; 90");
    assert_rows!("MATCH (p:Person) WHERE 'x' IN p.tags AND p.tags <> ['x'] RETURN [p.age, p.salary]", c => "[29, 50]");
}

#[derive(Queryable)]
struct Wide {
    big: u64,
    huge: u128,
    low: i128,
    letter: char,
}

const WIDE: Wide = Wide { big: u64::MAX, huge: u128::MAX, low: i128::MIN, letter: 'é' };

#[test]
fn numbers_of_every_type_compare_exactly() {
    let (below, float) = (u64::MAX - 1, 18_446_744_073_709_551_615.0_f64);
    assert_rows!("MATCH (w:Wide) RETURN w.big > $below, w.big < $float, w.big = -1, w.huge > w.big, w.low < -1e38", WIDE
        => "true, true, false, true, true");
    assert_rows!("MATCH (w:Wide) RETURN w.big % 10, w.big - $below, w.big, w.letter = 'é', w.letter + '!'", WIDE
        => "5, 1, 18446744073709551615, true, 'é!'");
}

#[test]
fn errors_at_run_time() {
    let kinds = [
        try_cypher!("MATCH (w:Wide) RETURN w.big + 0", WIDE).map(drop),
        try_cypher!("MATCH (w:Wide) RETURN sum(w.huge)", WIDE).map(drop),
        try_cypher!("UNWIND [-9223372036854775808] AS n RETURN -n").map(drop),
        try_cypher!("UNWIND [-9223372036854775808] AS n RETURN n / -1").map(drop),
        try_cypher!("UNWIND [0] AS n RETURN 1 % n").map(drop),
        try_cypher!("UNWIND [1, 'a'] AS n RETURN n * 2").map(drop),
        try_cypher!("RETURN reduce(all = [], n IN range(1, 100000) | [all])").map(drop),
    ];
    use ErrorKind::{DivisionByZero, InvalidType, InvalidValue, Overflow};
    let expected = [Overflow, Overflow, Overflow, Overflow, DivisionByZero, InvalidType, InvalidValue];
    assert_eq!(kinds.map(|result| result.unwrap_err().kind()), expected);
}
