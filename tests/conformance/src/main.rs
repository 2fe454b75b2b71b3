//! The command behind `tests/conformance/run`.

use std::path::PathBuf;
use std::process::ExitCode;

use ogo_conformance::case::{Case, Verdict};
use ogo_conformance::{compiled, evaluated, ldbc, tck};

const USAGE: &str =
    "usage: tests/conformance/run tck|tck-eval|ldbc|ldbc-eval DIR [FILTER...] [--except FILTER] [--every N]";

struct Arguments {
    suite: String,
    directory: PathBuf,
    /// A case is run if its name contains any of these.
    filters: Vec<String>,
    /// And none of these.
    exceptions: Vec<String>,
    every: usize,
}

fn main() -> ExitCode {
    match Arguments::parse(std::env::args().skip(1)).ok_or_else(|| USAGE.to_owned()).and_then(|given| run(&given)) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::from(2)
        }
    }
}

impl Arguments {
    fn parse(mut words: impl Iterator<Item = String>) -> Option<Self> {
        let mut given = Self {
            suite: words.next()?,
            directory: words.next()?.into(),
            filters: Vec::new(),
            exceptions: Vec::new(),
            every: 1,
        };
        while let Some(word) = words.next() {
            match word.as_str() {
                "--every" => given.every = words.next()?.parse().ok().filter(|&every| every > 0)?,
                "--except" => given.exceptions.push(words.next()?),
                option if option.starts_with("--") => return None,
                _ => given.filters.push(word),
            }
        }
        Some(given)
    }

    fn selects(&self, case: &Case) -> bool {
        let is_in_name = |part: &String| case.name.contains(part);
        (self.filters.is_empty() || self.filters.iter().any(is_in_name)) && !self.exceptions.iter().any(is_in_name)
    }
}

/// How many cases failed.
fn run(given: &Arguments) -> Result<usize, String> {
    let all = match given.suite.as_str() {
        "tck" | "tck-eval" => tck::read(&given.directory)?,
        "ldbc" | "ldbc-eval" => ldbc::read(&given.directory)?,
        _ => return Err(USAGE.to_owned()),
    };
    let cases: Vec<_> = all.into_iter().filter(|case| given.selects(case)).step_by(given.every).collect();
    if cases.is_empty() {
        return Err(format!("no case in {} is selected", given.directory.display()));
    }
    if given.suite.ends_with("-eval") {
        return Ok(report(&cases, &evaluated::run(&cases)));
    }
    let work = std::env::var_os("OGO_CONFORMANCE_WORK").ok_or(USAGE)?;
    let verdicts = compiled::run(&cases, work.as_ref())?;
    Ok(report(&cases, &verdicts))
}

fn report(cases: &[Case], verdicts: &[Verdict]) -> usize {
    let (mut passed, mut failed) = (0, 0);
    for (case, verdict) in cases.iter().zip(verdicts) {
        match verdict {
            Ok(_) => passed += usize::from(case.has_expectation()),
            Err(why) => {
                failed += 1;
                println!("FAILED {}\n    {}", case.name, why.trim_end().replace('\n', "\n    "));
            }
        }
    }
    for (query, median) in ldbc::median_times(cases, verdicts) {
        println!("{query:<28} median {:>10.4} ms", median.as_secs_f64() * 1e3);
    }
    println!("{passed} passed, {failed} failed");
    failed
}
