use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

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

#[derive(Queryable, Writable, Debug, PartialEq, Clone)]
struct Board {
    id: u8,
    #[ogo(arena)]
    pins: Vec<Rc<RefCell<Pin>>>,
    #[ogo(index = Self::pins)]
    picked: Vec<usize>,
    nets: Vec<Net>,
    probes: Vec<Probe>,
}

#[derive(Queryable, Writable, Debug, PartialEq, Clone)]
struct Pin {
    id: u8,
}

#[derive(Queryable, Writable, Debug, PartialEq, Clone)]
#[ogo(relationship)]
struct Net {
    #[ogo(target, index = Board::pins)]
    to: Vec<usize>,
}

#[derive(Queryable, Writable, Debug, PartialEq, Clone)]
struct Probe {
    #[ogo(index = Board::pins)]
    at: Option<usize>,
    below: Vec<Probe>,
}

fn board(id: u8, pins: Range<u8>) -> Board {
    let pins = pins.map(|id| Rc::new(RefCell::new(Pin { id }))).collect();
    Board { id, pins, picked: Vec::new(), nets: Vec::new(), probes: Vec::new() }
}

#[test]
fn keys_lead_to_shared_items() {
    let mut board = board(1, 0..4);
    cypher!("MATCH (b:Board)-[:pins]->(p) WHERE p.id > 1 CREATE (b)-[:picked]->(p)", &mut board);
    assert_eq!(board.picked, [2, 3]);
    cypher!(
        "MATCH (b:Board)-[:pins]->(p {id: 2}) DETACH DELETE p CREATE (b)-[:pins {index: 0}]->(:Pin), (b)-[:pins {index: 1}]->(:Pin)",
        &mut board
    );
    assert_eq!(board.picked, [4]);
}

#[test]
fn a_relationship_struct_keeps_its_other_keys() {
    let nets = |keys: &[&[usize]]| Vec::from_iter(keys.iter().map(|to| Net { to: to.to_vec() }));
    let mut board = Board { nets: nets(&[&[2, 3], &[1, 1], &[3, 1, 0, 2]]), ..board(1, 0..4) };
    let changes = cypher!("MATCH (p:Pin {id: 1}) DETACH DELETE p", &mut board).changes();
    assert_eq!((board.nets, changes.relationships_removed), (nets(&[&[1, 2], &[2, 0, 1]]), 4));
}

#[test]
fn a_key_cannot_move_away_from_its_arena() {
    let probe = |at, below| Probe { at, below };
    for other in [20..21, 0..0] {
        let first = Board { probes: vec![probe(None, vec![probe(Some(0), vec![])])], ..board(1, 10..11) };
        let mut boards = vec![first, board(2, other)];
        let before = boards.clone();
        let outcome = try_cypher!(
            "MATCH (:Board)-[r:probes]->(p), (b:Board {id: 2}) DELETE r CREATE (b)-[:probes]->(p)",
            &mut boards
        );
        refused(outcome, ErrorKind::DanglingKey, "`at`");
        assert_eq!(boards, before);

        cypher!("MATCH (b:Board)-[:probes]->()-[r:below]->(p) DELETE r CREATE (b)-[:probes]->(p)", &mut boards);
        assert_eq!(boards[0].probes, [probe(None, vec![]), probe(Some(0), vec![])]);
        cypher!(
            "MATCH (a:Board)-[r:probes]->(p)-[:at]->(pin)<-[s:pins]-(a), (b:Board {id: 2}) DELETE r, s
             CREATE (b)-[:probes]->(p), (b)-[:pins]->(pin)",
            &mut boards
        );
        assert_eq!(cypher!("MATCH (:Board {id: 2})-[:probes]->()-[:at]->(pin) RETURN pin.id", boards).single(), 10);
    }
}

#[test]
fn an_arena_moves_with_its_keys() {
    #[derive(Queryable, Writable)]
    struct Rack {
        boards: Vec<Board>,
        spare: Option<Box<Board>>,
    }
    let moved = Board { picked: vec![1], ..board(1, 0..2) };
    let mut rack = Rack { boards: vec![moved.clone()], spare: None };
    cypher!("MATCH (k:Rack)-[r:boards]->(b) DELETE r SET k.spare = b", &mut rack);
    assert_eq!(rack.spare, Some(Box::new(moved)));
}
