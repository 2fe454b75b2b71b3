//! Feeds cases to a generated program, and starts it again after each that makes it panic, abort or hang.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use super::process::{End, Process};
use crate::case::{Case, Verdict};

const PATIENCE: Duration = Duration::from_secs(60);

pub fn run(program: &Path, cases: &[&Case]) -> Vec<Verdict> {
    let mut running = None;
    cases.iter().map(|case| ask(program, &mut running, case)).collect()
}

/// Leaves the process in `running` if it answered.
fn ask(program: &Path, running: &mut Option<Process>, case: &Case) -> Verdict {
    let start = || Process::start(&mut Command::new(program));
    let mut process = running.take().map_or_else(start, Ok).map_err(|error| format!("cannot start: {error}"))?;
    let request = serde_json::to_string(case).map_err(|error| error.to_string())?;
    process.send(&request).map_err(|error| format!("cannot reach the program: {error}"))?;
    let reply = process.receive(PATIENCE).map_err(|end| match end {
        End::TimedOut => format!("no answer in {PATIENCE:?}"),
        End::Exited { status, .. } => format!("crashed ({status})\n{}", process.errors().join("\n").trim()),
    })?;
    let verdict = serde_json::from_str(&reply).map_err(|_| format!("the program printed: {reply}"))?;
    *running = Some(process);
    verdict
}
