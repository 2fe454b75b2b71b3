use ogo::{ErrorKind, cypher, try_cypher};

use crate::company::{Node, Person, Team, company, tree};

#[test]
fn ordering_skipping_and_limiting() {
    let c = company();
    assert_rows!("MATCH (p:Person) RETURN p.name ORDER BY p.salary DESC", c => "'d'; 'a'; 'b'; 'c'");
    assert_rows!("MATCH (p:Person) RETURN p.name ORDER BY size(p.tags), p.age DESC SKIP 1 LIMIT 2", c => "'a'; 'b'");
    assert_rows!("MATCH (p:Person) RETURN p.name ORDER BY p.age LIMIT 0", c => "");
    assert_rows!("MATCH (p:Person) WITH p ORDER BY p.age LIMIT 3 WHERE p.age > 30 RETURN p.name", c => "'d'; 'b'");
    assert_rows!("UNWIND range(1, 100) AS n WITH n LIMIT 10 WITH n SKIP 2 LIMIT 3 RETURN sum(n)" => "12");
    assert_rows!("UNWIND [3, 'a', null, 1.5, true, [1]] AS x RETURN x ORDER BY x" => "[1]; 'a'; true; 1.5; 3; null");
    let count = -1;
    assert_eq!(try_cypher!("RETURN 1 LIMIT $count").unwrap_err().kind(), ErrorKind::InvalidValue);
}

#[test]
fn a_limit_stops_the_search() {
    assert_rows!("UNWIND range(1, 9223372036854775806) AS n RETURN n LIMIT 2" => "1; 2");
    assert_rows!("UNWIND [1, 0] AS n WITH n WHERE 1 / n = 1 RETURN count(*) > 0" => "true");
}

#[test]
fn aggregates() {
    let c = company();
    assert_rows!("MATCH (p:Person) RETURN count(*), count(p.salary), sum(p.age), min(p.name), max(p.salary), avg(p.salary)", c
        => "4, 3, 157, 'a', 90, 70.0");
    assert_rows!("MATCH (p:Person {age: 0}) RETURN count(*), sum(p.age), min(p.age), avg(p.age), collect(p.age)", c
        => "0, 0, null, null, []");
    assert_rows!("MATCH (p:Person {age: 0}) RETURN p.name, count(*)", c => "");
    assert_rows!("MATCH (p:Person) UNWIND p.tags AS tag RETURN tag, count(*), collect(p.name) ORDER BY tag LIMIT 2", c
        => "'x', 2, ['b', 'c']; 'y', 1, ['c']");
    assert_rows!("MATCH (p:Person) RETURN p.salary IS NULL, count(DISTINCT p.age > 40) + 1", c => "false, 3; true, 2");
    assert_rows!("UNWIND [1, 1.0, 2, null, null] AS x RETURN count(DISTINCT x), sum(x), sum(DISTINCT x)" => "2, 4.0, 3");
    assert_rows!("UNWIND [10, 20, 30] AS x RETURN stDev(x), percentileCont(x, 0.25), percentileDisc(x, 0.5)" => "10.0, 15.0, 20");
    assert_rows!("UNWIND [9223372036854775807, 1, -2] AS x RETURN sum(x)" => "9223372036854775806");
}

#[test]
fn groups_by_node() {
    let c = company();
    assert_rows!("MATCH (t:Team)-[:members]->(p) WITH t, sum(p.age) AS years RETURN t.name, years", c => "'core', 64");
    assert_rows!("MATCH (t:Team) OPTIONAL MATCH (t)-->(p) WITH t, count(p) AS n SKIP 1 RETURN t.name, n", c => "'new', 0");
}

#[test]
fn distinct_rows() {
    let c = company();
    assert_rows!("MATCH (p:Person) RETURN DISTINCT size(p.tags)", c => "0; 1; 2");
    assert_rows!("MATCH (t:Team)-->() WITH DISTINCT t RETURN t.name", c => "'core'");
    assert_rows!("UNWIND [null, 1, null, [null], [null]] AS x RETURN DISTINCT x" => "1; [null]; null");
}

#[test]
fn optional_match() {
    let c = company();
    assert_rows!("MATCH (t:Team) OPTIONAL MATCH (t)-[r:members]->(p) WHERE p.age > 30 RETURN t.name, r.index, p.name", c
        => "'core', 1, 'd'; 'new', null, null");
    assert_rows!("OPTIONAL MATCH (p:Person {age: 1}) OPTIONAL MATCH (p)<-[:lead]-(t:Team) RETURN p.name, t.name", c => "null, null");
    assert_rows!("MATCH (t:Team) OPTIONAL MATCH (t)-[:lead]->(l) MATCH (l) RETURN t.name", c => "'core'");
    assert_rows!("MATCH (t:Team) OPTIONAL MATCH p = (t)-[:lead]->() RETURN length(p)", c => "1; null");
}

#[test]
fn unions() {
    let c = company();
    assert_rows!("MATCH (t:Team) RETURN t.name AS x UNION MATCH (p:Person {age: 29}) RETURN p.name AS x UNION RETURN 'c' AS x", c
        => "'c'; 'core'; 'new'");
    assert_rows!("RETURN 1 AS x UNION ALL RETURN 1 AS x UNION ALL RETURN 'a' AS x" => "'a'; 1; 1");
    let people: Vec<ogo::NodeRef<Person>> =
        cypher!("MATCH ({$1})-[:ceo]->(p) RETURN p UNION MATCH (p:Person) WHERE p.age > 40 RETURN p", c).into_vec();
    assert_eq!(people.len(), 2);
}

#[test]
fn subqueries() {
    let (c, root) = (company(), tree(0, 7));
    assert_rows!("MATCH (t:Team) WHERE EXISTS { (t)-[:members]->(p) WHERE p.age < 30 } RETURN t.name", c => "'core'");
    assert_rows!("MATCH (t:Team) WHERE NOT (t)-[:lead]->() RETURN t.name", c => "'new'");
    assert_rows!("MATCH (t:Team) RETURN COUNT { (t)-->() }, [(t)-[:members]->(p) | p.salary]", c => "0, []; 3, [50, null]");
    assert_rows!("MATCH (t:Team) CALL (t) { MATCH (t)-[:members]->(p) RETURN max(p.age) AS m } RETURN m", c => "35; null");
    assert_rows!("MATCH (p:Person) WHERE p.age > COUNT { (:Team) } * 25 RETURN p.name", c => "'a'");
    assert_rows!("MATCH (n:Node) WHERE NOT (n)<--() RETURN n.key", root => "3");
}

#[test]
fn a_query_with_no_return_has_unit_rows() {
    let rows: Vec<()> = cypher!("MATCH (t:Team)", company()).into_vec();
    assert_eq!(rows.len(), 2);
}

#[test]
fn a_query_can_be_in_a_file() {
    let numbers = vec![1_u8, 200, 100];
    assert_eq!(ogo::cypher_file!("tests/queries/files/total.cypher").single(), 301);
}

#[test]
#[should_panic(expected = "division by zero")]
fn an_error_panics() {
    cypher!("MATCH (n:Node) RETURN 1 / n.key", tree(0, 3));
}

#[test]
fn keys_that_rise_and_then_fall_find_their_groups() {
    let keys = [Some(1), Some(1), Some(2), Some(5), Some(5), None, Some(2), Some(9), Some(1), None];
    let counts = cypher!("UNWIND $keys AS key RETURN key, count(*) ORDER BY key");
    assert_eq!(counts.into_vec(), [(Some(1), 3), (Some(2), 2), (Some(5), 2), (Some(9), 1), (None, 2)]);
    assert_eq!(cypher!("UNWIND [1, 1.0, 2.5, 3, 'a', 3.0, 1] AS key RETURN count(DISTINCT key)").single(), 4);
    assert_eq!(cypher!("UNWIND [1, 2] AS a UNWIND [2, 1, 2] AS b RETURN DISTINCT a, b").len(), 4);
}
