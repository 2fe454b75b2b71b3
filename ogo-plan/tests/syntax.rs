//! The parser and the printer.
//!
//! A case in `syntax/*.txt` is a paragraph: a query on one line, then what becomes of it. After adding a query, run
//! with `OGO_BLESS=1` to fill in the rest, and read the diff.

use std::path::Path;
use std::{env, fs, thread};

use ogo_plan::diagnostic::ErrorKind;
use ogo_plan::syntax::ast::{ClauseKind, Expr, ExprKind, Literal};
use ogo_plan::syntax::{MAX_DEPTH, parse};

#[test]
fn valid_queries_print_in_one_form() {
    check("valid.txt", round_trip);
}

#[test]
fn mistakes_are_explained() {
    check("invalid.txt", |query| {
        let error = parse(query).expect_err(query);
        format!("{:?}: {}", error.kind, error.render(query))
    });
}

#[test]
fn operators_bind_in_order() {
    for (plain, grouped) in [
        ("a OR b XOR c AND NOT d = e", "a OR (b XOR (c AND (NOT (d = e))))"),
        ("a = b IN c + d * e ^ -f.g", "a = (b IN (c + (d * (e ^ (-(f.g))))))"),
        ("-a ^ b * c + d IN e = f", "(((((-a) ^ b) * c) + d) IN e) = f"),
        ("NOT a IS NULL AND b", "(NOT (a IS NULL)) AND b"),
        ("a + b IS NULL IS NULL", "((a + b) IS NULL) IS NULL"),
    ] {
        assert_eq!(expression(plain), expression(grouped), "{plain}");
    }
}

#[test]
fn literals_have_their_values() {
    for (text, value) in [
        ("-0x8000000000000000", Literal::Integer(i64::MIN)),
        ("-0.0", Literal::Float(-0.0)),
        (r"'\t\b\n\r\f\\\'\u0041'''", Literal::String("\t\u{8}\n\r\u{c}\\'A'".into())),
    ] {
        assert_eq!(expression(text).kind, ExprKind::Literal(value));
    }
}

#[test]
fn spans_cover_the_text_as_written() {
    for text in ["(a + b)", "(a) * ( b )", "- 1", "n . x [ 0 ]", "cOuNt( * )", "n:A<K>", "(é)-->()", "$1", "f(x)"] {
        let span = expression(&format!("{text} /* after */ AS x")).span;
        assert_eq!(span.text(&format!("RETURN {text}")), text);
    }
}

#[test]
fn line_breaks_and_a_byte_order_mark_are_blank() {
    assert_eq!(round_trip("\u{feff}MATCH (n) // one\rWITH n /*\n*/\r\nRETURN\u{a0}n ;\n"), "MATCH (n) WITH n RETURN n");
}

/// The start of a query, what opens a level, the innermost part, and what closes a level.
const NESTINGS: &[[&str; 4]] = &[
    ["RETURN ", "(", "1", ")"],
    ["RETURN ", "[", "1", "]"],
    ["RETURN ", "([", "1", "])"],
    ["RETURN ", "{a: ", "1", "}"],
    ["RETURN ", "f(", "1", ")"],
    ["RETURN ", "NOT ", "a", ""],
    ["RETURN ", "-", "a", ""],
    ["RETURN ", "", "a", ".b"],
    ["RETURN ", "", "a", "[0]"],
    ["RETURN ", "", "a", " IS NULL"],
    ["RETURN ", "(", "a", " + 1)"],
    ["RETURN ", "CASE WHEN a THEN ", "1", " END"],
    ["RETURN ", "[x IN ", "xs", " | x]"],
    ["RETURN ", "(a {x: ", "1", "})-->()"],
    ["RETURN ", "[()-[{x: ", "1", "}]->() | 1]"],
    ["RETURN ", "(EXISTS { MATCH (a {x: ", "1", "}) })"],
    ["", "CALL { ", "RETURN 1", " }"],
    ["", "FOREACH (x IN xs | ", "DELETE x", ")"],
    ["MATCH ", "(", "(a)", ")"],
    ["MATCH ()-[:", "!", "A]-()", ""],
    ["MATCH (:", "(", "A)", ")"],
    ["RETURN ", "(EXISTS { RETURN 1 ORDER BY ", "1", " })"],
];

#[test]
fn nesting_is_capped() {
    // What a spawned thread gets by default, which is a quarter of what the compiler has.
    let thread = thread::Builder::new().stack_size(2 << 20).spawn(|| {
        for [start, open, inner, close] in NESTINGS {
            let nest = |depth: usize| format!("{start}{}{inner}{}", open.repeat(depth), close.repeat(depth));
            // A map in a pattern is a level of its own.
            let deepest = if open.contains("{x:") { MAX_DEPTH / 2 } else { MAX_DEPTH };
            round_trip(&nest(deepest));
            for depth in [deepest + 1, 10_000] {
                assert_eq!(
                    parse(&nest(depth)).err().map(|error| error.kind),
                    Some(ErrorKind::TooComplex),
                    "{}",
                    nest(2)
                );
            }
        }
    });
    thread.unwrap().join().unwrap();
}

#[test]
fn a_chain_counts_the_depth_of_what_it_starts_from() {
    let half = MAX_DEPTH / 2;
    let query = format!("RETURN {}1{}{}", "[".repeat(half), "]".repeat(half), "[0]".repeat(half));
    round_trip(&query);
    assert_eq!(parse(&format!("{query}[0]")).unwrap_err().kind, ErrorKind::TooComplex);
}

#[test]
fn long_runs_are_flat() {
    for [start, term, end] in [
        ["RETURN ", "n.x = 1 OR ", "false"],
        ["RETURN ", "(a) + 1 - ", "1"],
        ["RETURN [", "[1], ", "1]"],
        ["RETURN [x IN xs WHERE x:", "A|", "A | x]"],
        ["MATCH ", "(a {x: [1]})-->", "()"],
        ["", "WITH [1] AS x ", "RETURN x"],
        ["", "RETURN 1 UNION ", "RETURN 1"],
    ] {
        round_trip(&format!("{start}{}{end}", term.repeat(5_000)));
    }
}

#[test]
fn mutated_queries_are_rejected_or_round_trip() {
    let corpus = read("valid.txt") + "\n" + &read("invalid.txt");
    let queries: Vec<Vec<&str>> =
        queries(&corpus).map(|query| query.split_inclusive(|c: char| !c.is_alphanumeric()).collect()).collect();
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    let mut below = |bound: usize| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state % bound as u64) as usize
    };
    for _ in 0..20_000 {
        let mut pieces = queries[below(queries.len())].clone();
        for _ in 0..=below(3) {
            let donor = &queries[below(queries.len())];
            let (from, at) = (below(donor.len()), below(pieces.len() + 1));
            let (inserted, removed) = (from..donor.len().min(from + below(4)), at..pieces.len().min(at + below(3)));
            pieces.splice(removed, donor[inserted].iter().copied());
        }
        let query = pieces.concat();
        match parse(&query) {
            Ok(_) => drop(round_trip(&query)),
            Err(error) => {
                assert!(query.get(error.span.start as usize..error.span.end as usize).is_some(), "{query}");
                assert!(error.render(&query).contains('^'), "{query}");
            }
        }
    }
}

/// Prints `query`, and checks that the text parses to the same tree.
fn round_trip(query: &str) -> String {
    let tree = parse(query).unwrap_or_else(|error| panic!("{}", error.render(query)));
    let printed = tree.to_string();
    assert!(parse(&printed) == Ok(tree), "{query}\nchanges when printed as\n{printed}");
    printed
}

fn expression(text: &str) -> Expr {
    match parse(&format!("RETURN {text}")).unwrap().first.clauses.remove(0).kind {
        ClauseKind::Return(mut projection) => projection.items.remove(0).expr,
        _ => unreachable!(),
    }
}

fn check(file: &str, outcome: fn(&str) -> String) {
    let expected = read(file);
    let actual: Vec<String> = queries(&expected).map(|query| format!("{query}\n{}", outcome(query))).collect();
    if env::var_os("OGO_BLESS").is_some() {
        return fs::write(Path::new(CASES).join(file), actual.join("\n\n") + "\n").unwrap();
    }
    for (actual, expected) in actual.iter().zip(expected.trim_end().split("\n\n")) {
        assert!(actual == expected, "expected\n{expected}\nbut got\n{actual}");
    }
}

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/syntax");

fn read(file: &str) -> String {
    fs::read_to_string(Path::new(CASES).join(file)).unwrap().replace("\r\n", "\n")
}

fn queries(cases: &str) -> impl Iterator<Item = &str> {
    cases.split("\n\n").filter_map(|case| case.lines().next())
}
