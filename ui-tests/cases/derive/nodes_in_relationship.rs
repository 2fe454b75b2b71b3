#[derive(ogo::Queryable)]
struct Town;

#[derive(ogo::Queryable)]
#[ogo(relationship)]
struct Road {
    #[ogo(target)]
    to: Town,
    through: Vec<Town>,
}

fn main() {}
