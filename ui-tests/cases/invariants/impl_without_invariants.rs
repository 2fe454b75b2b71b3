struct Stack(usize);

#[ogo::ogo_invariant]
impl Stack {
    pub fn new() -> Self {
        Self(0)
    }

    pub fn grow(&mut self) {
        self.0 += 1;
    }
}

fn main() {
    Stack::new().grow();
}
