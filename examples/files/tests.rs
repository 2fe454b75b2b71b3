use super::*;
use support::testing::{Scratch, rows};

/// The report and the warnings.
fn run_on(tree: &Scratch) -> (String, String) {
    let (mut out, mut warnings) = (Vec::new(), Vec::new());
    run(&[tree.path().into()], &mut out, &mut warnings).unwrap();
    (String::from_utf8(out).unwrap(), String::from_utf8(warnings).unwrap())
}

fn failure(arguments: &[OsString]) -> Failure {
    run(arguments, &mut io::sink(), &mut io::sink()).unwrap_err()
}

#[test]
fn answers_each_question() {
    let tree = Scratch::new();
    tree.write("LICENSE", "1");
    tree.write("a/notes.txt", "12345");
    tree.write("a/b/notes.txt", "54321");
    tree.write("c/notes.txt", "123");
    tree.write("c/main.rs", "1234");
    let (report, warnings) = run_on(&tree);
    let report = report.replace(r"\\", "/");
    assert!(report.starts_with("folders: 4, files: 5, bytes: 18\n"), "{report}");
    assert_eq!(rows(&report, "Largest"), ["'.' | 5 | 18", "'a' | 2 | 10", "'c' | 2 | 7", "'a/b' | 1 | 5"]);
    assert_eq!(rows(&report, "Bytes"), ["'txt' | 3 | 13", "'rs' | 1 | 4", "'(none)' | 1 | 1"]);
    assert_eq!(rows(&report, "Files"), ["'notes.txt' | 5 | 2 | 'a'"]);
    assert_eq!(warnings, "");
}

#[test]
fn an_empty_folder_gives_empty_tables() {
    let (report, _) = run_on(&Scratch::new());
    assert!(report.starts_with("folders: 1, files: 0, bytes: 0\n"), "{report}");
    assert_eq!(report.matches("0 rows").count(), 3);
}

#[test]
fn reads_a_deep_tree() {
    let tree = Scratch::new();
    tree.write("d/".repeat(400) + "leaf", "123");
    assert!(run_on(&tree).0.starts_with("folders: 401, files: 1, bytes: 3\n"));
}

#[test]
fn names_what_is_not_a_folder() {
    let tree = Scratch::new();
    tree.write("plain", "");
    for name in ["missing", "plain"] {
        let failure = failure(&[tree.path().join(name).into()]);
        assert!(matches!(&failure, Failure::Input(message) if message.contains(name)), "{failure:?}");
        assert_eq!(support::finish(Err(failure), USAGE, &mut io::sink()), ExitCode::from(1));
    }
}

#[test]
fn rejects_options_and_extra_arguments() {
    assert!(matches!(failure(&["--fast".into()]), Failure::Usage(message) if message.contains("`--fast`")));
    let extra = failure(&[".".into(), "more".into()]);
    assert!(matches!(&extra, Failure::Usage(message) if message.contains("`more`")));
    assert_eq!(support::finish(Err(extra), USAGE, &mut io::sink()), ExitCode::from(2));
}

#[test]
fn prints_its_usage() {
    let mut out = Vec::new();
    run(&["--help".into()], &mut out, &mut io::sink()).unwrap();
    assert!(out.starts_with(b"usage: files"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (tree, (reader, mut writer)) = (Scratch::new(), io::pipe().unwrap());
    drop(reader);
    let outcome = run(&[tree.path().into()], &mut writer, &mut io::sink());
    assert!(matches!(outcome, Err(Failure::Output(_))));
    assert_eq!(support::finish(outcome, USAGE, &mut io::sink()), ExitCode::SUCCESS);
}

#[cfg(unix)]
#[test]
fn does_not_follow_links() {
    let tree = Scratch::new();
    tree.write("a/file", "12");
    for (target, link) in [("..", "a/up"), ("self", "self"), ("nowhere", "dangling"), ("a/file", "file")] {
        std::os::unix::fs::symlink(target, tree.path().join(link)).unwrap();
    }
    let (report, warnings) = run_on(&tree);
    assert!(report.starts_with("folders: 2, files: 1, bytes: 2\n"), "{report}");
    assert_eq!(warnings, "");
}

#[cfg(unix)]
#[test]
fn warns_of_an_unreadable_folder_and_goes_on() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;

    let tree = Scratch::new();
    tree.write("open/file", "1");
    tree.write("locked/file", "12");
    let locked = tree.path().join("locked");
    fs::set_permissions(&locked, Permissions::from_mode(0o000)).unwrap();
    // Permissions do not stop the superuser.
    let is_locked = fs::read_dir(&locked).is_err();
    let (report, warnings) = run_on(&tree);
    fs::set_permissions(&locked, Permissions::from_mode(0o700)).unwrap();
    assert_eq!(warnings.contains("locked"), is_locked);
    assert!(report.contains(if is_locked { "bytes: 1\n" } else { "bytes: 3\n" }), "{report}");
}

#[cfg(target_os = "linux")]
#[test]
fn keeps_names_apart_that_are_not_utf8() {
    use std::os::unix::ffi::OsStrExt;

    let tree = Scratch::new();
    for path in [&b"\xfe/x\xff"[..], b"\xff/x\xff", b"\xff/x\xfe"] {
        tree.write(std::ffi::OsStr::from_bytes(path), "1");
    }
    let (report, _) = run_on(&tree);
    assert_eq!(rows(&report, "Largest"), ["'.' | 3 | 3", "'<FF>' | 2 | 2", "'<FE>' | 1 | 1"]);
    assert_eq!(rows(&report, "Files"), ["'x<FF>' | 1 | 2 | '<FE>'"]);
}
