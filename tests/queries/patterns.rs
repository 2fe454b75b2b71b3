use ogo::{Queryable, cypher};

use crate::company::{Company, Node, Person, Team, company, tree};

#[test]
fn directions() {
    let c = company();
    assert_rows!("MATCH (p)<-[:members]-(t:Team) RETURN t.name, p.age", c => "'core', 29; 'core', 35");
    assert_rows!("MATCH (t:Team {name: 'core'})--(x) RETURN labels(x)[0], count(*)", c => "'Company', 1; 'Person', 3");
    assert_rows!("MATCH (p:Person)<-[r]-(x) RETURN p.name, type(r), r.index", c
        => "'a', 'ceo', null; 'b', 'lead', null; 'c', 'members', 0; 'd', 'members', 1");
    assert_rows!("MATCH (p:Person {name: 'd'})<-[*]-(x) RETURN labels(x)", c => "['Company']; ['Team']");
    assert_rows!("MATCH (a)<-[:members]-(:Team)-[:members]->(b) RETURN a.name, b.name", c => "'c', 'd'; 'd', 'c'");
}

#[test]
fn variable_length() {
    let root = tree(0, 15);
    assert_rows!("MATCH ({$1})-[:left*]->(n) RETURN n.key", root => "0; 1; 3");
    assert_rows!("MATCH ({$1})-[:left|right*0..1]->(n) RETURN n.key", root => "11; 3; 7");
    assert_rows!("MATCH ({$1})-[:left|right*3]->(n) RETURN count(n)", root => "8");
    assert_rows!("MATCH ({$1})-[:left|right*2..5]->(n) RETURN count(n)", root => "12");
    assert_rows!("MATCH ({$1})-[:left*2..1]->(n) RETURN count(n)", root => "0");
    assert_rows!("MATCH (:Node {key: 0})-[*]-(n:Node {key: 14}) RETURN count(*)", root => "1");
    assert_rows!("MATCH ({$1})-[rs:left|right*]->({key: 4}) RETURN [r IN rs | type(r)]", root => "['left', 'right', 'left']");
    assert_rows!("MATCH (n {key: 4})<-[rs:left|right*]-({$1}) RETURN [r IN rs | endNode(r).key]", root => "[4, 5, 3]");
}

#[test]
fn paths() {
    let root = tree(0, 7);
    assert_rows!("MATCH p = ({$1})-[:left]->()-[:right*0..]->() RETURN length(p), [n IN nodes(p) | n.key]", root
        => "1, [3, 1]; 2, [3, 1, 2]");
    assert_rows!("MATCH (a:Node {key: 0}), (b:Node {key: 6}), p = shortestPath((a)-[*]-(b)) RETURN length(p)", root => "4");
    assert_rows!("MATCH p = (:Node {key: 0})<-[:left]-() RETURN p", root => "<(:Node {key: 0})<-[:left]-(:Node {key: 1})>");
}

#[test]
fn labels_and_fields_as_values() {
    let c = company();
    assert_rows!("MATCH (n) WHERE n:Team OR n:Company RETURN count(n)", c => "3");
    assert_rows!("MATCH (n:Team|Person) WHERE n.name STARTS WITH 'c' RETURN n.name", c => "'c'; 'core'");
    assert_rows!("MATCH (t:Team) RETURN t.lead.name, size(t.members), t.members[-1].age", c => "'b', 2, 35; null, 0, null");
    assert_rows!("MATCH (c:Company)-[:ceo|teams]->(x) RETURN x.age", c => "52; null; null");
    assert_rows!("MATCH (n) WITH n MATCH (n:Team) RETURN n.name", c => "'core'; 'new'");
    assert_rows!("MATCH (p:Person {name: 'c'}) RETURN p {.name, n: 1}, keys(p), properties(p).tags", c
        => "{n: 1, name: 'c'}, ['name', 'age', 'salary', 'tags'], ['x', 'y']");
    assert_rows!("MATCH (p:Person) WITH collect(p) AS all UNWIND all AS p MATCH (p)<-[:lead]-() RETURN p.name", c => "'b'");
}

#[test]
fn joins() {
    let c = company();
    assert_rows!("MATCH (a:Person), (b:Person) WHERE a.salary = b.salary + 20 RETURN a.name, b.name", c => "'a', 'b'; 'b', 'c'");
    assert_rows!("MATCH (p:Person), (t:Team) WHERE p.name = left(t.name, 1) RETURN t.name", c => "'core'");
    assert_rows!("MATCH (a:Team), (b:Team) RETURN count(*)", c => "4");
}

#[test]
fn a_key_of_a_map_is_looked_up_as_cypher_compares_it() {
    #[derive(Queryable)]
    struct Index {
        by_name: std::collections::HashMap<String, Person>,
        by_age: std::collections::BTreeMap<u8, Person>,
    }
    let index = Index {
        by_name: company().teams.remove(0).members.into_iter().map(|p| (p.name.clone(), p)).collect(),
        by_age: company().teams.remove(0).members.into_iter().map(|p| (p.age as u8, p)).collect(),
    };
    assert_rows!("MATCH ({$1})-[:by_name {key: $2}]->(p) RETURN p.age", index, 'd' => "35");
    assert_rows!("UNWIND [29, 285, -1, null] AS k MATCH ({$1})-[r:by_age]->(p) WHERE k = r.key RETURN r.key, p.name", index => "29, 'c'");
    assert_rows!("MATCH ({$1})-[:by_age {key: 35.0}]->(p) RETURN p.name", index => "'d'");
    assert_rows!("MATCH ()<-[:by_age {key: 29}]-({$1})-[:by_age {key: 35}]->(p) RETURN p.name", index => "'d'");
}

#[test]
fn zero_sized_nodes_are_told_apart() {
    #[derive(Queryable)]
    struct Mark;
    #[derive(Queryable)]
    struct Sheet {
        first: Mark,
        others: Vec<Mark>,
    }
    let sheet = Sheet { first: Mark, others: vec![Mark, Mark] };
    assert_rows!("MATCH (a:Mark), (b:Mark) RETURN a = b, count(*)", sheet => "false, 6; true, 3");
    assert_rows!("MATCH (m:Mark)<-[r]-() RETURN type(r), count(DISTINCT m)", sheet => "'first', 1; 'others', 2");
    assert_rows!("MATCH (s:Sheet)-[:first]->(m) RETURN m = s.first", sheet => "true");
}

#[test]
fn wide_and_mutually_recursive_types() {
    #[derive(Queryable)]
    struct Folder {
        id: u32,
        folders: Vec<Folder>,
    }
    let leaves = (1..1000).map(|id| Folder { id, folders: vec![] }).collect();
    let wide = Folder { id: 0, folders: leaves };
    assert!(cypher!("MATCH (f:Folder) RETURN f.id", wide).into_iter().eq(0..1000));

    #[derive(Queryable)]
    struct Even(Option<Box<Odd>>);
    #[derive(Queryable)]
    struct Odd(Even);
    let mut chain = (0..200_000).fold(Even(None), |rest, _| Even(Some(Box::new(Odd(rest)))));
    assert_eq!(cypher!("MATCH (n:Odd) RETURN count(n)", chain).single(), 200_000);
    while let Some(odd) = chain.0.take() {
        chain = odd.0;
    }
}
