//! How a workload is declared, checked and timed.

use std::cell::OnceCell;
use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Whether `cargo bench` started the program. `cargo test` passes no `--bench`, and gets only the small sizes.
pub fn is_measuring() -> bool {
    std::env::args().any(|argument| argument == "--bench")
}

#[derive(Clone, Copy)]
pub enum Side {
    Plain,
    Query,
}

/// One question about data of one size.
pub struct Workload<'a> {
    name: String,
    time: &'a dyn Fn(Side, u64) -> Duration,
}

impl Workload<'_> {
    /// `data/question/size`
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Runs one side `runs` times. The first call builds the data and compares the answers, off the clock.
    pub fn time(&self, side: Side, runs: u64) -> Duration {
        (self.time)(side, runs)
    }
}

pub struct Suite<'a> {
    runner: &'a mut dyn FnMut(&Workload<'_>),
}

impl<'a> Suite<'a> {
    pub fn new(runner: &'a mut dyn FnMut(&Workload<'_>)) -> Self {
        Self { runner }
    }

    /// Declares a workload.
    pub fn race<'d, D, Answer: PartialEq + Debug>(
        &mut self,
        data: &'d Data<D>,
        question: &str,
        plain: impl Fn(&'d D) -> Answer,
        query: impl Fn(&'d D) -> Answer,
    ) {
        let name = format!("{}/{question}/{}", data.kind, data.size);
        let checked = OnceCell::new();
        let time = |side, runs| {
            let input = data.value.get_or_init(|| (data.build)(data.size));
            checked.get_or_init(|| assert_eq!(plain(input), query(input), "plain Rust and ogo disagree on {name}"));
            match side {
                Side::Plain => repeat(&plain, input, runs),
                Side::Query => repeat(&query, input, runs),
            }
        };
        (self.runner)(&Workload { name: name.clone(), time: &time });
    }
}

/// Never inlined, so that each side is compiled alone and has a symbol of its own in a profile.
#[inline(never)]
fn repeat<'d, D, Answer>(side: &impl Fn(&'d D) -> Answer, input: &'d D, runs: u64) -> Duration {
    let start = Instant::now();
    for _ in 0..runs {
        black_box(side(black_box(input)));
    }
    start.elapsed()
}

/// An input of about `size` nodes, built when first needed.
pub struct Data<D> {
    kind: &'static str,
    size: usize,
    build: fn(usize) -> D,
    value: OnceCell<D>,
}

impl<D> Data<D> {
    const LARGEST_IN_TESTS: usize = 1_000;

    pub fn sizes(kind: &'static str, sizes: &[usize], build: fn(usize) -> D) -> impl Iterator<Item = Self> {
        let sizes = sizes.iter().filter(|&&size| size <= Self::LARGEST_IN_TESTS || is_measuring());
        sizes.map(move |&size| Self { kind, size, build, value: OnceCell::new() })
    }

    pub fn size(&self) -> usize {
        self.size
    }
}

/// SplitMix64 from a fixed seed, so that every run sees the same data.
#[derive(Default)]
pub struct Random(u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % limit as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
