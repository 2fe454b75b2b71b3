use ogo_plan::plan::{ExprKind, Step, VariableKind};

use crate::analyse;
use crate::outline::Outline;

fn check(cases: &[(&str, &str)]) {
    for &(source, expected) in cases {
        assert_eq!(Outline(&analyse(source).unwrap()).plan(), expected, "{source}");
    }
}

#[test]
fn patterns() {
    check(&[
        ("MATCH (a:A {x: b.x}), (b), (a:B)", "match (a0:A:B) (b1) if a0.x=b1.x => "),
        ("MATCH (a:A&!B WHERE a.x AND a.y) WHERE a.z", "match (a0:A) if Not(a0:B) if a0.x if a0.y if a0.z => "),
        ("MATCH (a:%)-[:x|y|x]->{2,3}()", "match (a0) (_2) [_1:x:y*2..3] => "),
        ("MATCH ()-[r:!x]->()", "match (_0) (_2) [r1] if Not(type(r1)='x') => "),
        ("MATCH ()-[r* WHERE r.x]->() RETURN r", "match (_0) (_2) [r1*1.. each r3.x] => r1"),
        ("MATCH ()-[r]->() MATCH ()-[r]->()", "match (_0) (_2) [r1]; match (_3) (_5) [_4] if _4=r1 => "),
        ("MATCH p = ALL SHORTEST (a)-->*(b)", "match (a0) (b2) [_1*0.. All] p3=path(a0, _1) => "),
        ("MATCH (a) OPTIONAL MATCH (a)-->(b)", "match (a0); optional b2,_1 {match (bound a0) (b2) [_1]} => "),
    ]);
}

#[test]
fn projections() {
    check(&[
        ("MATCH (b), (a) WITH b AS c, a RETURN *", "match (b0) (a1) => a1, b0"),
        (
            "MATCH (a) WITH DISTINCT a.x AS x ORDER BY a.x SKIP 1 LIMIT $n WHERE a.x > 0 AND x < 9 RETURN x",
            "match (a0); let x1=a0.x; distinct x1; sort x1; skip 1; limit $n; filter x1>0; filter x1<9 => x1",
        ),
        (
            "MATCH (a) RETURN DISTINCT a.x + 1 AS x ORDER BY a.x + 1 - 2",
            "match (a0); let x1=a0.x+1; distinct x1; sort x1-2 => x1",
        ),
        ("MATCH (a) RETURN a.x AS x ORDER BY a.y", "match (a0); let x1=a0.x; sort a0.y => x1"),
        ("UNWIND $l AS x RETURN -x AS x ORDER BY -x", "unwind x0=$l; let x1=Minus(x0); sort Minus(x1) => x1"),
        (
            "MATCH (a) RETURN a.x AS x, a.x + count(*) AS s, COUNT(*) AS c ORDER BY count(*)",
            "match (a0); group [x1=a0.x] c2=count(); let s3=x1+c2; sort c2 => x1, s3, c2",
        ),
        (
            "MATCH (a) RETURN a AS b, sum(a.x) AS s ORDER BY a.y",
            "match (a0); group [b1=a0] s2=sum(a0.x); sort b1.y => b1, s2",
        ),
        (
            "MATCH (a) RETURN DISTINCT a.x AS x ORDER BY [a IN $l | a.x]",
            "match (a0); let x1=a0.x; distinct x1; sort [a2=$l | a2.x] => x1",
        ),
    ]);
}

#[test]
fn unions_and_calls() {
    check(&[
        (
            "MATCH (a), (b) RETURN a, b UNION MATCH (b), (a) RETURN b, a",
            "union a4,b5 {match (a0) (b1) => a0, b1} {match (b2) (a3) => a3, b2}; distinct a4,b5 => a4, b5",
        ),
        (
            "MATCH (a) OPTIONAL CALL { WITH a MATCH (a)-->(b) RETURN b } RETURN b",
            "match (a0); optional b3 {union b3 {match (bound a0) (b2) [_1] => b2}} => b3",
        ),
        (
            "MATCH (a) CALL (a) { RETURN a AS b UNION RETURN a AS b } RETURN b",
            "match (a0); union b2 {union b1 { => a0} { => a0}; distinct b1 => b1} => b2",
        ),
    ]);
}

#[test]
fn shorthands() {
    check(&[
        ("MATCH (a) WHERE 0 < a.x <= 9", "match (a0) if 0<a0.x if a0.x<=9 => "),
        ("MATCH (a) WHERE 0 < a.f() < 9", "match (a0) if (_1=a0.f() in AND(0<_1, _1<9)) => "),
        ("MATCH (a) WHERE exists(a.x)", "match (a0) if Not(null?(a0.x)) => "),
        ("MATCH (date) WHERE date.f(1)", "match (date0) if date0.f(1) => "),
        (
            "MATCH (a) WHERE CASE a.f() WHEN 1, 2 THEN true END",
            "match (a0) if (_1=a0.f() in OR(_1=1, _1=2) ? true : null) => ",
        ),
        ("MATCH (a) WHERE NOT (a)-->()", "match (a0) if Not(exists{match (bound a0) (_2) [_1]}) => "),
        ("MATCH (a) WHERE size((a)-->()) > 1", "match (a0) if count{match (bound a0) (_2) [_1]}>1 => "),
        ("MATCH (a) RETURN [(a)-->(b) | b.x]", "match (a0); let _3=collect{match (bound a0) (b2) [_1] => b2.x} => _3"),
        (
            "MATCH (a), (b) RETURN shortestPath((a)-[*]->(b))",
            "match (a0) (b1); let _4=head(collect{match (bound a0) (bound b1) [_2*1.. One] _3=path(a0, _2) => _3}) => _4",
        ),
        (
            "MATCH (a) WHERE EXISTS { MATCH (b) WITH count(b) AS c WHERE c > a.x }",
            "match (a0) if exists{match (b1); group [] c2=count(b1); filter c2>a0.x} => ",
        ),
    ]);
}

#[test]
fn columns_are_named_as_written() {
    let plan = analyse("MATCH (`a b`) RETURN `a b`, 1  +  2, 3 AS c").unwrap();
    assert_eq!(plan.columns.iter().map(|column| column.name.as_str()).collect::<Vec<_>>(), ["a b", "1  +  2", "c"]);
}

#[test]
fn arguments_are_listed_once() {
    let plan = analyse("MATCH (a:@2 {$2}), ({[]3}) WHERE a.x = $x RETURN $x, $2").unwrap();
    let listed: Vec<_> = plan.arguments.iter().map(|argument| (argument.key.to_string(), argument.is_node)).collect();
    assert_eq!(listed, [("2".into(), true), ("3".into(), true), ("x".into(), false)]);
}

#[test]
fn kinds_flow_through_lists() {
    let plan = analyse("MATCH p = ()-->() UNWIND relationships(p) AS r WITH collect(r) AS rs RETURN rs[0]").unwrap();
    assert_eq!(plan.variables.last().unwrap().kind, VariableKind::Relationship);
}

#[test]
fn long_runs_stay_flat() {
    let terms: Vec<_> = (0..5000).map(|term| format!("a.x = {term}")).collect();
    let plan = analyse(&format!("MATCH (a) WHERE {} RETURN [{}]", terms.join(" OR "), terms.join(", "))).unwrap();
    let [Step::Match(pattern), Step::Let(_, list)] = plan.pipeline.as_slice() else { panic!("unexpected steps") };
    assert!(matches!(&pattern.predicates[0].kind, ExprKind::Logical(_, operands) if operands.len() == 5000));
    assert!(matches!(&list.kind, ExprKind::List(items) if items.len() == 5000));
}

#[test]
fn the_deepest_query_fits_a_small_stack() {
    for (open, close) in [("EXISTS { RETURN ", " }"), ("[x IN $l | ", "]"), ("CASE WHEN true THEN ", " END")] {
        let nested = |depth| format!("RETURN {}true{}", open.repeat(depth), close.repeat(depth));
        let mut sources = (1..=ogo_plan::syntax::MAX_DEPTH).rev().map(nested);
        let deepest = sources.find(|source| ogo_plan::syntax::parse(source).is_ok()).unwrap();
        assert!(analyse(&deepest).is_ok(), "{deepest}");
    }
}
