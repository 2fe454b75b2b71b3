use ogo::{ErrorKind, Queryable, Writable, cypher, try_cypher};

use crate::refused;

#[derive(Queryable, Writable, Debug, PartialEq, Clone)]
struct Country {
    #[ogo(arena)]
    towns: Vec<Town>,
    #[ogo(index = Self::towns)]
    capital: Option<usize>,
}

#[derive(Queryable, Writable, Debug, PartialEq, Clone)]
struct Town {
    name: char,
    #[ogo(index = Country::towns)]
    twins: Vec<u32>,
    roads: Vec<Road>,
}

#[derive(Queryable, Writable, Debug, PartialEq, Clone)]
#[ogo(relationship)]
struct Road {
    #[ogo(target, index = Country::towns)]
    to: usize,
    km: u32,
}

fn country() -> Country {
    cypher!(
        "CREATE (n:Country)-[:towns]->(a:Town {name: 'a'}), (n)-[:towns]->(b:Town {name: 'b'}),
                (n)-[:towns]->(c:Town {name: 'c'}), (n)-[:capital]->(c), (b)-[:twins]->(a), (b)-[:twins]->(c),
                (b)-[:roads {km: 5}]->(c), (c)-[:roads {km: 7}]->(a)
         RETURN n"
    )
    .single()
}

#[test]
fn keys_follow_their_items() {
    let mut country = country();
    assert_eq!((country.capital, &country.towns[1].twins), (Some(2), &vec![0, 2]));
    cypher!("MATCH (t:Town {name: 'a'}) DETACH DELETE t", &mut country);
    cypher!("MATCH (:Town)-[r:roads]->() SET r.km = r.km + 1", &mut country);
    let towns = vec![
        Town { name: 'b', twins: vec![1], roads: vec![Road { to: 1, km: 6 }] },
        Town { name: 'c', twins: vec![], roads: vec![] },
    ];
    assert_eq!(country, Country { towns, capital: Some(1) });
}

#[test]
fn no_key_is_left_dangling() {
    let mut changed = country();
    let outcome = try_cypher!("MATCH (:Country)-[r:towns]->({name: 'a'}) DELETE r", &mut changed);
    refused(outcome, ErrorKind::DanglingKey, "`towns`");
    assert_eq!(changed, country());
}
