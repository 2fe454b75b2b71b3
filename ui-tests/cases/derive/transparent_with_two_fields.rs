#[derive(ogo::Queryable)]
#[ogo(transparent)]
struct Size(u32, u32);

fn main() {}
