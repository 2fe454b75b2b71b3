use std::cell::RefCell;
use std::collections::BTreeMap;

use ogo::{ErrorKind, Queryable, Value, cypher};
use serde::Deserialize;
use serde_json::{json, to_value};

#[derive(Queryable)]
struct Team {
    members: Vec<Person>,
}

#[derive(Queryable, Deserialize, Debug, PartialEq)]
struct Person {
    name: String,
    age: Option<u64>,
    role: Role,
}

#[derive(Queryable, Deserialize, Debug, PartialEq)]
enum Role {
    Lead,
    Guest,
}

fn team() -> Team {
    let ann = Person { name: "Ann \"A\"".into(), age: Some(u64::MAX), role: Role::Lead };
    Team { members: vec![ann, Person { name: "Bob".into(), age: None, role: Role::Guest }] }
}

#[test]
fn rows_serialise_as_maps() {
    let team = team();
    let rows = cypher!("MATCH (p:Person) RETURN p.name AS name, p.age ORDER BY name", team);
    let expected = json!([{"name": "Ann \"A\"", "p.age": u64::MAX}, {"name": "Bob", "p.age": null}]);
    assert_eq!(to_value(rows).unwrap(), expected);
    assert_eq!(to_value(cypher!("RETURN [1, 2] AS l")).unwrap(), json!([{"l": [1, 2]}]));
}

#[test]
fn nodes_relationships_and_paths_serialise() {
    let team = team();
    let path = cypher!("MATCH p = (:Person {name: 'Bob'})<-[:members]-() RETURN p", team).single();
    let expected = json!({
        "start": {"labels": ["Person"], "properties": {"name": "Bob", "role": "Guest"}},
        "steps": [{
            "relationship": {"type": "members", "properties": {"index": 1}},
            "forward": false,
            "node": {"labels": ["Team"], "properties": {}},
        }],
    });
    assert_eq!(to_value(&path).unwrap(), expected);
    assert_eq!(to_value(path.into_owned()).unwrap(), expected);
}

#[test]
fn a_busy_cell_is_an_error() {
    #[derive(Queryable)]
    struct Counter(RefCell<u8>);

    let counter = Counter(RefCell::new(0));
    let rows = cypher!("MATCH (c:Counter) RETURN c", counter);
    let _busy = counter.0.borrow_mut();
    assert!(to_value(rows).unwrap_err().to_string().contains("Counter"));
}

#[test]
fn rows_deserialise_by_name_by_position_or_from_their_one_column() {
    let team = team();
    let rows = cypher!("MATCH (p:Person) RETURN p.role AS role, p.name AS name, p.age AS age ORDER BY name", team);
    assert_eq!(rows.deserialize::<Person>().unwrap(), team.members);
    assert_eq!(rows.deserialize::<(Role, String, Option<u64>)>().unwrap()[1], (Role::Guest, "Bob".into(), None));

    #[derive(Deserialize)]
    struct Named {
        p: Person,
    }
    let rows = cypher!("MATCH (p:Person) RETURN p ORDER BY p.name", team);
    assert_eq!(rows.deserialize::<Person>().unwrap(), team.members);
    assert_eq!(rows.deserialize::<Named>().unwrap()[0].p, team.members[0]);

    assert_eq!(cypher!("UNWIND [1, null] AS n RETURN n").deserialize::<Option<u8>>().unwrap(), [Some(1), None]);
    assert_eq!(cypher!("RETURN [1, 2]").deserialize::<Vec<f64>>().unwrap(), [[1.0, 2.0]]);
    assert_eq!(cypher!("RETURN 1 AS a").deserialize::<BTreeMap<String, u8>>().unwrap()[0]["a"], 1);
    assert_eq!(Value::from(u128::MAX).deserialize::<u128>().unwrap(), u128::MAX);
}

#[test]
fn a_mismatch_names_the_row_and_the_column() {
    let rows = cypher!("UNWIND [1, -1] AS age RETURN 'a' AS name, age, 'Lead' AS role");
    let error = rows.deserialize::<Person>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidType);
    assert_eq!(error.to_string(), "row 2: `age`: invalid value: integer `-1`, expected u64");
    assert!(rows.deserialize::<(String, i8)>().is_err(), "a tuple drops no column");
}

#[cfg(feature = "eval")]
#[test]
fn rows_of_a_query_typed_at_run_time_do_the_same() {
    let team = team();
    let query = ogo::eval::Query::prepare("MATCH (p:Person {name: 'Bob'}) RETURN p.name AS name, p.role AS role");
    let rows = query.unwrap().run(&team).unwrap();
    assert_eq!(rows.deserialize::<Person>().unwrap(), team.members[1..]);
    assert_eq!(to_value(rows).unwrap(), json!([{"name": "Bob", "role": "Guest"}]));
}

#[test]
fn the_keys_of_a_map_are_parsed() {
    let counts = BTreeMap::from([(-1_i8, 2_u8), (7, 0)]);
    let rows = cypher!("RETURN {counts: $counts}").into_values();
    let read: BTreeMap<String, BTreeMap<i8, u8>> = rows[0][0].deserialize().unwrap();
    assert_eq!(read["counts"], counts);
    assert!(rows[0][0].deserialize::<BTreeMap<String, BTreeMap<u8, u8>>>().is_err());
}
