//! Reads a directory tree into ordinary structs, and asks it where the bytes are.
//!
//! ```text
//! cargo run --release --example files -- [DIR]
//! ```

mod scan;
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

const USAGE: &str = "usage: files [--repl] [DIR]

Shows where the bytes are under DIR, by default the current folder. Symbolic links inside it are not followed.
With --repl, in a build with `--features repl`, opens a Cypher prompt on the folders instead.";

#[derive(Queryable)]
struct Folder {
    path: String,
    files: Vec<File>,
    folders: Vec<Folder>,
}

#[derive(Queryable)]
struct File {
    name: String,
    extension: Option<String>,
    bytes: u64,
}

fn report(root: &Folder, out: &mut impl Write) -> io::Result<()> {
    let folders = cypher!("MATCH (d:Folder) RETURN count(d)", root).single();
    let (files, bytes) = cypher!("MATCH (f:File) RETURN count(f), sum(f.bytes)", root).single();
    writeln!(out, "folders: {folders}, files: {files}, bytes: {bytes}")?;

    let largest = cypher!(
        "MATCH (d:Folder)-[:folders*0..]->()-[:files]->(f)
         RETURN d.path AS folder, count(f) AS files, sum(f.bytes) AS bytes
         ORDER BY bytes DESC, folder LIMIT 10",
        root
    );
    writeln!(out, "\nLargest folders, with all that is below them\n{largest}")?;

    let extensions = cypher!(
        "MATCH (f:File)
         RETURN coalesce(f.extension, '(none)') AS extension, count(f) AS files, sum(f.bytes) AS bytes
         ORDER BY bytes DESC, extension LIMIT 10",
        root
    );
    writeln!(out, "\nBytes by extension\n{extensions}")?;

    let duplicates = cypher!(
        "MATCH (d:Folder)-[:files]->(f)
         WITH f.name AS name, f.bytes AS bytes, count(f) AS copies, min(d.path) AS folder WHERE copies > 1
         RETURN name, bytes, copies, folder AS `one is in`
         ORDER BY bytes * (copies - 1) DESC, name LIMIT 10",
        root
    );
    writeln!(out, "\nFiles with the same name and size, most wasteful first\n{duplicates}")
}

fn run(arguments: &[OsString], out: &mut impl Write, warnings: &mut impl Write) -> Result<(), Failure> {
    if support::wants_help(arguments) {
        return Ok(writeln!(out, "{USAGE}")?);
    }
    let (arguments, wants_prompt) = support::without_repl(arguments)?;
    support::check_arguments(&arguments, 1)?;
    let path = arguments.first().map_or(Path::new("."), Path::new);
    let root = scan::read_tree(path, warnings)
        .map_err(|error| Failure::Input(format!("cannot read the folder `{}`: {error}", path.display())))?;
    if wants_prompt {
        #[cfg(feature = "repl")]
        return Ok(ogo::repl(&root)?);
    }
    Ok(report(&root, out)?)
}

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    support::finish(run(&arguments, &mut io::stdout(), &mut io::stderr()), USAGE, &mut io::stderr())
}
