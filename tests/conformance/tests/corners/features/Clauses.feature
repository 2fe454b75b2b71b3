Feature: Clauses

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (a:A {n: 1, l: [1, 2]})-[:R {w: 1}]->(b:B {n: 2})-[:S {w: 2}]->(c:C {n: 3}), (c)-[:L]->(c), (:D)
      """

  Scenario Outline: A read
    When executing query: <query> AS x
    Then the result should be (ignoring element order for lists):
      | x       |
      | <value> |
    And no side effects

    Examples:
      | query                                                                    | value                      |
      | MATCH (c:C)-[r:L]-(d) RETURN count(*)                                    | 1                          |
      | MATCH ()-[r]-() RETURN [count(r), count(DISTINCT r)]                     | [5, 3]                     |
      | MATCH (:A)--()--(c)--(d) RETURN collect(d.n)                             | [3]                        |
      | MATCH (:A)-[*..]->(n) RETURN collect(n.n)                                | [2, 3, 3]                  |
      | MATCH (:A)-[*0]->()-[:R*1..1]->(n) RETURN collect(n.n)                   | [2]                        |
      | MATCH (:A)-[*2..1]->(n) RETURN count(n)                                  | 0                          |
      | MATCH (:B)<-[*1]->(n) RETURN collect(n.n)                                | [1, 3]                     |
      | MATCH p = (:C)<-[:S]-()<--(:A) RETURN p                                  | <(:C {n: 3})<-[:S {w: 2}]-(:B {n: 2})<-[:R {w: 1}]-(:A {n: 1, l: [1, 2]})> |
      | MATCH p = (:D)-[*0..1]->() RETURN p                                      | <(:D)>                     |
      | MATCH (:A)-[r*2]-() RETURN r                                             | [[:R {w: 1}], [:S {w: 2}]] |
      | MATCH (:A)-[r]->()-[s]->() WITH [r, s] AS l MATCH (a)-[l*]->(b) RETURN [a.n, b.n] | [1, 3]                     |
      | MATCH (a:A)-[r]->()-[s]->(b) WITH [r, s] AS l, a, b OPTIONAL MATCH p = (b)-[l*]->(a) RETURN p | null                       |
      | MATCH (a:A), (d:D) OPTIONAL MATCH (a)-[r*]-(d) WHERE r IS NULL RETURN [r] | [null]                     |
      | MATCH ()-[r:R]->() WITH r LIMIT 1 OPTIONAL MATCH (a)<-[r]-(b:B) RETURN [a, b, type(r)] | [null, null, 'R']          |
      | MATCH ()-[r:R]->() WITH r MATCH ()-[r:S]->() RETURN count(*)             | 0                          |
      | OPTIONAL MATCH (a:Z) WITH a OPTIONAL MATCH p = (a)-[r]->(b) RETURN [p, r, b, a:Z] | [null, null, null, null]   |
      | OPTIONAL MATCH (a:Z) OPTIONAL MATCH (b:B) WITH coalesce(a, b) AS c MATCH (c)-->(d) RETURN d.n | 3                          |
      | WITH null AS a OPTIONAL MATCH p = (a)-->() RETURN [nodes(p), length(p)]  | [null, null]               |
      | MATCH (n) WHERE (n)-[]->() AND NOT (n)-[:R\|L*]-() RETURN count(n)       | 0                          |
      | MATCH (n), (m) WHERE (n)-[:R\|S*2]-(m) RETURN collect(n.n)               | [1, 3]                     |
      | MATCH (n) WHERE n.n > 'a' OR n.n IS NULL RETURN count(n)                 | 1                          |
      | MATCH (n:B) RETURN size([(n)--() \| 1])                                  | 2                          |
      | MATCH (n:A) RETURN [n['n'], n['l'][1], n['z' + 'z']]                     | [1, 2, null]               |
      | MATCH (n:B) WITH [n, 1] AS l RETURN [l[0].n, labels(l[0]), keys(l[0])]   | [2, ['B'], ['n']]          |
      | MATCH ()-[r:R]->() WITH [1, r] AS l RETURN [l[1].w, type(l[1])]          | [1, 'R']                   |
      | MATCH (n) WITH n.n % 2 AS k, count(*) AS c ORDER BY count(*) DESC, n.n % 2 LIMIT 1 RETURN [k, c] | [1, 2]                     |
      | MATCH (n) WITH n.n AS k, count(*) AS c ORDER BY n.n + count(*) LIMIT 1 RETURN k | 1                          |
      | MATCH (n) WITH DISTINCT n.n AS k WHERE n.n = 2 RETURN k                  | 2                          |
      | MATCH (n) WITH n.n AS n ORDER BY -n LIMIT 1 RETURN n                     | 3                          |
      | MATCH (n) WITH n ORDER BY [n.l[1], n.l[0]] + n.l LIMIT 1 RETURN n.n      | 1                          |
      | MATCH (n) WITH collect(n) AS l RETURN size([m IN l WHERE m.n > 1])       | 2                          |
      | MATCH p = (:A)-[*]->() WITH nodes(p) AS l, count(*) AS c RETURN count(l) | 3                          |
      | MATCH (n) WITH n LIMIT toInteger(ceil(1.2)) RETURN count(*)              | 2                          |
      | MATCH p = (n:A)-[r]->() WITH [n, r, p, 1, 'a'] AS l UNWIND l AS a UNWIND l AS b WITH a, b WHERE a <= b RETURN collect(a) | [1, 'a']                   |
      | MATCH p = (:C)-[:L]->() MATCH q = (:C)<-[:L]-() RETURN p = q             | true                       |

  Scenario Outline: A write
    When executing query: <query>
    Then the side effects should be:
      | +nodes         | <+n> |
      | -nodes         | <-n> |
      | +relationships | <+r> |
      | -relationships | <-r> |
      | +properties    | <+p> |
      | -properties    | <-p> |
      | +labels        | <+l> |
      | -labels        | <-l> |

    Examples:
      | query                                                                   | +n | -n | +r | -r | +p | -p | +l | -l |
      | MATCH (n) CREATE () WITH * MATCH () CREATE ()                           | 36 | 0  | 0  | 0  | 0  | 0  | 0  | 0  |
      | CREATE (a {k: null}) WITH a UNWIND [0] AS i CREATE (b)<-[:T {k: null}]-(a) | 2  | 0  | 1  | 0  | 0  | 0  | 0  | 0  |
      | CREATE (a) WITH a AS b CREATE (b)-[:T]->(c) WITH c AS d CREATE (d)-[:T]->(d) | 2  | 0  | 2  | 0  | 0  | 0  | 0  | 0  |
      | CREATE ()-[r:T {k: 1}]->() RETURN r LIMIT 0                             | 2  | 0  | 1  | 0  | 1  | 0  | 0  | 0  |
      | MATCH (a:A)-[r]-(b) DETACH DELETE r, a, b RETURN count(*)               | 0  | 2  | 0  | 2  | 0  | 5  | 0  | 2  |
      | MATCH (a)-[r]-(b) DELETE r, a, b RETURN count(*)                        | 0  | 3  | 0  | 3  | 0  | 6  | 0  | 3  |
      | MATCH ()-[r:R]->() WITH collect(r) AS l DELETE l[0]                     | 0  | 0  | 0  | 1  | 0  | 1  | 0  | 0  |
      | MATCH (n:D) WITH {a: {b: [n]}} AS m DELETE m.a.b[0]                     | 0  | 1  | 0  | 0  | 0  | 0  | 0  | 1  |
      | MATCH (n:A) SET n = {l: [1, 2], k: null, m: 1}                          | 0  | 0  | 0  | 0  | 1  | 1  | 0  | 0  |
      | MATCH (n:A) SET n += {n: null, m: 1}, (n).l = [] + n.l + 3              | 0  | 0  | 0  | 0  | 2  | 2  | 0  | 0  |
      | OPTIONAL MATCH (n:Z) SET n = {a: 1}, n += {a: 1}, n.a = 1, n:Y REMOVE n.a, n:Y | 0  | 0  | 0  | 0  | 0  | 0  | 0  | 0  |
      | MATCH (n:A) SET n :X :Y REMOVE n:A:Z, n.z WITH n SKIP 1 RETURN n        | 0  | 0  | 0  | 0  | 0  | 0  | 2  | 1  |
      | MATCH (a:A), (d:D) MERGE (a)-[r:T]->(d) ON CREATE SET r = a, r.n = null | 0  | 0  | 1  | 0  | 1  | 0  | 0  | 0  |
      | MATCH (a:A), (b:B) MERGE (b)-[r:R]-(a) ON MATCH SET r += {w: 5}         | 0  | 0  | 0  | 0  | 1  | 1  | 0  | 0  |
      | UNWIND [1, 2, 1] AS i MERGE (a:E {n: i}) MERGE (b:E {n: 1}) MERGE (a)-[:T]->(b) | 2  | 0  | 2  | 0  | 2  | 0  | 1  | 0  |
      | MATCH (a:A) WITH a AS b, a AS c MERGE (b)-[:T]->(c) WITH b AS a MERGE (d) MERGE (a)-[:T]->(d) | 0  | 0  | 4  | 0  | 0  | 0  | 0  | 0  |
      | MATCH (d:D) DELETE d MERGE (:D)                                         | 1  | 1  | 0  | 0  | 0  | 0  | 0  | 0  |
      | CREATE ({k: [date('2000-01-01')], t: time('10:00Z')})                   | 1  | 0  | 0  | 0  | 2  | 0  | 0  | 0  |

  Scenario Outline: A mistake
    When executing query: <query>
    Then a <class> should be raised at <phase>: <detail>

    Examples:
      | query                                                 | class                        | phase        | detail                       |
      | MATCH (a) CREATE (a)                                  | SyntaxError                  | compile time | VariableAlreadyBound         |
      | CREATE (a:X) CREATE (a {})-[:T]->()                   | SyntaxError                  | compile time | VariableAlreadyBound         |
      | MATCH ()-[r]->() MERGE ()-[r:T]->()                   | SyntaxError                  | compile time | VariableAlreadyBound         |
      | CREATE (a) MERGE (a:X)-[:T]->()                       | SyntaxError                  | compile time | VariableAlreadyBound         |
      | MATCH (p) MATCH p = ()-->() RETURN 1 | SyntaxError                  | compile time | VariableAlreadyBound         |
      | MATCH p = (p)-->() RETURN 1                           | SyntaxError                  | compile time | VariableAlreadyBound         |
      | MATCH p = ()-[p]->() RETURN 1                         | SyntaxError                  | compile time | VariableAlreadyBound         |
      | MATCH ()-[p*]-(), p = ()-->() RETURN 1                | SyntaxError                  | compile time | VariableAlreadyBound         |
      | MATCH p = ()-->() MATCH (p) RETURN 1                  | SyntaxError                  | compile time | VariableTypeConflict         |
      | MATCH ()-[r*]-() MATCH (r) RETURN 1                   | SyntaxError                  | compile time | VariableTypeConflict         |
      | CREATE ()-->()                                        | SyntaxError                  | compile time | NoSingleRelationshipType     |
      | CREATE ()-[:X\|:Y]->()                                | SyntaxError                  | compile time | NoSingleRelationshipType     |
      | CREATE ()-[:T]-()                                     | SyntaxError                  | compile time | RequiresDirectedRelationship |
      | CREATE ()<-[:T]->()                                   | SyntaxError                  | compile time | RequiresDirectedRelationship |
      | MATCH (n) WHERE (n)-[r]->() RETURN n                  | SyntaxError                  | compile time | UndefinedVariable            |
      | MATCH (n) WHERE (m) RETURN n                          | SyntaxError                  | compile time | UndefinedVariable            |
      | MATCH (n) WHERE (n) RETURN n                          | SyntaxError                  | compile time | InvalidArgumentType          |
      | MATCH (n) WITH (n)-->() AS x RETURN x                 | SyntaxError                  | compile time | UnexpectedSyntax             |
      | MATCH (n) RETURN size((n)-->())                       | SyntaxError                  | compile time | UnexpectedSyntax             |
      | MATCH (n) RETURN length(n)                            | SyntaxError                  | compile time | InvalidArgumentType          |
      | MATCH p = () WHERE p.n = 1 RETURN p                   | SyntaxError                  | compile time | InvalidArgumentType          |
      | MATCH (n) RETURN n.a ORDER BY max(n.b)                | SyntaxError                  | compile time | InvalidAggregation           |
      | MATCH (n) RETURN n.a AS a, n.b AS a                   | SyntaxError                  | compile time | ColumnNameConflict           |
      | MATCH (n:A) DELETE n                                  | ConstraintVerificationFailed | runtime      | DeleteConnectedNode          |
      | MATCH ()-[r:R]->() DELETE r RETURN r.w                | EntityNotFound               | runtime      | DeletedEntityAccess          |
      | MERGE ({k: null})                                     | SemanticError                | runtime      | MergeReadOwnWrites           |
      | MATCH (n:A) RETURN [i IN [true, n] \| toBoolean(i)]   | TypeError                    | runtime      | InvalidArgumentValue         |
      | RETURN [i IN [true, 1.5] \| toBoolean(i)]             | TypeError                    | runtime      | InvalidArgumentValue         |
