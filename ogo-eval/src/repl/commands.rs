//! Doing what one statement says.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use ogo_runtime::dynamic::Changes;
use ogo_store::{Export, Format};

use super::{Explore, schema};
use crate::{Query, Rows};

pub const NAMES: [&str; 6] = [":exit", ":explain", ":export", ":help", ":quit", ":schema"];

const HELP: &str = "\
QUERY;               runs a query, which may take several lines
:explain QUERY;      shows its plan
:schema              shows the labels, properties and relationships in the graph
:export FILE         saves the graph as FILE.dot, .mmd or .cypher, or FILE.csv, a folder
:export FILE QUERY;  saves only the nodes that the query returns
:help                shows this
:quit                goes back to the program, as Ctrl-D does

Tab completes names. Ctrl-C stops a query, or drops what has been typed.";

/// A terminal shows no more rows than this.
const MOST_ROWS_SHOWN: usize = 1000;

#[derive(PartialEq)]
pub enum Next {
    Prompt,
    Quit,
}

#[derive(Clone, Copy)]
pub struct Screen {
    /// `None` unless results go to a terminal.
    pub width: Option<usize>,
}

enum Failure {
    Statement(String),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        refusal(error)
    }
}

fn refusal(why: impl fmt::Display) -> Failure {
    Failure::Statement(why.to_string())
}

/// The first word, and what follows it.
fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

pub fn obey(statement: &str, graph: &dyn Explore<'_>, screen: Screen) -> io::Result<Next> {
    let statement = statement.trim_end_matches(';');
    let outcome = match first_word(statement) {
        (":quit" | ":exit", "") => return Ok(Next::Quit),
        (":help", "") => print(HELP),
        (":schema", "") => show_schema(graph, screen),
        (":explain", text) => Query::prepare(text).map_err(refusal).and_then(|query| print(query.explain())),
        (":export", rest) => export(first_word(rest), graph),
        (word, _) if NAMES.contains(&word) => Err(refusal(format_args!("`{word}` takes no argument"))),
        (word, _) if word.starts_with(':') => Err(refusal(format_args!("`{word}` is no command; see `:help`"))),
        _ => query(statement, graph, screen),
    };
    match outcome {
        Ok(()) => Ok(Next::Prompt),
        Err(Failure::Statement(why)) => writeln!(io::stderr(), "error: {why}").map(|()| Next::Prompt),
        Err(Failure::Output(error)) => Err(error),
    }
}

fn print(text: impl fmt::Display) -> Result<(), Failure> {
    Ok(writeln!(io::stdout(), "{text}")?)
}

fn print_table(mut rows: Rows<'_>, screen: Screen) -> Result<(), Failure> {
    let all = rows.len();
    rows.rows.truncate(screen.width.map_or(all, |_| MOST_ROWS_SHOWN));
    print(fmt::from_fn(|f| {
        rows.write_table(f, screen.width.unwrap_or(usize::MAX))?;
        if rows.len() < all { write!(f, " shown of {all}") } else { Ok(()) }
    }))
}

fn query(text: &str, graph: &dyn Explore<'_>, screen: Screen) -> Result<(), Failure> {
    let start = Instant::now();
    let query = Query::prepare(text)?;
    let (planning, start) = (start.elapsed(), Instant::now());
    let rows = graph.run(&query)?;
    let (running, changes) = (start.elapsed(), rows.changes());
    if !query.columns().is_empty() {
        print_table(rows, screen)?;
    } else if !query.writes() {
        print("the query has no RETURN")?;
    }
    if query.writes() {
        print(summary(changes))?;
    }
    Ok(writeln!(io::stderr(), "planned in {planning:.1?}, ran in {running:.1?}")?)
}

fn summary(changes: Changes) -> String {
    let counts = [
        ("nodes", changes.nodes_added, changes.nodes_removed),
        ("relationships", changes.relationships_added, changes.relationships_removed),
        ("properties", changes.properties_added, changes.properties_removed),
        ("labels", changes.labels_added, changes.labels_removed),
    ];
    let changed = counts.iter().filter(|(_, added, removed)| added + removed > 0);
    let parts: Vec<_> = changed.map(|(what, added, removed)| format!("{what}: +{added} -{removed}")).collect();
    if parts.is_empty() { "no changes".into() } else { parts.join(", ") }
}

fn show_schema(graph: &dyn Explore<'_>, screen: Screen) -> Result<(), Failure> {
    schema::tables(graph, i64::MAX)?.into_iter().try_for_each(|table| print_table(table, screen))
}

fn export((file, text): (&str, &str), graph: &dyn Explore<'_>) -> Result<(), Failure> {
    let format = match Path::new(file).extension().and_then(|extension| extension.to_str()) {
        Some("dot" | "gv") => Format::Dot,
        Some("mmd" | "mermaid") => Format::Mermaid,
        Some("cypher") => Format::Cypher,
        Some("csv") => Format::Csv,
        _ => return Err(refusal("`:export` takes the name of a file that ends in .dot, .mmd, .cypher or .csv")),
    };
    let query = (!text.is_empty()).then(|| Query::prepare(text)).transpose()?;
    if query.as_ref().is_some_and(Query::writes) {
        return Err(refusal("`:export` takes a query that only reads"));
    }
    let snapshot = graph.snapshot(query.map(|query| graph.run(&query)).transpose()?).map_err(refusal)?;
    Export::new(&snapshot).map_err(refusal)?.save(format, file).map_err(refusal)?;
    print(format_args!(
        "saved to {file}: nodes: {}, relationships: {}",
        snapshot.node_count(),
        snapshot.relationship_count()
    ))
}
