pub struct Foreign {
    pub boxed: Box<i64>,
}

#[derive(ogo::Queryable)]
#[ogo(remote = Foreign)]
struct Definition {
    boxed: i64,
}

fn main() {}
