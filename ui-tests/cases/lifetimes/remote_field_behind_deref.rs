include!("../../fixtures/derefs.rs");

#[derive(ogo::Queryable)]
#[ogo(remote = Outer)]
struct Definition {
    x: i64,
}

fn main() {}
