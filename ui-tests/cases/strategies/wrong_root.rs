#[derive(ogo::Queryable)]
struct Route {
    stops: Vec<Stop>,
    driver: Person,
}

#[derive(ogo::Queryable)]
struct Stop {
    waiting: Vec<Person>,
}

#[derive(ogo::Queryable)]
struct Person(u8);

fn main() {
    let route = Route { stops: vec![], driver: Person(1) };
    ogo::traverse!("from Stop to Person", route);
}
