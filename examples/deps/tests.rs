use super::*;
use support::testing::{Scratch, rows};

fn package(tree: &Scratch, folder: &str, name: &str, version: &str, rest: &str) {
    let header = format!("[package]\nname = '{name}'\nversion = '{version}'\nedition = '2024'");
    tree.write(format!("{folder}/Cargo.toml"), &format!("{header}\n{rest}"));
    tree.write(format!("{folder}/src/lib.rs"), "");
}

/// `app` needs `web` and `log-core` 2; `web` needs `http`, which needs `log-core` 1. Tests of `app` need `app` itself.
fn project() -> Scratch {
    let tree = Scratch::new();
    let needs = "[dependencies]\nweb.path = '../web'\nlog-core.path = '../log2'";
    package(&tree, "app", "app", "0.1.0", &format!("{needs}\n[dev-dependencies]\napp.path = '.'\n[workspace]"));
    package(&tree, "web", "web", "0.2.0", "[dependencies]\nhttp.path = '../http'");
    package(&tree, "http", "http", "0.3.0", "[dependencies]\nlog-core.path = '../log1'");
    package(&tree, "log1", "log-core", "1.0.0", "");
    package(&tree, "log2", "log-core", "2.0.0", "");
    tree
}

fn run_on(manifest: &Path, rest: &[&str]) -> Result<String, Failure> {
    let arguments: Vec<OsString> = [manifest.into()].into_iter().chain(rest.iter().map(OsString::from)).collect();
    let mut out = Vec::new();
    run(&arguments, &mut out).map(|()| String::from_utf8(out).unwrap())
}

fn complaint(outcome: Result<String, Failure>) -> String {
    match outcome {
        Err(Failure::Input(message)) => message,
        other => panic!("expected bad input, got {other:?}"),
    }
}

#[test]
fn answers_each_question() {
    let report = run_on(&project().path().join("app/Cargo.toml"), &[]).unwrap();
    assert!(report.starts_with("crates: 5, of which in the workspace: 1\n"), "{report}");
    assert_eq!(rows(&report, "Crates in"), ["'log-core' | ['1.0.0', '2.0.0']"]);
    assert_eq!(rows(&report, "What"), ["'app' | '0.1.0' | 4", "'web' | '0.2.0' | 2", "'http' | '0.3.0' | 1"]);
    assert_eq!(
        rows(&report, "Why log-core"),
        ["'1.0.0' | ['app', 'web', 'http', 'log-core']", "'2.0.0' | ['app', 'log-core']"]
    );
}

#[test]
fn explains_the_crate_that_is_asked_for() {
    let tree = project();
    let why = |name| rows(&run_on(&tree.path().join("app"), &[name]).unwrap(), "Why");
    assert_eq!(why("http"), ["'0.3.0' | ['app', 'web', 'http']"]);
    assert_eq!(why("app"), ["'0.1.0' | ['app']"]);
}

#[test]
fn suggests_names_for_an_unknown_crate() {
    let message = complaint(run_on(&project().path().join("app"), &["log_core"]));
    assert!(message.ends_with("`log_core`; try log-core"), "{message}");
}

#[test]
fn a_lone_package_has_nothing_to_explain() {
    let tree = Scratch::new();
    package(&tree, ".", "lone", "1.0.0", "[workspace]");
    let report = run_on(tree.path(), &[]).unwrap();
    assert_eq!((report.matches("0 rows").count(), report.contains("Why")), (2, false));
}

#[test]
fn names_a_missing_or_broken_manifest() {
    let tree = Scratch::new();
    assert!(complaint(run_on(tree.path(), &[])).starts_with("cannot read the manifest"));
    tree.write("Cargo.toml", "[package");
    let message = complaint(run_on(tree.path(), &[]));
    assert!(message.starts_with("`cargo metadata` failed") && message.contains("Cargo.toml"), "{message}");
}

#[test]
fn rejects_an_extra_argument() {
    let outcome = run_on(Path::new("."), &["app", "more"]);
    assert!(matches!(outcome, Err(Failure::Usage(message)) if message.contains("`more`")));
}

#[test]
fn copes_with_more_paths_than_could_be_listed() {
    let layered = |at: usize| Crate { name: format!("c{at}"), version: "1".to_owned(), needs: (0..at).collect() };
    let workspace = Workspace { crates: (0..100).map(layered).collect(), members: vec![99] };
    let mut out = Vec::new();
    report(&workspace, &mut out).unwrap();
    explain(&workspace, &farthest(&workspace).unwrap(), &mut out).unwrap();
    let report = String::from_utf8(out).unwrap();
    assert_eq!(rows(&report, "What")[0], "'c99' | '1' | 99");
    assert_eq!(rows(&report, "Why"), ["'1' | ['c99', 'c0']"]);
}
