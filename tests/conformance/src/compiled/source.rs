//! The Rust for a batch of cases.

use std::collections::BTreeSet;
use std::panic;

use super::front_end::{self, Call};
use crate::case::Case;

/// A program whose first lines each hold one query, so that the line of an error tells whose it is.
pub struct Source<'c> {
    pub code: String,
    queries: Vec<&'c str>,
}

impl<'c> Source<'c> {
    /// Leaves out the queries that the front end rejects, or panics on: the program meets that again when it runs.
    pub fn of(cases: &[&'c Case]) -> Self {
        let texts: BTreeSet<_> = cases.iter().flat_map(|case| case.queries()).map(|query| &*query.text).collect();
        let (mut code, mut table, mut queries) = (String::new(), String::new(), Vec::new());
        for text in texts {
            if let Ok(Ok(call)) = panic::catch_unwind(|| front_end::prepare(text)) {
                let name = format!("query_{}", queries.len());
                code += &function(&name, &call);
                table += &format!("    ({text:?}, {name}),\n");
                queries.push(text);
            }
        }
        code += "\nuse ogo_conformance::compiled::worker;\n\n";
        code += &format!("static QUERIES: &[worker::Entry] = &[\n{table}];\n\n");
        code += "fn main() {\n    worker::serve(QUERIES);\n}\n";
        Self { code, queries }
    }

    /// Lines count from 1.
    pub fn query_on_line(&self, line: usize) -> Option<&'c str> {
        self.queries.get(line.checked_sub(1)?).copied()
    }
}

fn function(name: &str, call: &Call) -> String {
    let store = if call.writes { "&mut *store" } else { "&*store" };
    let parameters = call.parameters.iter().enumerate();
    let arguments: String =
        parameters.map(|(at, parameter)| format!(", {} = given[{at}]", parameter.identifier)).collect();
    format!(
        "fn {name}(store: &mut ogo::Store, given: &[ogo::Value<'static>]) -> worker::Outcome {{ \
         worker::answer(std::time::Instant::now(), ogo::try_cypher!({:?}, dyn {store}{arguments})) }}\n",
        call.text
    )
}
