//! Fails the check that its argument names, if debug assertions are on.

#[derive(ogo::Queryable)]
#[ogo::ogo_invariant(holds = "RETURN $1.word <> 'method' // marker of the type")]
struct Said {
    word: String,
}

#[ogo::ogo_invariant]
impl Said {
    pub fn set(&mut self, word: String) {
        self.word = word;
    }
}

fn main() {
    let mut said = Said { word: String::new() };
    said.set(std::env::args().nth(1).unwrap_or_default());
    ogo::debug_assert_holds!("RETURN $1.word <> 'marker of holds'", said);
    ogo::debug_assert_never!("MATCH (s {word: 'assertion'}) // marker of never", said, "marker of the message");
    ogo::assert_holds!("RETURN $1.word <> 'marker that stays'", said);
}
