include!("../../fixtures/route.rs");

fn main() {
    let route = Route { stops: vec![], driver: Person(1) };
    ogo::traverse!("from Route bypassing -> *,stops,* via Stop to Person", route);
}
