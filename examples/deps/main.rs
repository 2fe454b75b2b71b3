//! Loads `cargo metadata` into an arena, and asks what is in the dependency graph and why.
//!
//! ```text
//! cargo run --example deps -- [MANIFEST [CRATE]]
//! ```

mod metadata;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use ogo::{Queryable, cypher};
use support::Failure;

const USAGE: &str = "usage: deps [--repl] [MANIFEST [CRATE]]

Shows the crates that are there in several versions, those that pull in the most, and why CRATE is needed.
  MANIFEST  a Cargo.toml or its folder; by default, that of the current folder
  CRATE     the name of a dependency; by default, the one farthest from the workspace
  --repl    opens a Cypher prompt on the crates instead; needs a build with `--features repl`";

#[derive(Queryable)]
struct Workspace {
    #[ogo(arena)]
    crates: Vec<Crate>,
    #[ogo(index = Workspace::crates)]
    members: Vec<usize>,
}

#[derive(Queryable)]
struct Crate {
    name: String,
    version: String,
    /// Normal, build and development dependencies. The last kind can close a cycle.
    #[ogo(index = Workspace::crates)]
    needs: Vec<usize>,
}

fn report(workspace: &Workspace, out: &mut impl Write) -> io::Result<()> {
    let (crates, members) = (workspace.crates.len(), workspace.members.len());
    writeln!(out, "crates: {crates}, of which in the workspace: {members}")?;

    let duplicates = cypher!(
        "MATCH (c:Crate) WITH c ORDER BY c.version
         WITH c.name AS name, collect(c.version) AS versions WHERE size(versions) > 1
         RETURN name, versions ORDER BY name",
        workspace
    );
    writeln!(out, "\nCrates in more than one version\n{duplicates}")?;

    let heaviest = cypher!(
        "MATCH (c:Crate)-[:needs*]->(d) WHERE d <> c
         RETURN c.name AS name, c.version AS version, count(DISTINCT d) AS crates
         ORDER BY crates DESC, name, version LIMIT 10",
        workspace
    );
    writeln!(out, "\nWhat pulls in the most\n{heaviest}")
}

fn explain(workspace: &Workspace, name: &str, out: &mut impl Write) -> io::Result<()> {
    let ways = cypher!(
        "MATCH ({$1})-[:members]->(m), (c:Crate {name: $name}), p = shortestPath((m)-[:needs*0..]->(c))
         RETURN c.version AS version, [step IN nodes(p) | step.name] AS path
         ORDER BY version, length(p), m.name",
        workspace
    );
    writeln!(out, "\nWhy {name} is here: a shortest path from each member that needs it\n{ways}")
}

/// The crate whose presence is the least obvious.
fn farthest(workspace: &Workspace) -> Option<String> {
    let farthest = cypher!(
        "MATCH ({$1})-[:members]->(m), p = shortestPath((m)-[:needs*]->(c:Crate)) WHERE c <> m
         WITH c, min(length(p)) AS hops
         RETURN c.name ORDER BY hops DESC, c.name LIMIT 1",
        workspace
    );
    farthest.into_iter().next().map(String::from)
}

/// Makes sure that the crate is there, and else suggests those with a similar name.
fn find(workspace: &Workspace, name: &str) -> Result<String, Failure> {
    if cypher!("MATCH (c:Crate {name: $name}) RETURN count(c) > 0", workspace).single() {
        return Ok(name.to_owned());
    }
    let similar = cypher!(
        "MATCH (c:Crate) WHERE replace(toLower(c.name), '_', '-') CONTAINS replace(toLower($name), '_', '-')
         RETURN DISTINCT c.name AS name ORDER BY name LIMIT 5",
        workspace
    );
    let hint = if similar.is_empty() { String::new() } else { format!("; try {}", similar.join(", ")) };
    Err(Failure::Input(format!("no crate in the dependency graph is named `{name}`{hint}")))
}

fn run(arguments: &[OsString], out: &mut impl Write) -> Result<(), Failure> {
    if support::wants_help(arguments) {
        return Ok(writeln!(out, "{USAGE}")?);
    }
    let (arguments, wants_prompt) = support::without_repl(arguments)?;
    support::check_arguments(&arguments, 2)?;
    let workspace = metadata::load(arguments.first().map(Path::new))?;
    if wants_prompt {
        #[cfg(feature = "repl")]
        return Ok(ogo::repl(&workspace)?);
    }
    let subject = match arguments.get(1) {
        Some(name) => Some(find(&workspace, &name.to_string_lossy())?),
        None => farthest(&workspace),
    };
    report(&workspace, out)?;
    if let Some(name) = subject {
        explain(&workspace, &name, out)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    support::finish(run(&arguments, &mut io::stdout()), USAGE, &mut io::stderr())
}
