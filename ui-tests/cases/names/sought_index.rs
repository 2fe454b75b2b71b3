include!("../../fixtures/route.rs");

fn main() {
    let route = Route { stops: vec![], driver: Person(1) };
    ogo::cypher!("MATCH ()<-[r:stops]-(:Route)-[s:stops]->() WHERE s.index = r.indx + 1 RETURN count(*)", route);
}
