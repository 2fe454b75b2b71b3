#[ogo::ogo_invariant]
fn grow() {}

fn main() {
    grow();
}
