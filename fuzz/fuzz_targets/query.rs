//! Any text gives a plan or errors that can be shown, and a query parses to the same tree after it is printed.

#![no_main]

use ogo_plan::syntax::parse;
use ogo_plan::{GraphKind, Options, compile};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let tree = match parse(text) {
        Ok(tree) => tree,
        Err(error) => return assert!(!error.render(text).is_empty()),
    };
    let printed = tree.to_string();
    assert!(parse(&printed) == Ok(tree), "{text:?} changes when printed as {printed:?}");
    for graph in [GraphKind::default(), GraphKind::Store, GraphKind::NamedObjects] {
        match compile(text, &Options { graph, ..Options::default() }) {
            Ok(plan) => drop(plan.to_string()),
            Err(errors) => assert!(!errors.is_empty() && errors.iter().all(|error| !error.render(text).is_empty())),
        }
    }
});
