use ogo_plan::diagnostic::ErrorKind::{self, *};

use crate::analyse;

fn mistakes(source: &str) -> Vec<(ErrorKind, &str)> {
    let found = analyse(source).err().unwrap_or_default();
    found.iter().map(|mistake| (mistake.kind, mistake.span.text(source))).collect()
}

/// Each query has exactly one mistake, of this kind, under this text.
fn check(cases: &[(&str, ErrorKind, &str)]) {
    for &(source, kind, text) in cases {
        assert_eq!(mistakes(source), [(kind, text)], "{source}");
    }
}

#[test]
fn scopes() {
    check(&[
        ("RETURN gone.a, gone.b + 1", UndefinedVariable, "gone"),
        ("MATCH (a), (b) WITH a RETURN b", UndefinedVariable, "b"),
        ("MATCH (a) RETURN DISTINCT a.x ORDER BY a.y", UndefinedVariable, "a"),
        ("RETURN [x IN [1] | x], x", UndefinedVariable, "x"),
        ("MATCH (a) WHERE EXISTS { (a)-->(b) } RETURN b", UndefinedVariable, "b"),
        ("MATCH (a) WHERE (a)-->(b {x: b.y}) RETURN a", UndefinedVariable, "b"),
        ("MATCH (a) CALL { RETURN a.x AS x } RETURN x", UndefinedVariable, "a"),
        ("MATCH (a), (b) CALL (a) { RETURN b.x AS x } RETURN x", UndefinedVariable, "b"),
        ("MATCH (a) CALL { RETURN 1 AS a } RETURN a", VariableAlreadyBound, "a"),
        ("MATCH (a) UNWIND [1] AS a RETURN a.x", VariableAlreadyBound, "a"),
        ("MATCH p = (p)-->() RETURN p.x", VariableAlreadyBound, "p"),
        ("MATCH () RETURN *", NoVariablesInScope, "RETURN *"),
        ("RETURN $0, $0 + 1", InvalidParameterUse, "$0"),
    ]);
}

#[test]
fn patterns() {
    check(&[
        ("MATCH ()-[r]->(r) RETURN labels(r)", VariableTypeConflict, "r"),
        ("WITH [1] AS r MATCH ()-[r*]->() RETURN r", VariableTypeConflict, "r"),
        ("WITH 1 AS r MATCH ()-[r]->() RETURN type(r)", VariableTypeConflict, "r"),
        ("MATCH ()-[r]->(), ()-[r]->() RETURN r", RelationshipUniquenessViolation, "r"),
        ("MATCH p = shortestPath(()-[*2..]->()) RETURN p", InvalidRelationshipPattern, "*2.."),
        ("MATCH shortestPath((a)) RETURN a", InvalidRelationshipPattern, "shortestPath((a))"),
        ("MATCH ()-[:a::b]->() RETURN 1", UnexpectedSyntax, "a::b"),
        ("MATCH (a) RETURN (a)-->()", UnexpectedSyntax, "(a)-->()"),
        ("MATCH (a) RETURN size((a)-->())", UnexpectedSyntax, "(a)-->()"),
    ]);
}

#[test]
fn projections() {
    check(&[
        ("RETURN 1 AS a, 2 AS a", ColumnNameConflict, "a"),
        ("WITH 1 + 1 RETURN 2", NoExpressionAlias, "1 + 1"),
        ("RETURN 1 AS a UNION RETURN 1 AS b", DifferentColumnsInUnion, "UNION"),
        ("RETURN 1 UNION RETURN 1 UNION ALL RETURN 1", InvalidClauseComposition, "UNION ALL"),
        ("RETURN COLLECT { RETURN 1, 2 }", InvalidClauseComposition, "COLLECT { RETURN 1, 2 }"),
        ("MATCH (a) WHERE EXISTS { SET a.x = 1 } RETURN a", InvalidClauseComposition, "SET a.x = 1"),
        ("RETURN 1 LIMIT -2", NegativeIntegerArgument, "-2"),
        ("RETURN 1 SKIP 0.5", InvalidArgumentType, "0.5"),
        ("RETURN 1 SKIP null", InvalidArgumentType, "null"),
        ("MATCH (a) RETURN a LIMIT a.x", NonConstantExpression, "a"),
        ("MATCH (a) RETURN a LIMIT COUNT { (a)-->() }", NonConstantExpression, "a"),
    ]);
}

#[test]
fn aggregates() {
    check(&[
        ("MATCH (a) WHERE sum(a.x) > 1 RETURN a", InvalidAggregation, "sum(a.x)"),
        ("MATCH (a) RETURN a ORDER BY count(*)", InvalidAggregation, "count(*)"),
        ("MATCH (a) RETURN a, count(*) ORDER BY max(a.x)", InvalidAggregation, "max(a.x)"),
        ("RETURN count(*) + size([x IN [1] | count(*)])", InvalidAggregation, "count(*)"),
        ("RETURN size(DISTINCT [1])", InvalidAggregation, "size(DISTINCT [1])"),
        ("RETURN max(min(1))", NestedAggregation, "min(1)"),
        ("MATCH (a) RETURN a.x, a.y + count(*)", AmbiguousAggregationExpression, "a"),
        ("MATCH (a) RETURN count(*) + COUNT { (a)-->() }", AmbiguousAggregationExpression, "a"),
        ("MATCH (a) RETURN a.x + 1, count(*) ORDER BY a.x + count(*)", AmbiguousAggregationExpression, "a"),
        ("RETURN sum(rand())", NonConstantExpression, "rand()"),
    ]);
}

#[test]
fn types_and_calls() {
    check(&[
        ("RETURN 7 OR false", InvalidArgumentType, "7"),
        ("RETURN 'a' * 2 * 3", InvalidArgumentType, "'a'"),
        ("RETURN true + 1", InvalidArgumentType, "true"),
        ("RETURN 1 IN 2", InvalidArgumentType, "2"),
        ("RETURN [1][true]", InvalidArgumentType, "true"),
        ("RETURN {a: 1}[0]", MapElementAccessByNonString, "0"),
        ("MATCH (a) WHERE a RETURN 1", InvalidArgumentType, "a"),
        ("MATCH p = () RETURN p.x", InvalidArgumentType, "p"),
        ("MATCH p = () RETURN type(head(nodes(p)))", InvalidArgumentType, "head(nodes(p))"),
        ("UNWIND ['a'] AS s RETURN -s", InvalidArgumentType, "s"),
        ("RETURN exists(1)", InvalidArgumentType, "1"),
        ("RETURN left('a')", InvalidNumberOfArguments, "left('a')"),
        ("RETURN coalesce()", InvalidNumberOfArguments, "coalesce()"),
        ("RETURN sum()", InvalidNumberOfArguments, "sum()"),
        ("RETURN nope(1) + 1", UnknownFunction, "nope"),
        ("RETURN date.nope(1)", UnknownFunction, "date.nope"),
        ("RETURN duration.between(1)", InvalidNumberOfArguments, "duration.between(1)"),
    ]);
}

#[test]
fn writes() {
    check(&[
        ("MATCH (a) CREATE (a)", VariableAlreadyBound, "a"),
        ("MATCH (a) MERGE (a:A)-[:x]->()", VariableAlreadyBound, "a"),
        ("MATCH ()-[r]->() MERGE ()-[r]->()", VariableAlreadyBound, "r"),
        ("CREATE ({$2})", VariableAlreadyBound, "({$2})"),
        ("WITH 1 AS a CREATE (a)-[:x]->()", VariableTypeConflict, "a"),
        ("CREATE ()-[:x|y]->()", NoSingleRelationshipType, "-[:x|y]->"),
        ("CREATE ()-[:x]-()", RequiresDirectedRelationship, "-[:x]-"),
        ("MERGE ()-[r:x*2]->() ON MATCH SET r.k = 1", CreatingVarLength, "-[r:x*2]->"),
        ("CREATE (:A|B)", UnexpectedSyntax, "A|B"),
        ("CREATE (a WHERE a.k)", UnexpectedSyntax, "a.k"),
        ("MERGE (a {k: NOT 1}) RETURN a", InvalidArgumentType, "1"),
        ("MERGE (a) ON MATCH SET b.k = 1", UndefinedVariable, "b"),
        ("MATCH (a) DELETE a:A", InvalidDelete, "a:A"),
        ("MATCH (a) DELETE [a]", InvalidArgumentType, "[a]"),
        ("MATCH (a) SET a += 1", InvalidArgumentType, "1"),
        ("MATCH (a) SET a[1] = 2", InvalidArgumentType, "1"),
        ("MATCH ()-[r]->() REMOVE r:A", InvalidArgumentType, "r"),
        ("FOREACH (k IN 1 | CREATE ())", InvalidArgumentType, "1"),
        ("FOREACH (k IN [1] | CREATE (a)) RETURN a", UndefinedVariable, "a"),
        ("RETURN EXISTS { CALL () { CREATE () } RETURN 1 }", InvalidClauseComposition, "CREATE ()"),
    ]);
}

#[test]
fn what_is_not_built() {
    check(&[
        ("CALL a.b() YIELD c RETURN c", ProcedureNotFound, "CALL a.b() YIELD c"),
        ("RETURN point.distance(1, 2)", Unsupported, "point.distance"),
        ("CREATE (:@1)", Unsupported, "@1"),
        ("MATCH ((a)-->(b))+ RETURN a", Unsupported, "((a)-->(b))+"),
        ("MATCH SHORTEST 2 (a)-->+(b) RETURN a", Unsupported, "SHORTEST 2"),
    ]);
}

#[test]
fn independent_mistakes_are_all_found() {
    let found = mistakes("MATCH (a) WHERE b.x RETURN nope(c), NOT 1");
    let expected =
        [(UndefinedVariable, "b"), (UnknownFunction, "nope"), (UndefinedVariable, "c"), (InvalidArgumentType, "1")];
    assert_eq!(found, expected);
}

#[test]
fn help_names_the_fix() {
    for (source, help) in [
        ("MATCH (node) RETURN ndoe", Some("did you mean `node`?")),
        ("MATCH (n) RETURN N", Some("did you mean `n`?")),
        ("MATCH (a) RETURN b", None),
        ("RETURN toUpperCase('a')", Some("did you mean `toUpper`?")),
        ("RETURN colect(1)", Some("did you mean `collect`?")),
        ("RETURN length([1])", Some("did you mean `size`?")),
    ] {
        assert_eq!(analyse(source).unwrap_err()[0].help.as_deref(), help, "{source}");
    }
}
