//! `dyn` over derived types.

use ogo::{Queryable, Value, cypher};

#[derive(Queryable)]
enum Expr {
    Number { value: i64 },
    Add { terms: Vec<Expr> },
}

fn sum() -> Expr {
    let number = |value| Expr::Number { value };
    Expr::Add { terms: vec![number(1), Expr::Add { terms: vec![number(2), number(3)] }] }
}

#[test]
fn labels_are_the_names_of_types_and_variants() {
    let sum = sum();
    assert_rows!(sum, "MATCH (n:Expr) RETURN count(n)" => "5");
    assert_rows!(sum, "MATCH (n:Expr:Number {value: 2}) RETURN n" => "(:Expr:Number {value: 2})");
    assert_rows!(sum, "MATCH (n:Unheard)-[:unheard]->(m) RETURN m.unheard" => "");
}

#[test]
fn hops_go_in_any_direction() {
    let sum = sum();
    assert_rows!(sum, "MATCH ({$1})-[r:terms]->(n:Number) RETURN r.index, n.value" => "0, 1");
    assert_rows!(sum, "MATCH ({value: 3})<-[:terms*]-(n) RETURN count(n)" => "2");
    assert_rows!(sum, "MATCH ({value: 3})-[*2]-(n:Number) RETURN n.value" => "2");
    assert_rows!(sum, "MATCH (n) WHERE NOT (n)<--() RETURN labels(n)" => "['Expr', 'Add']");
}

#[test]
fn a_returned_node_is_the_live_object() {
    let sum = sum();
    let root: Value = cypher!("MATCH (n {$1}) RETURN n", dyn sum).single();
    assert!(std::ptr::eq(root.as_node().unwrap().downcast_ref::<Expr>().unwrap(), &sum));
}

#[test]
fn objects_can_be_copied_into_a_store() {
    let (mut store, sum) = (ogo::Store::new(), sum());
    cypher!("MATCH ({$2})-[*]->(n:Number) CREATE (copy:Copy) SET copy = n", dyn &mut store, sum);
    assert_rows!(store, "MATCH (n) RETURN n.value" => "1; 2; 3");
}

#[test]
fn keys_and_cells_are_followed() {
    #[derive(Queryable)]
    struct Map {
        #[ogo(arena)]
        towns: Vec<Town>,
    }
    #[derive(Queryable)]
    struct Town {
        name: char,
        #[ogo(index = Map::towns)]
        roads: Vec<usize>,
    }
    let map = Map { towns: vec![Town { name: 'a', roads: vec![1] }, Town { name: 'b', roads: vec![0, 1] }] };
    let from_second =
        cypher!("MATCH ({$2})-[:roads]-(town) RETURN town.name ORDER BY town.name", dyn map, map.towns[1]);
    assert_eq!(from_second.into_vec(), ["a", "a", "b"]);
    let cell = std::rc::Rc::new(std::cell::RefCell::new(map));
    assert_rows!(cell, "MATCH (town:Town)<-[:roads]-() RETURN town.name, count(*)" => "'a', 1; 'b', 2");
}
