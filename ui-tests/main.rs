//! What a mistake looks like. Each case holds one, beside the message that it gets.
//!
//! `TRYBUILD=overwrite` records the messages anew.

#[test]
fn mistakes_fail_the_build_with_their_message() {
    let cases = trybuild::TestCases::new();
    // With a case that passes, trybuild runs `cargo build`, which is where some names are checked.
    cases.pass("ui-tests/cases/accepted/*.rs");
    let folders = std::fs::read_dir("ui-tests/cases").unwrap().map(|folder| folder.unwrap().path());
    for topic in folders.filter(|topic| !topic.ends_with("accepted")).collect::<std::collections::BTreeSet<_>>() {
        cases.compile_fail(topic.join("*.rs"));
    }
}
