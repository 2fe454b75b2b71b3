//! The data that most tests here share.

use ogo::Queryable;

#[derive(Queryable)]
pub struct Company {
    pub ceo: Person,
    pub teams: Vec<Team>,
}

#[derive(Queryable)]
pub struct Team {
    pub name: String,
    pub lead: Option<Box<Person>>,
    pub members: Vec<Person>,
}

#[derive(Queryable, Debug, PartialEq)]
pub struct Person {
    pub name: String,
    pub age: u32,
    pub salary: Option<i64>,
    pub tags: Vec<String>,
}

pub fn person(name: &str, age: u32, salary: Option<i64>, tags: &str) -> Person {
    Person { name: name.into(), age, salary, tags: tags.split_whitespace().map(String::from).collect() }
}

pub fn company() -> Company {
    let lead = Some(Box::new(person("b", 41, Some(70), "x")));
    let members = vec![person("c", 29, Some(50), "x y"), person("d", 35, None, "")];
    Company {
        ceo: person("a", 52, Some(90), "z"),
        teams: vec![
            Team { name: "core".into(), lead, members },
            Team { name: "new".into(), lead: None, members: vec![] },
        ],
    }
}

#[derive(Queryable)]
pub struct Node {
    pub key: i64,
    pub left: Option<Box<Node>>,
    pub right: Option<Box<Node>>,
}

/// A balanced search tree of the keys `from..to`.
pub fn tree(from: i64, to: i64) -> Option<Box<Node>> {
    let key = from + (to - from) / 2;
    (from < to).then(|| Box::new(Node { key, left: tree(from, key), right: tree(key + 1, to) }))
}
