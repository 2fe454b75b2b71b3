include!("../../fixtures/route.rs");

fn main() {
    let route = Route { stops: vec![], driver: Person(1) };
    ogo::traverse!("{source: Route -> Stop}", route);
}
