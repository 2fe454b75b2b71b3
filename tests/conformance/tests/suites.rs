//! Runs the project's own scenarios, which test both ogo and the runner.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Whether all passed, and the report.
fn run(directory: &Path) -> (bool, String) {
    let output = Command::new(here("run")).arg("tck").arg(directory).output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{}", String::from_utf8_lossy(&output.stderr));
    (output.status.success(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn corners_of_the_language() {
    let (passed, report) = run(&here("tests/corners"));
    assert!(passed, "{report}");
}

#[test]
fn each_wrong_expectation_fails_alone() {
    let (passed, report) = run(&here("tests/mistaken"));
    assert!(!passed && report.ends_with("\n1 passed, 15 failed\n"), "{report}");
    assert!(report.contains("build (row 8)\n    does not build: under `dyn`"), "{report}");
}

#[test]
fn ldbc_updates_write_what_they_say() {
    let queries = here("../../../shared/ldbc/queries");
    if !queries.exists() {
        eprintln!("skipped: LDBC's queries are not in {}", queries.display());
        return;
    }
    let mut feature = include_str!("updates.feature").to_owned();
    for number in 1..=8 {
        let query = fs::read_to_string(queries.join(format!("interactive-update-{number}.cypher"))).unwrap();
        feature = feature.replace(&format!("{{{{{number}}}}}"), &query);
    }
    let directory = std::env::temp_dir().join(format!("ogo-updates-{}", std::process::id()));
    fs::create_dir(&directory).and_then(|()| fs::create_dir(directory.join("features"))).unwrap();
    fs::write(directory.join("features/Updates.feature"), feature).unwrap();
    let (_, report) = run(&directory);
    fs::remove_dir_all(&directory).unwrap();
    assert_eq!(report, "9 passed, 0 failed\n");
}
