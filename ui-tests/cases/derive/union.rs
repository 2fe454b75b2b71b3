#[derive(ogo::Queryable)]
union Bits {
    integer: u32,
    float: f32,
}

fn main() {}
