struct Stack(usize);

#[ogo::ogo_invariant]
impl Stack {
    pub fn len(&self) -> usize {
        self.0
    }
}

fn main() {
    Stack(0).len();
}
