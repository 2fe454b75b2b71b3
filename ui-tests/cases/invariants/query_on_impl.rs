struct Stack(usize);

#[ogo::ogo_invariant(holds = "RETURN true")]
impl Stack {
    #[ogo_invariant(skip)]
    pub fn grow(&mut self) {
        self.0 += 1;
    }
}

fn main() {
    Stack(0).grow();
}
