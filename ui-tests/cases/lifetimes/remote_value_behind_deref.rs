include!("../../fixtures/derefs.rs");

#[derive(ogo::Queryable)]
#[ogo(remote = Inner)]
struct Definition {
    x: i64,
}

#[derive(ogo::Queryable)]
struct Holder {
    #[ogo(with = Definition)]
    outer: Outer,
}

fn main() {}
