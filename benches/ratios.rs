//! Each query's time over that of plain Rust, as a Markdown table: `cargo bench --bench ratios [FILTER]`.
//!
//! The two sides take turns and each keeps its best time, so other load on the machine hardly moves a ratio.

mod workloads;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use workloads::suite::{Side, Workload, is_measuring};

/// Long enough to dwarf the cost of reading the clock, and short enough to fit between two context switches.
const BATCH: Duration = Duration::from_micros(500);
const TIME_PER_WORKLOAD: Duration = Duration::from_millis(250);
const FEWEST_ROUNDS: u32 = 5;

fn main() -> ExitCode {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let mut ratios = Vec::new();
    workloads::for_each(&mut |workload| {
        if !workload.name().contains(&filter) {
            return;
        }
        if ratios.is_empty() {
            print("| workload | plain Rust | ogo | ratio |\n| --- | ---: | ---: | ---: |");
        }
        let (name, [plain, query]) = (workload.name(), best_times(workload));
        print(&format!("| {name} | {} | {} | {:.2} |", readable(plain), readable(query), query / plain));
        ratios.push((name.to_owned(), query / plain));
    });
    let Some((name, worst)) = ratios.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
        eprintln!("no workload has `{filter}` in its name");
        // `cargo test --all-targets FILTER` passes its filter to every target.
        return if is_measuring() { ExitCode::FAILURE } else { ExitCode::SUCCESS };
    };
    let mean = (ratios.iter().map(|(_, ratio)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    print(&format!("\nGeometric mean of {}: {mean:.2}. Worst: {worst:.2}, {name}.", ratios.len()));
    ExitCode::SUCCESS
}

/// The seconds that one run takes, of plain Rust and of the query.
fn best_times(workload: &Workload<'_>) -> [f64; 2] {
    let sides = [Side::Plain, Side::Query].map(|side| (side, runs_per_batch(workload, side)));
    let budget = if is_measuring() { TIME_PER_WORKLOAD } else { Duration::ZERO };
    let (start, mut rounds, mut best) = (Instant::now(), 0, [f64::INFINITY; 2]);
    while rounds < FEWEST_ROUNDS || start.elapsed() < budget {
        for (best, (side, runs)) in best.iter_mut().zip(sides) {
            *best = best.min(workload.time(side, runs).as_secs_f64() / runs as f64);
        }
        rounds += 1;
    }
    best
}

fn runs_per_batch(workload: &Workload<'_>, side: Side) -> u64 {
    let mut runs = 1;
    // A batch may be long only because it was interrupted, so it has to be long twice.
    while workload.time(side, runs) < BATCH || workload.time(side, runs) < BATCH {
        runs *= 2;
    }
    runs
}

fn readable(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{:.1} ns", seconds * 1e9),
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        _ => format!("{:.1} ms", seconds * 1e3),
    }
}

/// Prints a line, and ends the run once nobody reads it.
fn print(line: &str) {
    if let Err(error) = writeln!(io::stdout(), "{line}") {
        std::process::exit(i32::from(error.kind() != io::ErrorKind::BrokenPipe));
    }
}
