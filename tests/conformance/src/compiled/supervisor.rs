//! Feeds cases to a generated program, and starts it again after each that makes it panic, abort or hang.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use super::process::{End, Process};
use crate::case::{Case, Verdict};

const PATIENCE: Duration = Duration::from_secs(60);

pub fn run(program: &Path, cases: &[&Case]) -> Vec<Verdict> {
    let mut supervisor = Supervisor { command: Command::new(program), patience: PATIENCE, running: None };
    cases.iter().map(|case| supervisor.ask(case)).collect()
}

struct Supervisor {
    command: Command,
    patience: Duration,
    /// The process that answered the latest case.
    running: Option<Process>,
}

impl Supervisor {
    fn ask(&mut self, case: &Case) -> Verdict {
        let process = self.running.take().map_or_else(|| Process::start(&mut self.command), Ok);
        let mut process = process.map_err(|error| format!("cannot start: {error}"))?;
        let request = serde_json::to_string(case).map_err(|error| error.to_string())?;
        process.send(&request).map_err(|error| format!("cannot reach the program: {error}"))?;
        let reply = process.receive(self.patience).map_err(|end| match end {
            End::TimedOut => format!("no answer in {:?}", self.patience),
            End::Exited { status, .. } => format!("crashed ({status})\n{}", process.errors().join("\n").trim()),
        })?;
        let verdict = serde_json::from_str(&reply).map_err(|_| format!("the program printed: {reply}"))?;
        self.running = Some(process);
        verdict
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::Content;

    const PROGRAM: &str = r#"while read -r case; do
        case $case in
            *crash*) echo "it broke" >&2; exit 101 ;;
            *hang*) read -r never ;;
            *) echo '{"Ok": []}' ;;
        esac
    done"#;

    #[test]
    fn a_crash_or_a_hang_fails_one_case() {
        let mut command = Command::new("sh");
        command.args(["-c", PROGRAM]);
        let mut supervisor = Supervisor { command, patience: Duration::from_secs(3), running: None };
        let mut ask = |name: &str| supervisor.ask(&Case { name: name.into(), content: Content::Scenario(Vec::new()) });
        assert_eq!(ask("crash"), Err("crashed (exit status: 101)\nit broke".to_owned()));
        assert_eq!(ask("fine"), Ok(Vec::new()));
        assert_eq!(ask("hang"), Err("no answer in 3s".to_owned()));
        assert_eq!(ask("fine"), Ok(Vec::new()));
    }
}
