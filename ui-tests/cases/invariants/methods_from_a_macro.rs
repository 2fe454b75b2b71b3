use ogo::{Queryable, ogo_invariant};

#[derive(Queryable)]
#[ogo_invariant(holds = "RETURN $1.level < 10")]
struct Dial {
    level: u8,
}

macro_rules! setter {
    ($name:ident) => {
        pub fn $name(&mut self, level: u8) {
            self.level = level;
        }
    };
}

#[ogo_invariant]
impl Dial {
    setter!(set);

    #[ogo_invariant(skip)]
    setter!(force);
}

fn main() {
    let mut dial = Dial { level: 0 };
    dial.set(1);
    dial.force(2);
}
