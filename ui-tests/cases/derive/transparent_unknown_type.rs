#[derive(ogo::Queryable)]
#[ogo(transparent)]
struct Log(std::fs::File);

fn main() {}
