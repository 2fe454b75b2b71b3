//! Times the contenders for one question in turns, and checks that they agree.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 20;
const COLUMNS: [&str; 5] = ["Rust", "ogo", "ascent", "petgraph", "trustfall"];

/// One library's way to answer one question.
pub struct Contender<'d> {
    library: &'static str,
    round: Box<dyn Fn() -> (i64, Times) + 'd>,
}

#[derive(Clone, Copy)]
struct Times {
    /// To copy the data in, or to index it.
    copy: Option<Duration>,
    answer: Duration,
}

impl<'d> Contender<'d> {
    /// It reads the program's own structs.
    pub fn in_place<Data>(library: &'static str, data: &'d Data, answer: impl Fn(&'d Data) -> i64 + 'd) -> Self {
        let round = move || {
            let (result, answer) = timed(|| answer(black_box(data)));
            (result, Times { copy: None, answer })
        };
        Self { library, round: Box::new(round) }
    }

    /// It needs a copy first. Freeing the copy is not timed.
    pub fn copying<Data, Copied>(
        library: &'static str,
        data: &'d Data,
        copy: impl Fn(&'d Data) -> Copied + 'd,
        answer: impl Fn(&mut Copied) -> i64 + 'd,
    ) -> Self {
        let round = move || {
            let (mut copied, copy) = timed(|| copy(black_box(data)));
            let (result, answer) = timed(|| answer(&mut copied));
            (result, Times { copy: Some(copy), answer })
        };
        Self { library, round: Box::new(round) }
    }

    /// The better of two rounds, so that no contender pays for what the one before it left in the caches.
    fn turn(&self, expected: i64) -> Times {
        let [first, second] = [(self.round)(), (self.round)()].map(|(result, times)| {
            assert_eq!(result, expected, "{} disagrees", self.library);
            times
        });
        first.least(second)
    }
}

impl Times {
    fn least(self, other: Self) -> Self {
        Self { copy: self.copy.min(other.copy), answer: self.answer.min(other.answer) }
    }

    fn cell(self) -> String {
        let milliseconds = |time: Duration| format!("{:.2}", time.as_secs_f64() * 1e3);
        let with_copy = self.copy.map(|copy| format!(" ({})", milliseconds(copy + self.answer)));
        milliseconds(self.answer) + &with_copy.unwrap_or_default()
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (black_box(work()), start.elapsed())
}

pub fn print_header() {
    println!("Milliseconds to answer; in brackets, with the copy.\n");
    println!("| question | {} |\n| --- |{}", COLUMNS.join(" | "), " ---: |".repeat(COLUMNS.len()));
}

/// Prints a row of the table. The contenders are in the order of the columns.
pub fn race(question: &str, contenders: Vec<Contender>) {
    let (expected, _) = (contenders[0].round)();
    let mut best = Vec::from_iter(contenders.iter().map(|contender| contender.turn(expected)));
    for _ in 1..ROUNDS {
        for (contender, best) in contenders.iter().zip(&mut best) {
            *best = best.least(contender.turn(expected));
        }
    }
    let cells = (0..COLUMNS.len()).map(|column| best.get(column).map_or(String::new(), |times| times.cell()));
    println!("| {question} | {} |", Vec::from_iter(cells).join(" | "));
}
